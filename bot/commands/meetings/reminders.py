"""The reminder before a meeting, and what happens when its time comes."""

from datetime import timedelta

from bot.chat.text import Text, lines, sentences, text
from bot.chat.times import show_length
from bot.clerk.clerk import Clerk
from bot.clerk.registry import on_timer
from bot.clerk.tracking import Watch, watches
from bot.commands.meetings.schedule import SCHEDULE, agenda, attendees
from bot.commands.phrases import named
from bot.commands.references import find_item
from bot.ics import logged
from bot.ics.meetings import Meeting, MeetingStatus
from bot.ics.positions import Section
from storage.bookkeeping import Timer

# For this long after its start, a reminder can still say "now".
_GRACE = timedelta(minutes=1)


@watches.register
def _watches(meeting: Meeting, clerk: Clerk) -> list[Watch]:
    if meeting.status is not MeetingStatus.SCHEDULED:
        return []
    return [Watch("meeting", meeting.at, meeting.reminder_due or meeting.at)]


def starts(clerk: Clerk, meeting: Meeting) -> str:
    left = meeting.at - clerk.now
    when = f"in {show_length(left)}" if left > timedelta() else "now"
    place = f" Place: {meeting.place}." if meeting.place else ""
    return f"starts {when}, at {clerk.when(meeting.at)}.{place}"


@on_timer("meeting")
def _remind_or_begin(clerk: Clerk, timer: Timer) -> None:
    meeting = find_item(clerk, timer.subject)
    assert isinstance(meeting, Meeting)
    if meeting.reminder_due and clerk.now < meeting.at + _GRACE:
        meeting.reminded_of = meeting.at
        line = lines(
            text("📅 ", named(meeting), f" {starts(clerk, meeting)}"), agenda(clerk, meeting)
        )
        people = attendees(clerk, meeting)
        clerk.tell.alarm(Section.PLANNING, line, "reminder", heading="Meetings", alert=people)
    if clerk.now < meeting.at:
        timer.fire_at = meeting.at
    else:
        _pass(clerk, meeting)


def _pass(clerk: Clerk, meeting: Meeting) -> None:
    passed = list(meeting.occurrences(clerk.now, clerk.incident.zone))
    unannounced = [at for at in passed if at != meeting.reminded_of and at + _GRACE <= clerk.now]
    meeting.last_held_at, began = passed[-1], clerk.when(passed[-1])
    clerk.log(logged.MEETING_DUE(ref=meeting.ref, when=began, title=meeting.title), meeting)
    clerk.touch(SCHEDULE)
    repeats = meeting.advance(clerk.now, clerk.incident.zone)
    if not repeats:
        meeting.status, meeting.finished_at = MeetingStatus.PAST, clerk.now
    if unannounced and meeting.remind is not None:
        line: Text = sentences(
            text("📅 ", named(meeting), f" at {clerk.when(unannounced[-1])} passed"),
            "while I was down, and nobody was reminded.",
            f"The next is at {clerk.when(meeting.at)}." if repeats else None,
        )
        keeper = clerk.staff.alerted("sitl")
        clerk.tell.alarm(
            Section.PLANNING, line, "missed-meeting", heading="Missed meetings", alert=keeper
        )
