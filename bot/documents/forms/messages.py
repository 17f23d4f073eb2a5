"""The ICS 213."""

from bot.documents.actions import state_of
from bot.documents.binder import Binder
from bot.documents.forms.form import Choice, form, history_rows, late
from bot.documents.journal import Line
from bot.documents.pdf import Sheet
from bot.documents.wording import wording_of
from bot.ics import logged
from bot.ics.items import Item
from bot.ics.messages import Message


@form("213", "M-1")
def general_message(binder: Binder, choice: Choice) -> list[Sheet]:
    return [message_sheet(binder, binder.item(Message, choice.subject))]


def approval_in(history: list[Line]) -> Line | None:
    """The review that a person passed. One that the bot waived is no approval."""
    passes = (x for x in history if x.person_id and logged.PASSED.fits(x.text))
    return next(passes, None)


def standing_of(item: Item) -> str:
    return f"RESTRICTED · {state_of(item)}" if item.restricted else state_of(item)


def sender_of(binder: Binder, message: Message) -> str:
    author = binder.signed(message.author.name, message.from_position)
    return f"{message.relayed_for} (entered by {author})" if message.relayed_for else author


def message_sheet(binder: Binder, message: Message) -> Sheet:
    words, history = wording_of(message), binder.history(message)
    # The blocks have the rest, except for the words or the addressee that it first had.
    changed = any(logged.RESENT.fits(x.text) or logged.FORWARDED.fits(x.text) for x in history)
    rest = [x for x in history[0 if changed else 1 :] if not logged.REPLIED.fits(x.text)]
    handling = [x for x in history if x in rest or late(binder, x)]
    due = f"Reply due {binder.stamp(message.due)}" if message.wants_reply else "No reply needed"
    sheet: Sheet = {
        "ref": message.ref,
        "standing": f"{standing_of(message)} · Priority {message.priority} · {due}",
        "to": binder.chart.label(message.to),
        "from": sender_of(binder, message),
        "subject": words.text if words.body else words.headline,
        "date": binder.date(message.created_at),
        "time": binder.clock(message.created_at),
        "message": words.body or words.text,
        "replies": [
            {
                "text": each.text,
                "name": each.by,
                "position": binder.title(each.position),
                "at": binder.stamp(each.at),
            }
            for each in words.answers
        ],
        "history": history_rows(binder, handling),
    }
    if passed := approval_in(history):
        position, at = binder.title(passed.position), binder.stamp(passed.at)
        sheet["approved"] = {"name": passed.by, "position": position, "at": at}
    return sheet
