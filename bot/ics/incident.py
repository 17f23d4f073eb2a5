"""An incident and its operational periods."""

from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from enum import StrEnum
from zoneinfo import ZoneInfo

from bot.ics import wallclock
from bot.ics.positions import Unit


class Layout(StrEnum):
    CHANNELS = "channels"
    THREADS = "threads"


@dataclass(eq=False, kw_only=True)
class Incident:
    id: int = field(init=False)
    name: str
    tz: str
    layout: Layout
    period: timedelta
    period_start: time
    summary_time: time
    opened_at: datetime
    closed_at: datetime | None = None
    # Where the journal ends.
    journal_length: int = 0
    journal_hash: str = ""
    # The features that it has taken up. The others cost an everyday command no query.
    uses: list[str] = field(default_factory=list)
    # How Operations is split up. Kept here, since every command needs the chart.
    units: list[Unit] = field(default_factory=list)

    @property
    def ref(self) -> str:
        return "incident"

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.tz)

    def take_up(self, feature: str) -> None:
        if feature not in self.uses:
            self.uses = [*self.uses, feature]

    def period_at(self, moment: datetime) -> tuple[datetime, datetime]:
        """The start and end of the operational period, which follow the wall clock."""
        first = datetime.combine(self.opened_at.astimezone(self.zone).date(), self.period_start)
        end = wallclock.next_slot(first, self.period, moment, self.zone)
        return wallclock.instant(end - self.period, self.zone), wallclock.instant(end, self.zone)

    def next_summary(self, after: datetime) -> datetime:
        first = datetime.combine(after.astimezone(self.zone).date(), self.summary_time)
        slot = wallclock.next_slot(first, timedelta(days=1), after, self.zone)
        return wallclock.instant(slot, self.zone)
