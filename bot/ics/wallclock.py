"""Things that repeat by the clock on the wall, across changes of daylight saving time.

A *slot* is a reading of that clock: a naive datetime.
"""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo


def slot_of(moment: datetime, zone: ZoneInfo) -> datetime:
    return moment.astimezone(zone).replace(tzinfo=None, fold=0)


def instant(slot: datetime, zone: ZoneInfo) -> datetime:
    """A slot that the clock shows twice is its first showing; a skipped one is an hour later."""
    return slot.replace(tzinfo=zone, fold=0).astimezone(UTC)


def next_slot(first: datetime, every: timedelta, after: datetime, zone: ZoneInfo) -> datetime:
    """The earliest of `first` plus any whole number of `every` that falls after `after`."""
    # Start early enough to cover any shift of the clock.
    steps = (slot_of(after, zone) - timedelta(hours=3) - first) // every
    slot = first + steps * every
    while instant(slot, zone) <= after:
        slot += every
    return slot
