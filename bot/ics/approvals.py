"""What everything that needs someone's approval shares."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import TypedDict

from bot.ics.items import Wait
from bot.ics.timing import Timing

APPROVAL = "approval"


class Signature(TypedDict):
    # The position whose approval it is, which may be below the signer's own.
    position: str
    by: str
    # ISO 8601.
    at: str


@dataclass(eq=False, kw_only=True)
class Approvable:
    """Mixed into an item."""

    # The position whose approval it now waits for, and since when.
    awaiting: str | None = None
    awaiting_since: datetime | None = None
    signatures: list[Signature] = field(default_factory=list)
    # Why it was denied or withdrawn.
    remark: str | None = None

    def sign(self, position: str, by: str, now: datetime) -> None:
        signature = Signature(position=position, by=by, at=now.isoformat())
        self.signatures = [*self.signatures, signature]
        self.awaiting = self.awaiting_since = None

    def approval_waits(self, timing: Timing) -> list[Wait]:
        since = self.awaiting_since
        return [Wait(APPROVAL, since, since + timing.approve_within)] if since else []

    def signature_of(self, position: str) -> Signature | None:
        return next((x for x in reversed(self.signatures) if x["position"] == position), None)
