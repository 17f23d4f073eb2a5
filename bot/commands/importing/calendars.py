"""A calendar's events go on the ICS 230. Imported again, it moves and cancels what has changed."""

from collections import Counter
from dataclasses import replace
from datetime import timedelta
from typing import TYPE_CHECKING

from bot.chat.text import Text, hint, lines, text
from bot.chat.times import counted
from bot.clerk.clerk import Clerk
from bot.clerk.importing import Arrival, importer
from bot.clerk.tracking import show_card
from bot.commands.meetings.booking import require_organiser
from bot.commands.meetings.schedule import SCHEDULE, attendees
from bot.commands.phrases import listing, named
from bot.documents.marks import without_mark
from bot.ics import wallclock
from bot.ics.exercises import is_exercise
from bot.ics.meetings import Meeting, MeetingStatus
from bot.ics.positions import COMMAND_AND_GENERAL_STAFF, Section
from storage.kinds.imports import CalendarLink

if TYPE_CHECKING:
    from bot.documents.incoming.calendars import Agenda, Occurrence

_MOST_SHOWN = 8


def _fits(file: Arrival) -> bool:
    return file.head[:15].upper() == b"BEGIN:VCALENDAR"


@importer("a calendar", fits=_fits, most_bytes=2**20)
def _enter(clerk: Clerk, file: Arrival) -> Text:
    from bot.documents.incoming.calendars import ENDLESS_AHEAD, read_calendar

    incident = clerk.incident
    agenda = read_calendar(file.text, incident.zone, incident.opened_at, clerk.now)
    if is_exercise(incident):
        # Going out again they are marked again.
        agenda.occurrences = [replace(x, title=without_mark(x.title)) for x in agenda.occurrences]
    added, changes, counts = _merge(clerk, agenda)
    if added or changes:
        clerk.touch(SCHEDULE)
        show_card(clerk, SCHEDULE, Section.PLANNING, "schedule")
    if changes:
        alert = clerk.others([x for meeting in changes for x in attendees(clerk, meeting)])
        news = listing("📅 Changed by a calendar", list(changes.values()), _MOST_SHOWN, "230")
        clerk.tell.post(Section.PLANNING, news, "meeting-moved", alert=alert)
    events = f"{counted(len(agenda.uids), 'event')}, {agenda.recurring} recurring"
    outcome = ", ".join(f"{count} {what}" for what, count in counts.items()) or "no meeting in it"
    return lines(
        f"Read a calendar of {events}: {outcome}.",
        listing("New meetings", [_line(clerk, x) for x in added], _MOST_SHOWN, "230"),
        f"Left out as all-day: {agenda.all_day}." if agenda.all_day else None,
        f"Left out as over before the incident: {agenda.earlier}." if agenda.earlier else None,
        text(
            f"Series without an end ({agenda.cut}) are entered for {ENDLESS_AHEAD.days} days. ",
            "For more, ",
            hint("import"),
            " the file again then.",
        )
        if agenda.cut
        else None,
    )


def _line(clerk: Clerk, meeting: Meeting) -> Text:
    when = f"{meeting.at.astimezone(clerk.incident.zone):%Y-%m-%d %H%M}"
    state = ", daily" if meeting.every else ", past" if meeting.finished_at else ""
    return text(named(meeting), f" {when}{state}")


def _merge(
    clerk: Clerk, agenda: "Agenda"
) -> tuple[list[Meeting], dict[Meeting, Text], Counter[str]]:
    meetings = clerk.file.items(Meeting)
    links = {(x.uid, x.occurrence): x.meeting for x in clerk.file.all(CalendarLink)}
    unseen = {key: meeting for key, meeting in links.items() if key[0] in agenda.uids}
    # What was typed in, or came from this incident's own calendar.
    typed = [each for each in meetings if each not in links.values()]
    added, changes, counts = [], {}, Counter[str]()
    for each in agenda.occurrences:
        meeting = links.get((each.uid, each.key))
        unseen.pop((each.uid, each.key), None)
        if meeting and _has_changed(clerk, meeting, each):
            changes[meeting] = _move(clerk, meeting, each)
            counts["changed"] += 1
        elif meeting or any(_is_sitting(clerk, x, each) for x in typed):
            counts["already on the 230"] += 1
        else:
            added.append(_add(clerk, each))
            links[each.uid, each.key] = added[-1]
            counts["added"] += 1
    for meeting in unseen.values():
        if meeting.status is MeetingStatus.SCHEDULED and meeting.at >= clerk.now:
            changes[meeting] = _cancel(clerk, meeting)
            counts["cancelled"] += 1
    return added, changes, counts


def _is_sitting(clerk: Clerk, meeting: Meeting, found: "Occurrence") -> bool:
    if meeting.headline.casefold() != found.title.casefold():
        return False
    return found.at in (meeting.last_held_at, *meeting.occurrences(found.at, clerk.incident.zone))


def _has_changed(clerk: Clerk, meeting: Meeting, found: "Occurrence") -> bool:
    """What was cancelled here stays so."""
    if meeting.status is MeetingStatus.CANCELLED or found.at < clerk.now:
        return False
    slot = wallclock.slot_of(found.at, clerk.incident.zone)
    moved = meeting.slot.time() != slot.time() if found.daily else meeting.at != found.at
    return moved or (meeting.title, meeting.place) != (found.title, found.place)


def _add(clerk: Clerk, found: "Occurrence") -> Meeting:
    meeting = Meeting(
        incident_id=clerk.incident.id,
        number=clerk.file.next_number(Meeting),
        author=clerk.actor,
        created_at=clerk.now,
        title=found.title,
        at=found.at,
        slot=wallclock.slot_of(found.at, clerk.incident.zone),
        every=timedelta(days=1) if found.daily else None,
        length=found.length,
        remind=clerk.timing.remind_before,
        place=found.place,
        positions=list(COMMAND_AND_GENERAL_STAFF),
        guests=[],
    )
    if found.at < clerk.now:
        meeting.status = MeetingStatus.PAST
        meeting.finished_at = meeting.last_held_at = found.at
    link = CalendarLink(
        incident_id=clerk.incident.id, uid=found.uid, occurrence=found.key, meeting=meeting
    )
    clerk.store.add(link)
    words = f"Added {meeting.ref} at {clerk.when(meeting.at)}, from a calendar: {meeting.title}"
    clerk.log(words, meeting)
    return meeting


def _move(clerk: Clerk, meeting: Meeting, found: "Occurrence") -> Text:
    require_organiser(clerk, meeting, "change")
    if meeting.at != found.at:
        meeting.reminded_of = None
    if meeting.status is MeetingStatus.PAST:
        meeting.status, meeting.finished_at, meeting.last_held_at = (
            MeetingStatus.SCHEDULED,
            None,
            None,
        )
    meeting.at, meeting.slot = found.at, wallclock.slot_of(found.at, clerk.incident.zone)
    meeting.title, meeting.place, meeting.length = found.title, found.place, found.length
    now_at = f"at {clerk.when(found.at)}" + (f", in {found.place}" if found.place else "")
    clerk.log(f"Changed {meeting.ref} from a calendar: {found.title}, {now_at}", meeting)
    return text(named(meeting), f" is now {now_at}.")


def _cancel(clerk: Clerk, meeting: Meeting) -> Text:
    require_organiser(clerk, meeting, "change")
    meeting.status, meeting.finished_at = MeetingStatus.CANCELLED, clerk.now
    clerk.log(f"Cancelled {meeting.ref} at {clerk.when(meeting.at)}, from a calendar", meeting)
    return text(named(meeting), f" at {clerk.when(meeting.at)} is cancelled.")
