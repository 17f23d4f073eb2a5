"""The ICS 213 General Message."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

from bot.ics.items import Holder, Item, Wait
from bot.ics.positions import Section
from bot.ics.timing import Timing


class MessageStatus(StrEnum):
    REVIEW = "review"
    RETURNED = "returned"
    PENDING = "pending"
    DELIVERED = "delivered"
    REPLIED = "replied"
    CLOSED = "closed"
    DUPLICATE = "duplicate"
    CANCELLED = "cancelled"


UNDELIVERED = (MessageStatus.REVIEW, MessageStatus.RETURNED)
ON_THE_CLOCK = (*UNDELIVERED, MessageStatus.PENDING)
UNFILED = (*ON_THE_CLOCK, MessageStatus.DELIVERED, MessageStatus.REPLIED)


@dataclass(eq=False, kw_only=True)
class Reply:
    id: int = field(init=False)
    text: str
    by: str
    position: str | None
    at: datetime


@dataclass(eq=False, kw_only=True)
class Message(Item):
    PREFIX = "M"
    NOUN = "message"

    to: str
    subject: str
    body: str | None
    priority: int
    status: MessageStatus
    from_section: Section
    from_position: str | None
    # The true sender, when the author only typed it in for them.
    relayed_for: str | None = None
    wants_reply: bool = True
    # Kept even when no reply is wanted, so that such a message cannot sit in review unnoticed.
    due: datetime
    due_set_at: datetime
    delivered_at: datetime | None = None
    acknowledged_at: datetime | None = None
    acknowledged_by: str | None = None
    # Why it was returned or cancelled, or what it duplicates.
    remark: str | None = None
    replies: list[Reply] = field(default_factory=list)

    @property
    def wording(self) -> str:
        return self.subject

    @property
    def sender(self) -> str:
        return self.relayed_for or self.author.name

    @property
    def holder(self) -> Holder:
        if self.status is MessageStatus.RETURNED:
            return self.author
        return "msgl" if self.status is MessageStatus.REVIEW else self.to

    @property
    def addressees(self) -> list[Holder]:
        return [self.to]

    @property
    def unacknowledged_since(self) -> datetime | None:
        in_hand = self.status in (MessageStatus.PENDING, MessageStatus.DELIVERED)
        urgent = self.priority == 1 and in_hand
        return self.delivered_at if urgent and not self.acknowledged_at else None

    def waits(self, timing: Timing) -> list[Wait]:
        if self.status not in ON_THE_CLOCK:
            return []
        return [Wait("reply" if self.wants_reply else "delivery", self.due_set_at, self.due)]

    def deliver(self, now: datetime) -> None:
        """Put it in the addressee's hands, who has yet to acknowledge it."""
        self.status = MessageStatus.PENDING if self.wants_reply else MessageStatus.DELIVERED
        self.delivered_at = now
        self.acknowledged_at = self.acknowledged_by = self.remark = None

    def answer(self, reply: Reply) -> None:
        self.replies.append(reply)
        self.status = MessageStatus.REPLIED

    def finish(self, status: MessageStatus, now: datetime, remark: str | None = None) -> None:
        self.status, self.finished_at, self.remark = status, now, remark
