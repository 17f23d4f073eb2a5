"""What the incident says of itself: the figures of the ICS 209, and press releases."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

from bot.ics.approvals import Approvable
from bot.ics.items import Holder, Item, Wait
from bot.ics.timing import Timing

HEAD_COUNTS = {
    "affected": "People affected",
    "injured": "Injured or ill",
    "dead": "Dead",
    "missing": "Missing",
    "evacuated": "Evacuated",
    "sheltered": "Sheltered",
}
FIGURES = {
    "summary": "Situation",
    "location": "Location",
    "area": "Size or area",
    **HEAD_COUNTS,
    "facilities": "Facilities",
    "weather": "Weather",
    "outlook": "Outlook",
}
# Given when the incident is closed.
OUTCOME = "outcome"


@dataclass(eq=False, kw_only=True)
class Figure:
    """A later one of the same name replaces it."""

    id: int = field(init=False)
    incident_id: int
    name: str
    value: str
    by: str
    at: datetime


class PressStatus(StrEnum):
    DRAFT = "draft"
    RELEASED = "released"
    DENIED = "denied"
    CANCELLED = "cancelled"


@dataclass(eq=False, kw_only=True)
class PressRelease(Item, Approvable):
    PREFIX = "PR"
    NOUN = "press release"

    text: str
    status: PressStatus = PressStatus.DRAFT

    @property
    def wording(self) -> str:
        """A draft's words stay off the boards and out of the lists."""
        return self.text if self.status is PressStatus.RELEASED else "Draft press release"

    @property
    def holder(self) -> Holder:
        return "ic"

    def waits(self, timing: Timing) -> list[Wait]:
        return self.approval_waits(timing)
