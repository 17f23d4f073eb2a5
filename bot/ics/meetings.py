"""Meetings of the ICS 230."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import StrEnum
from zoneinfo import ZoneInfo

from bot.ics import wallclock
from bot.ics.items import Item
from bot.ics.people import Person

_CLASH_HORIZON = timedelta(days=7)


class MeetingStatus(StrEnum):
    SCHEDULED = "scheduled"
    PAST = "past"
    CANCELLED = "cancelled"


@dataclass(eq=False, kw_only=True)
class Meeting(Item):
    """One meeting, or a series of which `at` is the next occurrence."""

    PREFIX = "MTG"
    NOUN = "meeting"

    title: str
    at: datetime
    # Where the series has this occurrence on the wall clock. It stays when only `at` is moved.
    slot: datetime
    every: timedelta | None
    length: timedelta
    remind: timedelta | None
    place: str | None
    positions: list[str]
    guests: list[Person]
    status: MeetingStatus = MeetingStatus.SCHEDULED
    # The time at which attendees last heard that it is about to start.
    reminded_of: datetime | None = None
    last_held_at: datetime | None = None
    # In a planning cycle: which of its meetings this is, and the start of the period planned.
    step: str | None = None
    plans_for: datetime | None = None
    agenda: list[str] = field(default_factory=list)
    # What each position must bring or produce.
    owed: dict[str, str] = field(default_factory=dict)

    @property
    def wording(self) -> str:
        return self.title

    @property
    def reminder_due(self) -> datetime | None:
        if self.remind is None or self.reminded_of == self.at:
            return None
        return self.at - self.remind

    def following(self, zone: ZoneInfo) -> datetime | None:
        """When the series meets after this occurrence."""
        slot = self._slot_after(self.at, zone)
        return wallclock.instant(slot, zone) if slot else None

    def advance(self, now: datetime, zone: ZoneInfo) -> bool:
        """Go on to the series' first occurrence after this one and after now, if it repeats."""
        slot = self._slot_after(max(now, self.at), zone)
        if slot:
            self.slot, self.at = slot, wallclock.instant(slot, zone)
        return slot is not None

    def occurrences(self, until: datetime, zone: ZoneInfo) -> Iterator[datetime]:
        at = self.at
        while at <= until:
            yield at
            slot = self._slot_after(at, zone)
            if slot is None:
                return
            at = wallclock.instant(slot, zone)

    def overlap(self, other: "Meeting", zone: ZoneInfo) -> datetime | None:
        """When the other meeting starts, on the first occasion on which the two overlap."""
        until = max(self.at, other.at) + _CLASH_HORIZON
        ours = list(self.occurrences(until, zone))
        for theirs in other.occurrences(until, zone):
            if any(at < theirs + other.length and theirs < at + self.length for at in ours):
                return theirs
        return None

    def _slot_after(self, moment: datetime, zone: ZoneInfo) -> datetime | None:
        if self.every is None:
            return None
        after = max(moment, wallclock.instant(self.slot, zone))
        return wallclock.next_slot(self.slot, self.every, after, zone)
