"""Where the incident stands: the ICS 233 and the daily summary."""

from bot.documents.actions import Action, all_actions, completed_actions, open_actions
from bot.documents.binder import Binder, CannotExport
from bot.documents.forms.checkins import assignment
from bot.documents.forms.form import ALL, Choice, form, period_block
from bot.documents.pdf import Sheet
from bot.documents.sittings import coming_sittings
from bot.documents.wording import wording_of
from bot.ics.messages import Message
from bot.ics.positions import COMMAND_AND_GENERAL_STAFF
from storage.standing import completed_at


def _state(action: Action) -> str:
    return f"OVERDUE, {action.state.lower()}" if action.overdue else action.state


@form("233", "[all]", archived_as=("Open Action Tracker", ALL))
def open_action_tracker(binder: Binder, choice: Choice) -> list[Sheet]:
    if choice.subject is not None and choice.subject.lower() != ALL:
        raise CannotExport(
            f"The 233 takes “all”, for finished actions too, not “{choice.subject}”."
        )
    rows = [
        [
            each.item.ref,
            each.words.text,
            each.holder,
            "X" if each.acknowledged else "",
            binder.stamp(each.item.created_at),
            _state(each),
            binder.stamp(each.due),
            binder.stamp(each.ended),
        ]
        for each in (all_actions if choice.subject else open_actions)(binder)
    ]
    return [{"rows": rows}]


@form("summary", archived_as=("Daily Summary", None))
def daily_summary(binder: Binder, choice: Choice) -> list[Sheet]:
    def rows(actions: list[Action]) -> list[list[str]]:
        return [
            [x.item.ref, x.words.headline, x.holder, _state(x), binder.stamp(x.due)]
            for x in actions
        ]

    waiting, stamp = open_actions(binder), binder.stamp
    in_time = [each for each in waiting if not each.overdue]
    empty = (code for code in COMMAND_AND_GENERAL_STAFF if not binder.staff.at_desk(code))
    sheet = period_block(binder, binder.period_at(binder.now)) | {
        "overdue": rows([each for each in waiting if each.overdue]),
        "messages": rows([each for each in in_time if isinstance(each.item, Message)]),
        "tasks": rows([each for each in in_time if not isinstance(each.item, Message)]),
        "completed": [
            [x.item.ref, x.words.headline, x.words.result, stamp(completed_at(x.item))]
            for x in completed_actions(binder)
        ],
        "on_duty": [
            [each.name, each.agency or "", assignment(binder, each), stamp(each.shifts[-1].start)]
            for each in binder.people
            if each.on_duty
        ],
        "missed": [
            [each.label, stamp(each.due), stamp(each.heard_at), each.place or ""]
            for each in binder.file.contacts()
            if each.is_late(binder.now)
        ],
        "empty": ", ".join(map(binder.title, empty)) or "None.",
        "meetings": [
            [stamp(each.at), words.headline, words.place]
            for each in ([] if binder.incident.closed_at else coming_sittings(binder, binder.now))
            for words in [wording_of(each.meeting)]
        ],
    }
    return [sheet]
