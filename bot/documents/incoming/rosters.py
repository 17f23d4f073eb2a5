"""Reads a roster: a row for each person, under headings of its author's choosing."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from bot.documents.incoming.grids import SEPARATORS, Row, csv_rows, xlsx_sheets
from bot.files import BadFile

MOST_PEOPLE = 2000

_HEADINGS = {
    "name": r"(?:(?:full|display|volunteer|member|responder|staff|employee|person)s?)?names?"
    r"|volunteer|member|responder|person|nombre",
    "first": r"(?:first|given|fore|f)name|first",
    "last": r"(?:last|family|sur|l)name|last",
    "agency": r"(?:home)?(?:agency|organi[sz]ation|org|affiliation)(?:name|unit|organi[sz]ation)?",
    # Read as the agency only where no column above is.
    "employer": r"department|dept|employer|company|homeunit|unit",
    "skills": r"(?:other)?(?:skills?(?:set)?|qualifications?|quals|certifications?|certs|training"
    r"|capabilities|specialt(?:y|ies)|and)+",
}
_ABOVE_THE_HEADINGS = 30
_MOST_NAME, _MOST_SKILLS = 80, 30
_FOOTER = re.compile(r"(?:grand )?(?:total|count)s?\b[\s:=\d]*(?:\d \w+)?", re.IGNORECASE)
_NOTHING = ("-", "—", "n/a", "none")
_NO_HEADINGS = "no row near its top has the heading Name, or First name and Last name."


@dataclass(frozen=True)
class Listed:
    name: str
    agency: str | None
    skills: tuple[str, ...]
    where: str = field(compare=False)


@dataclass
class Roster:
    people: dict[str, Listed] = field(default_factory=dict)
    unread_columns: list[str] = field(default_factory=list)


def read_csv(text: str) -> Roster:
    separator = separator_of(text)
    if separator is None:
        raise BadFile(_NO_HEADINGS)
    return _roster({"": list(csv_rows(text, separator))})


def separator_of(text: str) -> str | None:
    """The one by which the most headings are known."""
    known = {}
    for separator in SEPARATORS:
        with suppress(BadFile):
            if headings := _heading_row(_lenient(csv_rows(text, separator))):
                known[separator] = (len(_columns(headings)), len(headings.cells))
    return max(known, key=known.__getitem__, default=None)


def _lenient(rows: Iterator[Row]) -> Iterator[Row]:
    """A fault below the headings is for the reading itself to name."""
    with suppress(BadFile):
        yield from rows


def read_xlsx(data: bytes) -> Roster:
    sheets = {name: rows for name, rows in xlsx_sheets(data).items() if _heading_row(rows)}
    if not sheets:
        raise BadFile(_NO_HEADINGS)
    return _roster(
        {f"sheet “{x}”, " if len(sheets) > 1 else "": rows for x, rows in sheets.items()}
    )


def _columns(row: Row) -> dict[str, list[int]]:
    columns: dict[str, list[int]] = {}
    for place, cell in enumerate(row.cells):
        letters = re.sub(r"\(.*\)|[\W\d_]", "", cell[:60].lower())
        if kind := next(
            (x for x, shape in _HEADINGS.items() if re.fullmatch(shape, letters)), None
        ):
            columns.setdefault(kind, []).append(place)
    return columns


def _heading_row(rows: Iterable[Row]) -> Row | None:
    """A title such as “Volunteer” may stand above the real headings."""
    found = [(row, _columns(row)) for row in islice(rows, _ABOVE_THE_HEADINGS)]
    named = [(row, x) for row, x in found if "name" in x or {"first", "last"} <= set(x)]
    return max(named, key=lambda each: len(each[1]))[0] if named else None


def _roster(sheets: dict[str, list[Row]]) -> Roster:
    roster = Roster()
    for sheet, rows in sheets.items():
        headings = _heading_row(rows)
        assert headings
        columns = _chosen(headings, f"{sheet}row {headings.number}")
        read = {place for places in columns.values() for place in places}
        roster.unread_columns += [x for n, x in enumerate(headings.cells) if x and n not in read]
        for row in rows:
            if row.number > headings.number and not _is_furniture(row, headings):
                _add(roster, _listed(row, headings, columns, f"{sheet}row {row.number}"))
    if not roster.people:
        raise BadFile("it has headings, and nobody under them.")
    return roster


def _chosen(headings: Row, where: str) -> dict[str, list[int]]:
    columns = _columns(headings)
    if {"first", "last"} <= set(columns):
        chosen = {"first": columns["first"], "last": columns["last"]}
    elif "last" in columns:
        chosen = {"first": columns["name"], "last": columns["last"]}
    else:
        outright = [x for x in columns["name"] if "name" in headings.cells[x].lower()]
        chosen = {"first": outright or columns["name"]}
    chosen["agency"] = columns.get("agency") or columns.get("employer", [])[:1]
    for places in chosen.values():
        if len(places) > 1:
            both = " and ".join(f"“{headings.cells[place]}”" for place in places[:2])
            raise BadFile(f"{where} has both {both}. Rename the one that I should pass over.")
    return chosen | {"skills": columns.get("skills", [])}


def _is_furniture(row: Row, headings: Row) -> bool:
    """The headings again, a total, a comment, or a rule."""
    first = next(filter(None, row.cells))
    is_comment = first.startswith("# ") and not any(row.cells[1:])
    is_rule = not any(each.isalnum() for each in "".join(row.cells))
    return is_rule or row.cells == headings.cells or is_comment or bool(_FOOTER.fullmatch(first))


def _listed(row: Row, headings: Row, columns: dict[str, list[int]], where: str) -> Listed:
    def said(*kinds: str) -> list[str]:
        places = (x for kind in kinds for x in columns.get(kind, []) if x < len(row.cells))
        return [row.cells[x] for x in places if row.cells[x].lower() not in ("", *_NOTHING)]

    if any(row.cells[len(headings.cells) :]):
        raise BadFile(
            f"{where} has more cells than there are headings. Quote a cell that has commas."
        )
    name, agency = (" ".join(" ".join(x).split()) for x in (said("first", "last"), said("agency")))
    parts = (part.strip().lower() for cell in said("skills") for part in re.split(r"[,;|\n]", cell))
    skills = tuple(dict.fromkeys(filter(None, parts)))
    if not name:
        raise BadFile(f"{where} has no name.")
    if long := next((each for each in (name, agency, *skills) if len(each) > _MOST_NAME), None):
        raise BadFile(f"{where}: “{long[:20]}…” is longer than {_MOST_NAME} characters.")
    if len(skills) > _MOST_SKILLS:
        raise BadFile(f"{where} has {len(skills)} skills, and the limit is {_MOST_SKILLS}.")
    return Listed(name, agency or None, skills, where)


def _add(roster: Roster, person: Listed) -> None:
    earlier = roster.people.setdefault(person.name.casefold(), person)
    if (earlier.agency, earlier.skills) != (person.agency, person.skills):
        raise BadFile(
            f"{earlier.where} and {person.where} both name {person.name}, with different details. "
            "If they are two people, add an initial to one."
        )
    if len(roster.people) > MOST_PEOPLE:
        raise BadFile(f"it has more than {MOST_PEOPLE:,} people. Import it in parts.")
