"""T-cards (ICS 219): people, crews, equipment, vehicles and supplies, and how each stands."""

import re
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from enum import StrEnum

from bot.ics.people import Person, Team


class ResourceKind(StrEnum):
    PERSON = "person"
    CREW = "crew"
    VEHICLE = "vehicle"
    EQUIPMENT = "equipment"
    SUPPLIES = "supplies"


class ResourceStatus(StrEnum):
    AVAILABLE = "available"
    ASSIGNED = "assigned"
    OUT = "out"
    EN_ROUTE = "enroute"
    LOST = "lost"
    RELEASED = "released"

    @property
    def label(self) -> str:
        return {"out": "out of service", "enroute": "en route"}.get(self.value, self.value)


ON_HAND = (ResourceStatus.AVAILABLE, ResourceStatus.ASSIGNED)
ON_THE_RACK = (*ON_HAND, ResourceStatus.OUT, ResourceStatus.EN_ROUTE)


@dataclass(eq=False, kw_only=True)
class Resource:
    """One card: a lot of like things that all stand the same way."""

    id: int = field(init=False)
    incident_id: int
    name: str
    kind: ResourceKind
    quantity: int = 1
    status: ResourceStatus = ResourceStatus.AVAILABLE
    # Who has it: a team, a person, or else a section or whatever was typed.
    team: Team | None = None
    person: Person | None = None
    assignment: str | None = None
    place: str | None = None
    # When one that is en route or out of service should be available.
    expected_at: datetime | None = None
    agency: str | None = None
    # A plate or serial number.
    identifier: str | None = None
    # For one, for an hour, in hundredths.
    rate: int | None = None
    request: str | None = None
    remark: str | None = None
    checked_in_at: datetime | None = None
    changed_at: datetime
    ended_at: datetime | None = None

    @property
    def ref(self) -> str:
        return f"resource:{self.id}"

    @property
    def label(self) -> str:
        return self.name if self.quantity == 1 else f"{self.quantity} {self.name}"

    @property
    def user(self) -> str | None:
        return (
            self.team.label if self.team else self.person.name if self.person else self.assignment
        )

    def split(self, quantity: int) -> "Resource":
        """A card of their own for some of the lot."""
        self.quantity -= quantity
        return replace(self, quantity=quantity)

    def can_absorb(self, other: "Resource") -> bool:
        def marks(lot: Resource) -> tuple[object, ...]:
            paid_from = lot.checked_in_at if lot.rate else None
            facts = lot.kind, lot.agency, lot.identifier, lot.rate, lot.remark
            return singular(lot.name), lot.status, lot.user, lot.expected_at, paid_from, facts

        # What comes back with no place said goes where the rest are.
        together = other.place in (self.place, None) if not self.user else other.place == self.place
        return (
            other is not self
            and self.status in ON_HAND
            and together
            and marks(self) == marks(other)
        )

    def hours(self, now: datetime) -> float:
        if self.checked_in_at is None:
            return 0
        return max(((self.ended_at or now) - self.checked_in_at) / timedelta(hours=1), 0)

    def cost(self, now: datetime) -> int:
        return round((self.rate or 0) * self.quantity * self.hours(now))


@dataclass(eq=False, kw_only=True)
class StatusChange:
    """One line of the ICS 210."""

    id: int = field(init=False)
    incident_id: int
    at: datetime
    by: str
    what: str
    before: ResourceStatus | None
    after: ResourceStatus
    came_from: str | None
    went_to: str | None
    remark: str | None


@dataclass(eq=False, kw_only=True)
class Need:
    """What one piece of work requires in one operational period: a line of the ICS 215."""

    id: int = field(init=False)
    incident_id: int
    period_start: datetime
    item: str
    quantity: int
    work: str
    place: str | None = None


def singular(name: str) -> str:
    """One form for "Cots" and "cot", "batteries" and "battery"."""
    words = re.findall(r"\w+", name.casefold()) or [name]
    return " ".join(
        re.sub(r"(?<=[a-z]{2})(?:ies|ie|y|s?es|s?e|s{1,2})$", "", word) for word in words
    )


def resembles(one: str, other: str) -> bool:
    """Whether "portable radios" might be met with "radio". Only a person can say that it is."""
    ours, theirs = (set(singular(each).split()) for each in (one, other))
    return ours <= theirs or theirs <= ours


def money(hundredths: int) -> str:
    return f"{hundredths // 100:,}.{hundredths % 100:02}"
