"""How an agency works: its positions, its planning cycles, the parts of a plan, its close-out."""

from dataclasses import dataclass
from datetime import timedelta

from bot.ics.positions import Chart


@dataclass(frozen=True)
class PartKind:
    key: str
    title: str
    owner: str
    # Every plan should have one.
    expected: bool = False
    # An entry stands in later plans until it is replaced.
    carries: bool = False
    restricted: bool = False
    spellings: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return f"{self.key.upper()} {self.title}" if self.key[0].isdigit() else self.title


@dataclass(frozen=True)
class CycleMeeting:
    key: str
    title: str
    # Before the plan's deadline, or else before the shift.
    before: timedelta
    from_deadline: bool
    length: timedelta
    positions: tuple[str, ...]
    agenda: tuple[str, ...]
    owed: dict[str, str]


@dataclass(frozen=True)
class Cycle:
    name: str
    deadline_before_shift: timedelta
    approval_takes: timedelta
    meetings: tuple[CycleMeeting, ...]


@dataclass(frozen=True, eq=False)
class Playbook:
    chart: Chart
    cycles: dict[str, Cycle]
    parts: dict[str, PartKind]
    close_out: tuple[str, ...]
