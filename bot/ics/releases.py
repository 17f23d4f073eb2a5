"""Demobilization: the release of one person, team or resource (ICS 221)."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from bot.ics.approvals import Approvable
from bot.ics.items import Holder, Item, Wait
from bot.ics.people import Person, Team
from bot.ics.timing import Timing


class ReleaseStatus(StrEnum):
    PROPOSED = "proposed"
    APPROVED = "approved"
    RELEASED = "released"
    DENIED = "denied"
    CANCELLED = "cancelled"


@dataclass(eq=False, kw_only=True)
class Release(Item, Approvable):
    PREFIX = "DM"
    NOUN = "release"

    # A resource's name, or else that of the person or team.
    name: str
    # Of a resource. None for all of it.
    quantity: int | None = None
    person: Person | None = None
    team: Team | None = None
    planned_at: datetime | None = None
    destination: str | None = None
    status: ReleaseStatus = ReleaseStatus.PROPOSED
    approved_at: datetime | None = None
    checked_out_by: str | None = None

    @property
    def what(self) -> str:
        return f"{self.quantity} {self.name}" if self.quantity else self.name

    @property
    def wording(self) -> str:
        return f"Release {self.what}"

    @property
    def holder(self) -> Holder:
        return self.awaiting or "dmob"

    def waits(self, timing: Timing) -> list[Wait]:
        if self.status is ReleaseStatus.APPROVED and (since := self.approved_at):
            leaves = max(self.planned_at or since, since)
            return [Wait("check-out", since, leaves + timing.check_out_within)]
        return self.approval_waits(timing)
