"""The organisation chart: sections, positions and who reports to whom."""

import re
from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import TypedDict


class Section(StrEnum):
    COMMAND = "command"
    OPERATIONS = "operations"
    PLANNING = "planning"
    LOGISTICS = "logistics"
    FINANCE = "finance"

    @property
    def label(self) -> str:
        return self.value.capitalize()


CHIEFS = {
    Section.COMMAND: "ic",
    Section.OPERATIONS: "osc",
    Section.PLANNING: "psc",
    Section.LOGISTICS: "lsc",
    Section.FINANCE: "fsc",
}
_CHIEF_OF = {section.value: code for section, code in CHIEFS.items()}
COMMAND_AND_GENERAL_STAFF = ("ic", "pio", "sofr", "lofr", "osc", "psc", "lsc", "fsc")
PHASES = ("immediate", "intermediate", "extended")
# How each is named, what its head is called, and whose job action sheet the head follows.
UNIT_KINDS = {
    "branch": ("{} Branch", "Director", "opbd"),
    "division": ("Division {}", "Supervisor", "divs"),
    "group": ("{} Group", "Supervisor", "divs"),
    "staging": ("{} Staging Area", "Manager", "stam"),
}

_SECTION_SHORT_FORMS = {
    Section.COMMAND: ("cmd",),
    Section.OPERATIONS: ("ops", "operation"),
    Section.PLANNING: ("plans", "plan"),
    Section.LOGISTICS: ("log", "logs", "logistic"),
    Section.FINANCE: ("fin", "admin", "finance/admin", "finance/administration"),
}


@dataclass(frozen=True)
class Position:
    code: str
    title: str
    section: Section
    reports_to: str | None = None
    spellings: tuple[str, ...] = ()
    purpose: str = ""
    # Its job action sheet: each step with its phase.
    steps: tuple[tuple[str, str], ...] = ()
    # For the head of a unit, the standard position of which it is one.
    like: str | None = None


class Unit(TypedDict):
    """A branch, division, group or staging area, whose supervisor is a position of one incident."""

    code: str
    kind: str
    name: str
    under: str
    teams: list[int]


def fold(spelling: str) -> str:
    """One form for "Ops Chief", "ops-chief" and "#ops chief,"."""
    return re.sub(r"[\s_/-]+", " ", spelling.casefold()).strip(" #@.,:;")


def new_unit(kind: str, name: str, under: str, teams: list[int]) -> Unit:
    name = re.sub(rf"(?i)^(?:{kind}|area)\s+|\s+{kind}(?: area)?$", "", name.strip('"“”')) or name
    slug = "-".join(re.findall(r"\w+", name.casefold())) or "x"
    code = f"div-{slug}" if kind == "division" else f"{slug}-{kind}"
    return Unit(code=code, kind=kind, name=name, under=under, teams=teams)


def unit_label(unit: Unit) -> str:
    return UNIT_KINDS[unit["kind"]][0].format(unit["name"])


class _Positions(dict[str, Position]):
    def __missing__(self, code: str) -> Position:
        """The record can name one that is no more. What is left of it falls to the IC."""
        return Position(code, code.upper(), Section.COMMAND, "ic")


class Chart:
    """Looks positions up. An *addressee* is a section's name or a position's code."""

    def __init__(self, positions: Iterable[Position]) -> None:
        self.positions: dict[str, Position] = _Positions()
        self.spellings: dict[str, str] = {}
        self._over_team: dict[int, str] = {}
        for section, short_forms in _SECTION_SHORT_FORMS.items():
            self._learn(section.value, short_forms)
        for position in positions:
            self.add(position)

    def add(self, position: Position) -> None:
        if position.code in self.positions:
            raise ValueError(f"two positions are {position.code}")
        self.positions[position.code] = position
        self._learn(position.code, (position.title, *position.spellings))

    def with_units(self, units: list[Unit]) -> "Chart":
        """The chart of one incident."""
        if not units:
            return self
        chart = copy(self)
        chart.positions, chart.spellings = _Positions(self.positions), dict(self.spellings)
        chart._over_team = {team: unit["code"] for unit in units for team in unit["teams"]}
        for unit in units:
            label, (_, head, like) = unit_label(unit), UNIT_KINDS[unit["kind"]]
            model = replace(self.positions[like], code=unit["code"], reports_to=unit["under"])
            chart.add(replace(model, title=f"{label} {head}", spellings=(label,), like=like))
        return chart

    def desk_over(self, team_id: int) -> str:
        return self._over_team.get(team_id, "recon")

    def _learn(self, addressee: str, spellings: Iterable[str]) -> None:
        for spelling in (addressee, *spellings):
            known = self.spellings.setdefault(fold(spelling), addressee)
            if known != addressee:
                raise ValueError(f"{spelling!r} names both {known} and {addressee}")

    def find(self, spelling: str) -> str | None:
        return self.spellings.get(fold(spelling))

    def desk(self, addressee: str) -> Position:
        """The position that answers for an addressee: a section's is its chief's."""
        return self.positions[_CHIEF_OF.get(addressee, addressee)]

    def label(self, addressee: str) -> str:
        return Section(addressee).label if addressee in _CHIEF_OF else self.desk(addressee).title

    def chain(self, addressee: str) -> list[Position]:
        """The desk and every position above it, up to the Incident Commander."""
        chain = [self.desk(addressee)]
        while above := chain[-1].reports_to:
            chain.append(self.positions[above])
        return chain
