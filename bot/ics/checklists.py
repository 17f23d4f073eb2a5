"""What one person has ticked off on one job action sheet, and the handing over of a position."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

from bot.ics.items import Holder, Item, Wait
from bot.ics.people import Person
from bot.ics.timing import Timing

# In place of a position: the list that belongs to the incident itself.
CLOSE_OUT = "close out"


@dataclass(eq=False, kw_only=True)
class Checklist:
    id: int = field(init=False)
    incident_id: int
    position: str
    person: Person | None
    # When each was done, by its words: the sheet may be edited, and its numbers change.
    done: dict[str, str] = field(default_factory=dict)

    def tick(self, step: str, now: datetime) -> None:
        self.done = {**self.done, step: now.isoformat()}

    def untick(self, step: str) -> None:
        self.done = {words: at for words, at in self.done.items() if words != step}

    def done_at(self, step: str) -> datetime | None:
        return datetime.fromisoformat(self.done[step]) if step in self.done else None


class HandoverStatus(StrEnum):
    OFFERED = "offered"
    ACCEPTED = "accepted"
    CANCELLED = "cancelled"


@dataclass(eq=False, kw_only=True)
class Handover(Item):
    PREFIX = "HO"
    NOUN = "handover"

    position: str
    title: str
    outgoing: Person | None
    incoming: Person
    notes: str | None
    status: HandoverStatus = HandoverStatus.OFFERED
    remark: str | None = None

    @property
    def wording(self) -> str:
        return f"{self.title} to {self.incoming.name}"

    @property
    def holder(self) -> Holder:
        return self.incoming

    def waits(self, timing: Timing) -> list[Wait]:
        if self.status is not HandoverStatus.OFFERED:
            return []
        due = self.created_at + timing.handover_within
        return [
            Wait("acceptance", self.created_at, due, also_flag=(self.position,), in_person=True)
        ]
