"""The after-action report, of an exercise or of a real incident."""

import re
from collections import Counter, defaultdict
from collections.abc import Sized
from datetime import datetime, timedelta

from bot.chat.times import counted
from bot.clerk.safe import item_called
from bot.documents.binder import Binder
from bot.documents.forms.form import Choice, form
from bot.documents.journal import Line
from bot.documents.pdf import Sheet
from bot.documents.review.lapses import Lapse, lapses_in
from bot.documents.review.responses import brief, response_plots
from bot.documents.review.timeline import Timeline
from bot.ics import logged
from bot.ics.exercises import Exercise, Inject, InjectStatus, is_exercise, is_revealed
from bot.ics.items import Item, shorten
from bot.ics.reports import Report
from bot.ics.tasks import Task
from storage.kinds.exercises import people_now, real_events_of

_MOST_ROWS, _MOST_DONE = 150, 12
_ROUTINE = (
    *(logged.CHECK_IN, logged.SIGNED_IN, logged.SIGNED_OUT, logged.SIGNED_OUT_ON_CLOSING),
    *(logged.DETAILS_UPDATED, logged.STEP_TICKED, logged.AWAITS_APPROVAL, logged.MEETING_DUE),
    *(logged.SUMMARY_POSTED, logged.BOARD_LINK_ASKED),
)


@form(
    "aar",
    archived_as=("After-Action Report", None),
    archived_if=lambda binder: is_exercise(binder.incident),
)
def after_action_report(binder: Binder, choice: Choice) -> list[Sheet]:
    incident, timeline = binder.incident, Timeline(binder)
    overdue, missed = lapses_in(binder)
    reports, tasks = binder.file.items(Report), binder.file.items(Task)
    items: list[Item] = [*binder.messages, *reports, *tasks]
    others = {each.item for each in overdue} - {each.ref for each in items}
    items += filter(None, (item_called(binder.file, ref) for ref in sorted(filter(None, others))))
    by_ref, staffing = {each.ref: each for each in items}, timeline.staffing()
    injects, reveal = _injects(binder)
    hours = sum((x.time_on_duty(binder.now) for x in binder.people), timedelta())
    moments = {
        "Injects": [each.sent_at for each in injects if each.sent_at],
        "Missed check-ins": [each.flagged_at for each in missed],
        "Real emergencies": [each.at for each in real_events_of(incident, binder.file)],
    }
    sheet = {
        "span": f"{binder.stamp(incident.opened_at)} to {binder.stamp(binder.now)} "
        f"({brief(binder.now - incident.opened_at)}){'' if incident.closed_at else ', still open'}",
        "figures": [
            _figure(binder.messages, "ICS 213"),
            _figure(reports, "report"),
            _figure(tasks, "task"),
            _figure({each.item for each in overdue}, "overdue item"),
            _figure(missed, "missed check-in"),
            [str(staffing["peak"]), "on duty at most"],
            [f"{hours / timedelta(hours=1):,.1f}", "hours worked"],
        ],
        "ticks": timeline.ticks(),
        "lanes": timeline.lanes(items, overdue),
        "moments": [timeline.moments(name, times) for name, times in moments.items() if times],
        "staffing": staffing,
        "responses": response_plots(binder),
        "overdue": _table([_overdue(binder, x, by_ref.get(x.item or "")) for x in overdue]),
        "missed": _table([_missed(binder, each) for each in missed]),
        "events": _key_events(binder, by_ref),
    }
    if is_exercise(incident):
        sheet["injects"] = _inject_rows(binder, injects, tasks, reveal)
    return [sheet]


def _figure(things: Sized, noun: str) -> list[str]:
    return counted(len(things), noun).split(" ", 1)


def _table(rows: list[list[str]], total: int = 0) -> Sheet:
    left = (total or len(rows)) - _MOST_ROWS
    more = f"And {left:,} more, which are in the archive's chronology." if left > 0 else ""
    return {"count": total or len(rows), "rows": rows[:_MOST_ROWS], "more": more}


def _said(binder: Binder, line: Line, most: int = 240) -> str:
    """Read first, since a seal that is cut can no longer be opened."""
    return shorten(binder.read(line.text), most)


def _after(binder: Binder, line: Line, since: datetime) -> str:
    return f"{binder.clock(line.at)} (+{brief(line.at - since)}) {line.by}: {_said(binder, line)}"


def _then(binder: Binder, lapse: Lapse) -> str:
    return _after(binder, lapse.then, lapse.flagged_at) if lapse.then else "Nothing recorded."


def _overdue(binder: Binder, lapse: Lapse, item: Item | None) -> list[str]:
    return [
        binder.stamp(lapse.flagged_at),
        f"{lapse.item} {item.headline if item else ''}",
        f"No {lapse.lack} from {lapse.who}" + (f", due {lapse.due}" if lapse.due else ""),
        _then(binder, lapse),
    ]


def _missed(binder: Binder, lapse: Lapse) -> list[str]:
    what = f"{lapse.who}: the {lapse.due} {lapse.lack}"
    return [binder.stamp(lapse.flagged_at), what, ", ".join(lapse.told), _then(binder, lapse)]


def _key_events(binder: Binder, items: dict[str, Item]) -> Sheet:
    """All but routine. Of too many, the rarest kinds are kept, so that the whole span is told."""
    seen: set[str | None] = set()
    events: list[tuple[Line, tuple[str, bool]]] = []
    for line in binder.journal:
        item = items.get(line.item or "")
        is_first, is_urgent = line.item not in seen, getattr(item, "priority", None) == 1
        seen.add(line.item)
        is_routine = any(each.fits(line.text) for each in _ROUTINE)
        if not is_routine and (item is None or is_first or is_urgent):
            opening = (line.item or "").partition("-")[0] + line.text.partition(" ")[0]
            events.append((line, (re.sub(r"\d", "", opening), is_urgent)))
    often = Counter(kind for _, kind in events)
    kept = [line for line, _ in sorted(events, key=lambda each: often[each[1]])[:_MOST_ROWS]]
    rows = [_event(binder, line) for line in sorted(kept, key=lambda x: (x.at, x.number))]
    return _table(rows, len(events))


def _event(binder: Binder, line: Line) -> list[str]:
    return [binder.stamp(line.at), line.by, _said(binder, line, 200)]


def _injects(binder: Binder) -> tuple[list[Inject], bool]:
    """Those that its reader may see, and whether with their expected actions."""
    exercise = binder.file.one(Exercise) if is_exercise(binder.incident) else None
    if exercise is None:
        return [], False
    controllers = people_now(binder.file, exercise.controllers)
    reveal = is_revealed(binder.incident, exercise) or binder.is_only_for(controllers)
    injects = binder.file.all(Inject)
    return [x for x in injects if reveal or x.status is InjectStatus.SENT], reveal


def _inject_rows(
    binder: Binder, injects: list[Inject], tasks: list[Task], reveal: bool
) -> list[list[str]]:
    origin = {each.ref: each.report.ref for each in tasks if each.report}
    done = defaultdict(list)
    for line in binder.journal:
        if line.item and line.person_id is not None:
            done[origin.get(line.item, line.item)].append(line)
    rows = []
    for each in injects:
        to = binder.chart.label(each.to) if each.to else "Operations, as a report"
        words = "\n".join(filter(None, [f"{each.sender} to {to}:", each.subject, each.text]))
        when, outcome = "", "Skipped." if each.status is InjectStatus.SKIPPED else "Not sent."
        if each.sent_at and each.item:
            lines, when = done[each.item], f"\n{binder.clock(each.sent_at)}\n{each.item}"
            steps = [_after(binder, line, each.sent_at) for line in lines[:_MOST_DONE]]
            left = len(lines) - _MOST_DONE
            steps += [f"And {counted(left, 'later step')}."] if left > 0 else []
            outcome = "\n".join(steps) or "NOTHING RECORDED."
        expected = each.expected or "" if reveal else "Withheld until play ends."
        rows.append([f"#{each.number}{when}", words.replace(" | ", "\n"), expected, outcome])
    return rows
