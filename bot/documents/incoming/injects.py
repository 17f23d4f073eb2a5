"""Reads a list of injects: a row for each, under headings of its author's choosing."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import islice

from bot.chat.recognition import MOST_TEXT
from bot.chat.refusal import BadValue, nearest
from bot.decoding import decoded
from bot.documents.incoming.grids import SEPARATORS, Row, csv_rows, xlsx_sheets
from bot.documents.incoming.inject_times import TimeColumn, Written, read_day
from bot.files import BadFile
from bot.ics.exercises import Inject
from bot.ics.positions import Chart, fold

MOST_BYTES, MOST_INJECTS = 2 * 2**20, 500

# Where two columns could be one thing, the earlier shape wins.
_HEADINGS = {
    "time": (
        r"(?:time)?(?:or)?offset(?:min(?:ute)?s?)?|elapsed(?:time)?|min(?:ute)?s?|t",
        r"(?:inject|delivery|scheduled|planned|exercise|date|dateand)?time|when",
    ),
    "date": (r"date",),
    "from": (r"from|sender|sentby|source|caller|originator",),
    "to": (r"to|recipients?(?:players?)?|sentto|receiver|addressee|for",),
    "text": (
        r"(?:inject|message|event)?(?:text|message|body|script)",
        r"(?:inject|event)?(?:description|details?|content|narrative)",
        r"inject|event",
    ),
    "expected": (
        r"(?:expected|anticipated)(?:player)?(?:actions?|responses?|outcomes?|results?)?",
    ),
    "subject": (r"subject|title",),
    "priority": (r"priority|precedence",),
    "place": (r"place|location|at",),
    "kind": (r"type|kind|as|form",),
    "number": (r"(?:inject|event|msel)?(?:no|number|id|n)",),
}
_PRIORITIES = {"urgent": 1, "emergency": 1, "immediate": 1, "high": 2, "priority": 2, "low": 4}
_PRIORITIES |= {"": 3, "routine": 3, "normal": 3, "medium": 3}
_PRIORITIES |= {shape.format(n): n for n in (1, 2, 3, 4) for shape in ("{}", "p{}", "{}.0")}
_REPORTS = ("report", "incident report", "field report")
_NOTHING = ("-", "—", "n/a")
_LIMITS = {"from": 80, "place": 200, "subject": 200, "text": MOST_TEXT, "expected": 2000}
_ABOVE_THE_HEADINGS, _LONGEST = 30, timedelta(days=30)


@dataclass(frozen=True)
class InjectList:
    injects: list[Inject]
    first_day: date | None
    unread: list[str]


def _columns(row: Row) -> dict[str, int]:
    letters = [re.sub(r"\(.*\)|[\W\d_]", "", x[:60].lower().replace("#", "no")) for x in row.cells]
    found = {
        kind: [n for shape in shapes for n, x in enumerate(letters) if re.fullmatch(shape, x)]
        for kind, shapes in _HEADINGS.items()
    }
    return {kind: places[0] for kind, places in found.items() if places}


def _heading_row(rows: Iterable[Row]) -> Row | None:
    """One that lacks a column still counts, so that it can be told which."""
    for row in islice(rows, _ABOVE_THE_HEADINGS):
        known = set(_columns(row))
        core = known & {"time", "from", "to", "text", "expected"}
        if len(core) >= 3 and ("expected" in core or {"time", "text"} <= core):
            return row
    return None


def _tables(source: str | bytes) -> Iterator[tuple[Row, Iterable[Row]]]:
    """Each reading that has the headings, with its rows. A workbook comes as bytes."""
    if isinstance(source, bytes):
        for rows in xlsx_sheets(source).values():
            if headings := _heading_row(rows):
                yield headings, rows
        return
    for separator in SEPARATORS:
        with suppress(BadFile):
            if headings := _heading_row(csv_rows(source, separator)):
                yield headings, csv_rows(source, separator)


def is_inject_list(data: bytes) -> bool:
    with suppress(BadFile):
        if not data.startswith(b"PK"):
            return any(_tables(decoded(data[: 2 * MOST_BYTES]).text[:20_000]))
        return len(data) <= MOST_BYTES and b"xl/workbook" in data and any(_tables(data))
    return False


def read_injects(source: str | bytes, chart: Chart, incident_id: int) -> InjectList:
    (headings, every_row), *others = _tables(source)
    if others and isinstance(source, bytes):
        raise BadFile("more than one sheet has injects. Hide or delete all but one.")
    columns = _columns(headings)
    for needed in ("time", "text"):
        if needed not in columns:
            raise BadFile(f"row {headings.number} has no heading {needed.capitalize()}.")
    rows = [x for x in every_row if x.number > headings.number and not _is_furniture(x, headings)]
    if not rows:
        raise BadFile("it has headings, and no injects under them.")
    if len(rows) > MOST_INJECTS:
        raise BadFile(f"it has {len(rows):,} injects, and the limit is {MOST_INJECTS}.")
    said = [{kind: _cell(row, place) for kind, place in columns.items()} for row in rows]
    column = TimeColumn(headings.cells[columns["time"]], [each["time"] for each in said])
    injects, times = [], []
    for row, cells in zip(rows, said, strict=True):
        try:
            if any(row.cells[len(headings.cells) :]):
                raise BadValue("it has more cells than headings. Quote a cell that has commas.")
            times.append(_time(cells, column))
            injects.append(_inject(cells, chart, incident_id, row.number))
        except BadValue as bad:
            raise BadFile(f"row {row.number}: {bad.with_advice()}") from None
    first_day = min((each.day for each in times if each.day), default=None)
    for inject, time, after in zip(injects, times, _spread(times, first_day), strict=True):
        inject.after, inject.by_clock = after, time.by_clock
        if after > _LONGEST:
            raise BadFile(f"row {inject.number}: it is more than {_LONGEST.days} days in.")
    unread = [x for n, x in enumerate(headings.cells) if x and n not in columns.values()]
    return InjectList(injects, first_day, unread)


def _cell(row: Row, place: int) -> str:
    words = row.cells[place] if place < len(row.cells) else ""
    return "" if words.lower() in _NOTHING else words


def _is_furniture(row: Row, headings: Row) -> bool:
    """The headings again, a comment or a total."""
    first, *rest = filter(None, row.cells)
    is_total = re.fullmatch(r"(?i)totals?\b[\s:\d]*(?:\d \w+)?", first) and len(rest) < 3
    return row.cells == headings.cells or bool(is_total) or (first.startswith("# ") and not rest)


def _time(cells: dict[str, str], column: TimeColumn) -> Written:
    if not cells["time"]:
        raise BadValue("it has no time.")
    time = column.read(cells["time"])
    is_dated = time.by_clock and not time.day and cells.get("date")
    return replace(time, day=read_day(cells["date"])) if is_dated else time


def _spread(times: list[Written], first_day: date | None) -> Iterator[timedelta]:
    """A time of day that is far behind the one above it is on the next day."""
    days, last = timedelta(), timedelta()
    for each in times:
        if each.day and first_day:
            days = each.day - first_day
        elif each.by_clock and last - each.after > timedelta(hours=12):
            days += timedelta(days=1)
        last = each.after if each.by_clock else last
        yield each.after + days if each.by_clock else each.after


def _inject(cells: dict[str, str], chart: Chart, incident_id: int, row: int) -> Inject:
    for kind, most in _LIMITS.items():
        if (length := len(cells.get(kind, ""))) > most:
            raise BadValue(f"its “{kind}” is {length:,} characters, and the limit is {most:,}.")
    if not cells["text"].strip("| \n"):
        raise BadValue("it has no text.")
    priority = cells.get("priority", "")
    if priority.lower() not in _PRIORITIES:
        raise BadValue(f"priority is 1 (highest) to 4, not “{priority[:20]}”.")
    return Inject(
        incident_id=incident_id,
        number=row,
        after=timedelta(),
        sender=" ".join(cells.get("from", "").split()) or "Exercise control",
        to=_addressee(cells.get("to", ""), cells.get("kind", "").lower(), chart),
        subject=cells.get("subject") or None,
        text=cells["text"],
        expected=cells.get("expected") or None,
        priority=_PRIORITIES[priority.lower()],
        place=cells.get("place") or None,
    )


def _addressee(to: str, kind: str, chart: Chart) -> str | None:
    if kind in _REPORTS or to.lower() in _REPORTS or (not to and "213" not in kind):
        return None
    if found := chart.find(to) or chart.find(re.sub(r"(?i) (?:section|desk)$", "", to)):
        return found
    meant = nearest(fold(to), chart.spellings)
    advice = "" if meant else " Name one, or write “report” for a report from the field."
    raise BadValue(
        f"“{to[:40]}” is not a section or position.{advice}", meant and chart.spellings[meant]
    )
