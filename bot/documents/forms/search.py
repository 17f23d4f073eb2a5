"""The Task Assignment Form, the clue, radio and operations logs, and the searchers' briefing."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import datetime
from typing import TypeVar

from bot.chat.times import show_length
from bot.documents.binder import Binder, Period
from bot.documents.forms.form import Choice, form, period_block
from bot.documents.pdf import Sheet
from bot.ics.attachments import Attachment
from bot.ics.clues import Clue
from bot.ics.items import Item
from bot.ics.operations_log import Happening
from bot.ics.places import as_understood
from bot.ics.radio import Traffic
from bot.ics.sectors import percent
from bot.ics.subjects import BRIEFING, LostPersonReport, briefings
from bot.ics.task_forms import Stop, TaskForm
from bot.ics.tasks import Task

R = TypeVar("R")


def _has(record: type) -> Callable[[Binder], bool]:
    return lambda binder: binder.file.one(record) is not None


def _files(binder: Binder, item: Item) -> str:
    return ", ".join(
        f"File {x.number}: {x.name}" for x in binder.file.all(Attachment, item=item.ref)
    )


def assignment_blocks(binder: Binder, task: Task) -> Sheet:
    """What the Task Assignment Form has beyond the ad hoc task form."""
    taf = task.form or TaskForm(incident_id=task.incident_id)
    team = task.team or taf.team

    def signed(at: datetime | None, by: str | None) -> str:
        return f"{binder.stamp(at)}, {by}" if at else ""

    def desk(stop: Stop) -> str:
        if taf.stop is stop:
            return f"Here since {binder.stamp(taf.stop_since)}"
        return f"Passed in {round(taf.passed[stop] / 60)} min" if stop in taf.passed else ""

    clues = binder.file.all(Clue, task_id=task.id)
    held = f"Held until T-{taf.held_for} is in place. " if taf.held_for else ""
    blocks = {
        "team": team and team.label,
        "type": taf.type,
        "feature": taf.feature,
        "map": taf.map_name,
        "sectors": ", ".join(taf.sectors),
        "place": taf.place and as_understood(taf.place),
        "snag": taf.snag and held + taf.snag,
        "equipment": ", ".join(taf.equipment),
        "transport": taf.transport,
        "call_sign": taf.call_sign,
        "channel": taf.channel,
        "relay": taf.relay,
        "schedule": taf.every and f"Every {show_length(taf.every)}",
        "mode": taf.mode,
        "briefed": signed(taf.briefed_at, taf.briefed_by),
        "dispatched": binder.stamp(taf.dispatched_at),
        "returned": binder.stamp(taf.returned_at),
        "accounting": taf.accounting,
        "debriefed": signed(taf.debriefed_at, taf.debriefed_by),
        "debrief": taf.debrief or task.result,
        "pod": taf.pod is not None and percent(taf.pod) + " (does not count)" * (not taf.counts),
        "covered": taf.covered is not None and percent(taf.covered),
        "gaps": taf.gaps,
        "hazards": taf.hazards,
        "clues": ", ".join(each.ref for each in clues),
        "files": _files(binder, task),
        "afterwards": taf.afterwards,
        **{f"at_{stop}": desk(stop) for stop in Stop},
    }
    crew = [[name, ", ".join(roles).capitalize()] for name, *roles in taf.crew]
    return {key: str(value or "") for key, value in blocks.items()} | {
        "crew": crew,
        "difficulty": taf.difficulty,
    }


@form("clues", by_period=True, archived_as=("Clue Log", None), archived_if=_has(Clue))
def clue_log(binder: Binder, choice: Choice) -> list[Sheet]:
    clues = [
        x for x in binder.file.items(Clue) if not choice.period or choice.period.holds(x.found_at)
    ]
    rows = [
        [
            f"{clue.ref}\n{clue.kind.capitalize()}",
            binder.stamp(clue.found_at),
            "\n".join(filter(None, [clue.found_by, clue.task.ref if clue.task else None])),
            "\n".join(filter(None, [clue.place and as_understood(clue.place), clue.wind_words])),
            "\n".join(filter(None, [clue.text, _files(binder, clue)])),
            f"{binder.stamp(clue.finished_at)}: {clue.follow_up}" if clue.follow_up else "NONE YET",
        ]
        for clue in clues
    ]
    return [{"rows": rows}]


def _by_period(
    binder: Binder, choice: Choice, records: Iterable[R], at: Callable[[R], datetime]
) -> list[tuple[Period, list[R]]]:
    periods: dict[Period, list[R]] = defaultdict(list)
    for record in sorted(records, key=at):
        periods[binder.period_at(at(record))].append(record)
    wanted = [choice.period] if choice.period else [*periods] or [binder.period_at(binder.now)]
    return [(period, periods[period]) for period in wanted]


@form("309", by_period=True, archived_as=("Communications Log", None), archived_if=_has(Traffic))
def radio_log(binder: Binder, choice: Choice) -> list[Sheet]:
    return [
        period_block(binder, period)
        | {
            "operators": ", ".join(dict.fromkeys(each.operator.name for each in traffic)),
            "rows": [
                [binder.stamp(x.at), x.sender, x.receiver, str(x.number), x.message]
                for x in traffic
            ],
        }
        for period, traffic in _by_period(binder, choice, binder.file.all(Traffic), lambda x: x.at)
    ]


@form("oplog", by_period=True, archived_as=("Operations Log", None), archived_if=_has(Happening))
def operations_log(binder: Binder, choice: Choice) -> list[Sheet]:
    return [
        period_block(binder, period)
        | {
            "rows": [
                [binder.stamp(x.at), x.event, x.entry.item or "", x.team or "", x.entry.text]
                for x in events
            ]
        }
        for period, events in _by_period(binder, choice, binder.file.all(Happening), lambda x: x.at)
    ]


def _unfilled() -> Sheet:
    return {"rows": [[label, ""] for label in BRIEFING.values()]}


@form(
    "subject",
    blank=_unfilled,
    archived_as=("Briefing for Searchers", None),
    archived_if=_has(LostPersonReport),
)
def searcher_briefing(binder: Binder, choice: Choice) -> list[Sheet]:
    """It has nothing of the profile, so it can be handed to anyone."""
    subjects = briefings(binder.file.all(LostPersonReport)).items()
    return [{"name": name, "rows": rows} for name, rows in subjects] or [_unfilled()]
