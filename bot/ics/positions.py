"""The organisation chart: sections, positions and who reports to whom."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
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
COMMAND_AND_GENERAL_STAFF = ("ic", "pio", "sofr", "lofr", "osc", "psc", "lsc", "fsc")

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


class Chart:
    """Looks positions up. An *addressee* is a section's name or a position's code."""

    def __init__(self, positions: Iterable[Position]) -> None:
        self.positions = {position.code: position for position in positions}
        self.spellings: dict[str, str] = {}
        for section, short_forms in _SECTION_SHORT_FORMS.items():
            self._learn(section.value, short_forms)
        for position in self.positions.values():
            self._learn(position.code, (position.title, *position.spellings))

    def _learn(self, addressee: str, spellings: Iterable[str]) -> None:
        for spelling in (addressee, *spellings):
            known = self.spellings.setdefault(fold(spelling), addressee)
            if known != addressee:
                raise ValueError(f"{spelling!r} names both {known} and {addressee}")

    def find(self, spelling: str) -> str | None:
        return self.spellings.get(fold(spelling))

    def desk(self, addressee: str) -> Position:
        """The position that answers for an addressee: a section's is its chief's."""
        return self.positions.get(addressee) or self.positions[CHIEFS[Section(addressee)]]

    def label(self, addressee: str) -> str:
        position = self.positions.get(addressee)
        return position.title if position else Section(addressee).label

    def chain(self, addressee: str) -> list[Position]:
        """The desk and every position above it, up to the Incident Commander."""
        chain = [self.desk(addressee)]
        while above := chain[-1].reports_to:
            chain.append(self.positions[above])
        return chain
