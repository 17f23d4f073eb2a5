"""Adding, moving and cancelling meetings."""

import re
from collections.abc import Collection
from datetime import datetime, timedelta
from typing import Annotated, Any, Literal, NamedTuple

from bot.chat.declaration import Kind
from bot.chat.line import list_members
from bot.chat.refusal import BadValue, Refusal
from bot.chat.text import Text, facts, item_id, lines, sentences, text
from bot.chat.times import read_length, time_of_day_in
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.tracking import draw, show_card
from bot.commands.meetings.reminders import starts
from bot.commands.meetings.schedule import SCHEDULE, agenda, attendees, details, upcoming
from bot.commands.phrases import named, names
from bot.commands.references import AMeeting, people_called, read_addressee, read_person
from bot.commands.values import (
    TIME_HINT,
    Place,
    Prose,
    YesOrNo,
    length_or_off,
    one_of,
    read_future_time,
    take_time,
)
from bot.ics import wallclock
from bot.ics.meetings import Meeting, MeetingStatus
from bot.ics.people import Person
from bot.ics.positions import COMMAND_AND_GENERAL_STAFF, Section

_ORGANISER = "Whoever added it, or the Situation Unit Leader"
_SPAN = re.compile(r"([^-–+]+)[-–]([^-–]+)")
_LONGEST_SPAN = timedelta(hours=12)


class _Start(NamedTuple):
    at: datetime
    slot: datetime
    # If it was typed with its end.
    length: timedelta | None = None


def _read_start(typed: str, clerk: Clerk) -> _Start:
    if (span := _SPAN.fullmatch(typed)) and (end := time_of_day_in(span[2])) is not None:
        start = _read_start(span[1], clerk)
        length = (datetime.combine(start.slot.date(), end) - start.slot) % timedelta(days=1)
        if not timedelta() < length <= _LONGEST_SPAN:
            raise BadValue(f"“{typed}” does not end within 12 hours of its start.", span[1])
        return start._replace(length=length)
    at = read_future_time(typed, clerk)
    slot = wallclock.slot_of(at, clerk.incident.zone)
    # A daily 0230 stays 0230, even if its first day is the one on which clocks skip that hour.
    return _Start(at, datetime.combine(slot.date(), time_of_day_in(typed) or slot.time()))


def _read_attendees(typed: str, clerk: Clerk) -> list[str | Person]:
    def read(member: str) -> list[str | Person]:
        if member.lower() in ("staff", "all"):
            return list(COMMAND_AND_GENERAL_STAFF)
        if member.startswith("@") or (
            not clerk.chart.find(member) and people_called(clerk, member)
        ):
            return [read_person(member, clerk)]
        return [clerk.chart.desk(read_addressee(member, clerk)).code]

    everyone: list[str | Person] = []
    members = list_members(typed)
    for member in members:
        try:
            everyone += read(member)
        except BadValue as bad:
            mended = (
                ",".join(x if each == member else each for each in members) for x in bad.instead
            )
            raise BadValue(str(bad), *mended) from None
    return list(dict.fromkeys(everyone))


def _read_duration(typed: str, context: Any) -> timedelta:
    return max(read_length(typed), timedelta(minutes=1))


_Attendees = Annotated[
    list[str | Person],
    Kind(
        "psc,osc,@person",
        _read_attendees,
        is_list=True,
        hint="Positions or @names, with commas. Left empty: command and general staff",
    ),
]
_StartTime = Annotated[_Start, Kind("TIME", _read_start, take=take_time, hint=TIME_HINT)]


@command(
    "230 add",
    '230 add 1000 Tactics meeting with:psc,osc,@kim at:"Room 2"',
    "230 add tomorrow 0600 Operations briefing repeat:period remind:30m",
    title="New meeting (230)",
)
def add(
    clerk: Clerk,
    time: _StartTime,
    title: Prose,
    *,
    with_: _Attendees | None = None,
    at: Place | None = None,
    remind: Annotated[timedelta | Literal[False], length_or_off(timedelta())] | None = None,
    repeat: Annotated[str, one_of({"daily": "daily", "period": "period"})] | None = None,
    length: Annotated[
        timedelta, Kind("LENGTH", _read_duration, hint="30m unless said")
    ] = timedelta(minutes=30),
) -> Text:
    """Add a meeting. Its attendees, by default the command and general staff, are reminded
    beforehand. length: (30m unless said), or a time such as 1400-1500, is for finding
    clashes."""
    invited = with_ or list(COMMAND_AND_GENERAL_STAFF)
    remind = clerk.timing.remind_before if remind is None else remind
    meeting = Meeting(
        incident_id=clerk.incident.id,
        number=clerk.file.next_number(Meeting),
        author=clerk.actor,
        created_at=clerk.now,
        title=title,
        at=time.at,
        slot=time.slot,
        every={"daily": timedelta(days=1), "period": clerk.incident.period}.get(repeat or ""),
        length=time.length or length,
        remind=None if remind is False else remind,
        place=at,
        positions=[each for each in invited if isinstance(each, str)],
        guests=[each for each in invited if isinstance(each, Person)],
    )
    clerk.store.add(meeting)
    clerk.log(f"Added {meeting.ref} at {clerk.when(meeting.at)}: {title}", meeting)
    clerk.touch(SCHEDULE)
    show_card(clerk, SCHEDULE, Section.PLANNING, "schedule")
    for person in attendees(clerk, meeting):
        clerk.channels.invite(person, Section.PLANNING)
    return lines(
        facts(text(named(meeting), f" at {clerk.when(meeting.at)}"), details(meeting)),
        _reminder_note(clerk, meeting),
        *clashes(clerk, meeting),
    )


def _reminder_note(clerk: Clerk, meeting: Meeting) -> str:
    due = meeting.reminder_due
    if due is None:
        return "No reminder."
    return f"Reminder at {clerk.when(due)}." if due > clerk.now else "Attendees are being told now."


def clashes(clerk: Clerk, meeting: Meeting, ignoring: Collection[Meeting] = ()) -> list[Text]:
    ours, found = attendees(clerk, meeting), []
    for other in upcoming(clerk):
        both = [person for person in attendees(clerk, other) if person in ours]
        same_place = meeting.place and meeting.place.casefold() == (other.place or "").casefold()
        if other is meeting or other in ignoring or not (both or same_place):
            continue
        if at := meeting.overlap(other, clerk.incident.zone):
            why = f"for {names(both)}" if both else f"in {other.place}"
            which = item_id(meeting.ref) if ignoring else "It"
            found.append(
                text("⚠️ ", which, " clashes with ", named(other), f" at {clerk.when(at)}, {why}.")
            )
    return found


def require_organiser(clerk: Clerk, meeting: Meeting, act: str) -> None:
    if clerk.actor is not meeting.author:
        clerk.require("sitl", f"{act} {meeting.ref}", or_else=meeting.author.name)
    if meeting.status is MeetingStatus.CANCELLED:
        raise Refusal(f"{meeting.ref} is cancelled.")


def _announce(clerk: Clerk, meeting: Meeting, news: Text, event: str) -> None:
    clerk.touch(SCHEDULE)
    alert = clerk.others(attendees(clerk, meeting))
    clerk.tell.post(Section.PLANNING, text("📅 ", news), event, alert=alert)


@command("230 move", "230 move MTG-1 1430", "230 move MTG-1 1500 all:yes", who=_ORGANISER)
def move(clerk: Clerk, meeting: AMeeting, time: _StartTime, *, all: YesOrNo = False) -> Text:
    """Move a meeting and its reminder. Of a repeating one, the next; with all:yes, the series."""
    require_organiser(clerk, meeting, "move")
    following = meeting.following(clerk.incident.zone)
    if following and not all and time.at >= following:
        raise Refusal(
            f"{clerk.when(time.at)} is not before the next in the series, {clerk.when(following)}.",
            "Cancel this one, or move them all.",
            corrections=[f"{clerk.caller.event.text} all:yes"],
        )
    change = f"from {clerk.when(meeting.at)} to {clerk.when(time.at)}"
    if meeting.every:
        change += ", and so is the rest of the series" if all else ", this once"
    if meeting.status is MeetingStatus.PAST:
        meeting.last_held_at = None
    meeting.at, meeting.status, meeting.finished_at = time.at, MeetingStatus.SCHEDULED, None
    if all or not meeting.every:
        meeting.slot, meeting.length = time.slot, time.length or meeting.length
    clerk.log(f"Moved {meeting.ref} {change}", meeting)
    news = text(named(meeting), f" is moved {change}.")
    meeting.reminded_of = None
    if meeting.reminder_due and meeting.reminder_due <= clerk.now:
        # One message serves as both the news and the reminder.
        meeting.reminded_of = meeting.at
        _announce(
            clerk,
            meeting,
            lines(text(news, f" It {starts(clerk, meeting)}"), agenda(clerk, meeting)),
            "reminder",
        )
    else:
        _announce(clerk, meeting, news, "meeting-moved")
    return lines(news, *clashes(clerk, meeting))


@command("230 cancel", "230 cancel MTG-1", "230 cancel MTG-1 all:yes", who=_ORGANISER)
def cancel(
    clerk: Clerk, meeting: AMeeting, why: Prose | None = None, *, all: YesOrNo = False
) -> Text:
    """Cancel a meeting. Of a repeating one, the next; with all:yes, the series."""
    require_organiser(clerk, meeting, "cancel")
    if meeting.status is MeetingStatus.PAST:
        raise Refusal(f"{meeting.ref} has already begun.")
    which = "series" if meeting.every and all else f"at {clerk.when(meeting.at)}"
    goes_on = not all and meeting.advance(clerk.now, clerk.incident.zone)
    if not goes_on:
        meeting.status, meeting.finished_at = MeetingStatus.CANCELLED, clerk.now
    reason = f": {why}" if why else "."
    clerk.log(f"Cancelled {meeting.ref} {which}{reason}", meeting)
    news = sentences(
        text(named(meeting), f" {which} is cancelled{reason}"),
        f"The next is at {clerk.when(meeting.at)}." if goes_on else None,
    )
    _announce(clerk, meeting, news, "meeting-cancelled")
    return news


def call_off(clerk: Clerk, meeting: Meeting) -> None:
    """A meeting that its cycle no longer has."""
    meeting.status, meeting.finished_at = MeetingStatus.CANCELLED, clerk.now
    meeting.step = meeting.plans_for = None
    clerk.log(f"Cancelled {meeting.ref} at {clerk.when(meeting.at)}.", meeting)
    clerk.touch(SCHEDULE)


@command("230 list", "230", also=["230"])
def show_schedule(clerk: Clerk) -> Text:
    """Show today's meetings and those to come."""
    return draw(SCHEDULE, clerk, True)
