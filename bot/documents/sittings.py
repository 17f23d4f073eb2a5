"""Each time that a meeting was or will be held."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.chat.times import next_showing, show_time
from bot.documents.binder import Binder
from bot.ics import logged
from bot.ics.meetings import Meeting, MeetingStatus
from bot.ics.positions import COMMAND_AND_GENERAL_STAFF

_CLOCK = re.compile(r"(?P<hour>\d\d)(?P<minute>\d\d)")
_LONGEST_OUTAGE = timedelta(days=366)


@dataclass(frozen=True)
class Sitting:
    at: datetime
    meeting: Meeting


def in_order(sittings: list[Sitting]) -> list[Sitting]:
    return sorted(sittings, key=lambda each: (each.at, each.meeting.number))


def coming_sittings(binder: Binder, until: datetime) -> list[Sitting]:
    """The next of every meeting, however far off, and its repeats up to `until`."""
    return in_order(
        [
            Sitting(at, meeting)
            for meeting in binder.file.items(Meeting, MeetingStatus.SCHEDULED)
            for at in meeting.occurrences(max(until, meeting.at), binder.incident.zone)
            # Repeats that went by while the bot was off are not to come.
            if at == meeting.at or at >= binder.now
        ]
    )


def past_sittings(binder: Binder) -> list[Sitting]:
    meetings = binder.file.items(Meeting)
    return in_order([Sitting(at, each) for each in meetings for at in _held(binder, each)])


def _held(binder: Binder, meeting: Meeting) -> Iterator[datetime]:
    if meeting.last_held_at is None:
        return
    yield meeting.last_held_at
    if meeting.every is None:
        return
    # A series keeps only its last time. The journal has the others, as the bot showed them.
    zone = binder.incident.zone
    for line in binder.history(meeting):
        due = logged.MEETING_DUE.read(line.text)
        if due and (found := _CLOCK.search(due["when"])):
            clock = timedelta(hours=int(found["hour"]), minutes=int(found["minute"]))
            for hours in range(1, _LONGEST_OUTAGE // timedelta(hours=1)):
                at = next_showing(clock, line.at - timedelta(hours=hours), zone)
                if at <= line.at and show_time(at, line.at, zone) == due["when"]:
                    if at < meeting.last_held_at.replace(second=0, microsecond=0):
                        yield at
                    break


def attendance(binder: Binder, meeting: Meeting) -> str:
    desks = [binder.chart.label(code) for code in meeting.positions]
    if tuple(meeting.positions) == COMMAND_AND_GENERAL_STAFF:
        desks = ["Command and General Staff"]
    return ", ".join([*desks, *(guest.name for guest in meeting.guests)])
