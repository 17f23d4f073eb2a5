"""An incident report from the field or the public."""

from dataclasses import dataclass
from enum import StrEnum

from bot.ics.items import Holder, Item, Wait
from bot.ics.positions import Section
from bot.ics.timing import Timing


class ReportStatus(StrEnum):
    OPEN = "open"
    TASKED = "tasked"
    CLOSED = "closed"


@dataclass(eq=False, kw_only=True)
class Report(Item):
    PREFIX = "R"
    NOUN = "report"

    text: str
    place: str | None = None
    relayed_for: str | None = None
    status: ReportStatus = ReportStatus.OPEN
    # The tasks raised for it, or why it was closed.
    outcome: str | None = None

    @property
    def wording(self) -> str:
        return self.text

    @property
    def holder(self) -> Holder:
        return Section.OPERATIONS.value

    def waits(self, timing: Timing) -> list[Wait]:
        if self.status is not ReportStatus.OPEN:
            return []
        return [Wait("action", self.created_at, self.created_at + timing.report_within)]
