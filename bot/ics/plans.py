"""The Incident Action Plan of one operational period, and what it is made from."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import Any

from bot.ics.approvals import APPROVAL, Approvable
from bot.ics.items import Holder, Item, Wait
from bot.ics.timing import Timing

# What Planning owes once a plan is sent back, or is changed after its approval.
NEW_VERSION = "new version"
# The record is all that these need.
FROM_THE_RECORD = ("203", "204", "207", "209", "230")


@dataclass(eq=False, kw_only=True)
class Objective:
    """It stands from period to period until it is met or dropped."""

    id: int = field(init=False)
    incident_id: int
    number: int
    text: str
    set_at: datetime
    ended_at: datetime | None = None
    # "met" or "dropped".
    end: str | None = None


@dataclass(eq=False, kw_only=True)
class RadioChannel:
    """One line of the ICS 205."""

    id: int = field(init=False)
    incident_id: int
    name: str
    function: str | None = None
    assignment: str | None = None
    rx: str | None = None
    tx: str | None = None
    tone: str | None = None
    mode: str | None = None
    remarks: str | None = None


@dataclass(eq=False, kw_only=True)
class Minutes:
    """Of one sitting of a meeting: the ICS 231."""

    id: int = field(init=False)
    incident_id: int
    meeting: str
    held_at: datetime
    text: str
    attendees: str
    # The ids of the messages that track its actions.
    actions: list[str]
    by: str
    position: str | None
    at: datetime


@dataclass(eq=False, kw_only=True)
class Part:
    id: int = field(init=False)
    key: str
    label: str
    owner: str
    expected: bool = False
    # Its own deadline, in place of the plan's. It then needs an entry, whatever the record has.
    due: datetime | None = None
    # The record has what it needs.
    filled: bool = False
    restricted: bool = False
    text: str | None = None
    # The SHA-256 of each.
    files: list[str] = field(default_factory=list)
    by: str | None = None
    at: datetime | None = None
    carried: bool = False

    @property
    def entered(self) -> bool:
        return bool(self.text or self.files)

    @property
    def missing(self) -> bool:
        if self.due:
            return self.expected and (not self.entered or self.carried)
        return self.expected and not (self.entered or self.filled)


@dataclass(eq=False, kw_only=True)
class Version:
    """A plan as it was approved. Nothing in it changes."""

    id: int = field(init=False)
    incident_id: int
    plan: str
    number: int
    by: str
    at: datetime
    sheets: list[dict[str, Any]]
    # SHA-256 of what in it does not change by the minute.
    digest: str


class PlanStatus(StrEnum):
    DRAFT = "draft"
    RETURNED = "returned"
    APPROVED = "approved"
    # Its period ended, or it was called off, with no approval.
    LAPSED = "lapsed"


@dataclass(eq=False, kw_only=True)
class Plan(Item, Approvable):
    PREFIX = "IAP"
    NOUN = "plan"

    start: datetime
    end: datetime
    title: str
    parts: list[Part]
    status: PlanStatus = PlanStatus.DRAFT
    # The last that was approved, and so is in force.
    version: int = 0
    cycle: str | None = None
    deadline: datetime | None = None
    approve_by: datetime | None = None

    @property
    def wording(self) -> str:
        return self.title

    @property
    def holder(self) -> Holder:
        return self.awaiting or "psc"

    @property
    def confidants(self) -> list[Holder]:
        """Having started a plan gives no right to its restricted parts."""
        return []

    def part(self, key: str) -> Part | None:
        return next((each for each in self.parts if each.key == key), None)

    @property
    def keeps_to_cycle(self) -> bool:
        """A cycle's deadlines are for the first version."""
        return self.deadline is not None and not self.version

    def reopen(self, status: PlanStatus, due: datetime) -> None:
        """It is Planning's to submit again by `due`, unless its cycle allows longer."""
        self.status, self.finished_at = status, None
        if not self.keeps_to_cycle:
            self.approve_by = max(self.approve_by or due, due)

    def due_of(self, part: Part) -> datetime | None:
        return part.due or (None if self.version else self.deadline)

    def waits(self, timing: Timing) -> list[Wait]:
        if self.finished_at:
            return []
        waits = [
            Wait(part.label, self.created_at, due)
            for part in self.parts
            if part.missing and (due := self.due_of(part))
        ]
        if self.approve_by and self.keeps_to_cycle:
            return [*waits, Wait(APPROVAL, self.created_at, self.approve_by)]
        if self.approve_by and not self.awaiting:
            return [*waits, Wait(NEW_VERSION, self.created_at, self.approve_by)]
        return waits + self.approval_waits(timing)
