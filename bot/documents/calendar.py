"""The ICS 230 as iCalendar."""

from datetime import UTC, datetime, timedelta

from icalendar import Alarm, Calendar, Event

from bot.documents.binder import Binder
from bot.documents.marks import with_mark
from bot.documents.portable import portable
from bot.documents.sittings import Sitting, attendance, coming_sittings, in_order, past_sittings
from bot.documents.wording import wording_of
from bot.ics.exercises import marked_name
from bot.ics.meetings import Meeting, MeetingStatus

# Calendar programs cannot repeat an event every 12 hours by the wall clock, so each sitting is an
# event of its own.
_REPEATS_AHEAD = timedelta(days=30)


def icalendar(binder: Binder) -> bytes:
    calendar = Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//icsbot//ICS 230//EN")
    calendar.add("x-wr-calname", portable(marked_name(binder.incident)))
    calendar.add("x-published-ttl", "PT15M")
    held, coming = past_sittings(binder), coming_sittings(binder, binder.now + _REPEATS_AHEAD)
    # So that a calendar which has them already strikes them out.
    off = [Sitting(x.at, x) for x in binder.file.items(Meeting, MeetingStatus.CANCELLED)]
    if binder.incident.closed_at:
        off, coming = off + coming, []
    called_off = set(off)
    for each in in_order([*held, *coming, *off]):
        calendar.add_component(_event(binder, each, each in called_off))
    return bytes(calendar.to_ical())


def _event(binder: Binder, sitting: Sitting, cancelled: bool) -> Event:
    meeting, at = sitting.meeting, sitting.at.astimezone(UTC)
    words, event = wording_of(meeting), Event()
    name = marked_name(binder.incident)
    about = f"{words.text}\n{name}, {meeting.ref}\n{attendance(binder, meeting)}"
    # A phone's calendar shows nothing else.
    headline = with_mark(binder.mark(meeting.ref), portable(binder.read(words.headline)))
    event.add("uid", _uid(binder, meeting, at))
    # Every change to a meeting is an entry in the journal.
    event.add("sequence", len(binder.history(meeting)) + bool(binder.incident.closed_at))
    event.add("dtstamp", binder.now.astimezone(UTC))
    event.add("dtstart", at)
    event.add("dtend", at + meeting.length)
    event.add("summary", headline)
    event.add("description", portable(binder.read(about)))
    event.add("status", "CANCELLED" if cancelled else "CONFIRMED")
    if words.place:
        event.add("location", portable(binder.read(words.place)))
    if meeting.remind and not cancelled:
        alarm = Alarm()
        alarm.add("action", "DISPLAY")
        alarm.add("description", headline)
        alarm.add("trigger", -meeting.remind)
        event.add_component(alarm)
    return event


def _uid(binder: Binder, meeting: Meeting, at: datetime) -> str:
    """A single meeting keeps its id when it is moved."""
    incident, which = binder.incident, f"-{at:%Y%m%dT%H%M}" if meeting.every else ""
    return f"{meeting.ref}{which}-{incident.id}-{incident.opened_at.timestamp():.0f}@icsbot"
