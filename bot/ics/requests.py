"""The ICS 213RR: a request goes to the section chief, to stock, to the IC and then to Supply."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from bot.ics.approvals import Approvable
from bot.ics.items import Holder, Item, Wait
from bot.ics.positions import CHIEFS, Section
from bot.ics.resources import ResourceKind
from bot.ics.timing import Timing


class RequestStatus(StrEnum):
    REQUESTED = "requested"
    APPROVED = "approved"
    DENIED = "denied"
    ORDERED = "ordered"
    FILLED = "filled"
    CANCELLED = "cancelled"


UNFILLED = (RequestStatus.REQUESTED, RequestStatus.APPROVED, RequestStatus.ORDERED)


@dataclass(eq=False, kw_only=True)
class Request(Item, Approvable):
    PREFIX = "RR"
    NOUN = "resource request"

    item: str
    detail: str | None = None
    quantity: int
    kind: ResourceKind | None = None
    priority: int
    place: str | None = None
    due: datetime | None = None
    section: Section
    from_position: str | None
    status: RequestStatus = RequestStatus.REQUESTED
    # Resources is looking for it in stock.
    at_stock: bool = False
    moved_at: datetime
    from_stock: int = 0
    delivered: int = 0
    # How many were ordered from outside, and what they cost in all, in hundredths.
    ordered: int = 0
    cost: int | None = None
    supplier: str | None = None
    eta: datetime | None = None
    placed_by: str | None = None
    placed_at: datetime | None = None

    @property
    def wording(self) -> str:
        return f"{self.quantity} {self.item}"

    @property
    def chief(self) -> str:
        return CHIEFS[self.section]

    @property
    def outstanding(self) -> int:
        return self.quantity - self.from_stock - self.delivered

    @property
    def holder(self) -> Holder:
        return self.awaiting or ("resl" if self.at_stock else "spul")

    @property
    def committed(self) -> int:
        """An order that was called off costs its share for what had come."""
        if not (self.cost and self.ordered):
            return 0
        if self.status is RequestStatus.CANCELLED:
            return self.cost * min(self.delivered, self.ordered) // self.ordered
        return self.cost

    def waits(self, timing: Timing) -> list[Wait]:
        if self.status not in UNFILLED:
            return []
        if self.status is RequestStatus.ORDERED and self.eta:
            return [Wait("delivery", self.moved_at, self.eta)]
        since = self.awaiting_since or self.moved_at
        due = since + timing.reply_within(self.priority)
        if self.due and self.due > since:
            due = min(due, self.due)
        if self.awaiting:
            # The name tells the chief's clock from the IC's.
            lacks = "approval" if self.status is RequestStatus.REQUESTED else "approval to order"
            return [Wait(lacks, since, due)]
        return [Wait("stock check" if self.at_stock else "order", since, due)]
