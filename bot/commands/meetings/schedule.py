"""The schedule as one card in Planning, and how a meeting is described."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta
from itertools import groupby

from bot.chat.text import Text, bold, facts, hint, item_id, lines, text
from bot.chat.times import show_length, show_time
from bot.clerk.clerk import Clerk
from bot.clerk.registry import on_timer
from bot.clerk.tracking import Watch, draw, watches
from bot.commands.phrases import names
from bot.ics import wallclock
from bot.ics.items import shorten
from bot.ics.meetings import Meeting, MeetingStatus
from bot.ics.people import Person
from bot.ics.plans import Plan
from bot.ics.positions import COMMAND_AND_GENERAL_STAFF
from storage.bookkeeping import Timer

_MOST_ON_CARD = 12


@dataclass(frozen=True)
class Schedule:
    ref: str = "230"


SCHEDULE = Schedule()


def attendees(clerk: Clerk, meeting: Meeting) -> list[Person]:
    """Whoever has those desks now."""
    guests = [guest for guest in meeting.guests if guest.has_chat]
    heads = (
        x
        for unit in clerk.incident.units
        for x in clerk.staff.at_desk(unit["code"])
        if clerk.chart.desk(unit["code"]).like in meeting.positions
    )
    return list(dict.fromkeys([*clerk.staff.alerted(*meeting.positions), *heads, *guests]))


def agenda(clerk: Clerk, meeting: Meeting) -> Text:
    """With what each attendee owes, and near a plan's deadline the parts that it lacks."""
    owed: dict[str, list[str]] = {}
    for code, what in meeting.owed.items():
        owed.setdefault(names(clerk.staff.alerted(code)), []).append(what)
    plan = clerk.file.one(Plan, start=meeting.plans_for) if meeting.plans_for else None
    late = plan and not plan.finished_at and meeting.step in ("preparation", "approval")
    missing = [x for x in plan.parts if x.missing] if plan and late else []
    items = "; ".join(f"{n}. {item}" for n, item in enumerate(meeting.agenda, start=1))
    lacking = "; ".join(f"{x.label} ({names(clerk.staff.alerted(x.owner))})" for x in missing)
    return lines(
        items and f"Agenda: {items}",
        *(f"• {who} owes: {'; '.join(what)}" for who, what in owed.items()),
        lacking and f"Still missing from the plan: {lacking}",
    )


def _attendance(meeting: Meeting) -> str:
    if tuple(meeting.positions) == COMMAND_AND_GENERAL_STAFF and not meeting.guests:
        return "command and general staff"
    everyone = [*(code.upper() for code in meeting.positions), *(x.name for x in meeting.guests)]
    return ", ".join(everyone)


def details(meeting: Meeting, most: int = 10_000) -> Text:
    every = meeting.every
    repeats = every and ("daily" if every == timedelta(days=1) else f"every {show_length(every)}")
    place = meeting.place and shorten(meeting.place, most)
    return facts(place, shorten(_attendance(meeting), most), repeats or None)


def upcoming(clerk: Clerk) -> list[Meeting]:
    return sorted(clerk.file.items(Meeting, MeetingStatus.SCHEDULED), key=lambda each: each.at)


def meeting_line(clerk: Clerk, meeting: Meeting) -> Text:
    return facts(
        text(f"{clerk.when(meeting.at)} ", item_id(meeting.ref), f" {meeting.headline}"),
        meeting.place,
    )


@draw.register
def _draw_meeting(meeting: Meeting, clerk: Clerk, whole: bool = False) -> Text:
    when = show_time(meeting.at, None, clerk.incident.zone)
    return lines(
        facts(item_id(meeting.ref), when, meeting.status),
        meeting.title,
        details(meeting),
        agenda(clerk, meeting),
    )


def _midnight(clerk: Clerk, days_on: int) -> datetime:
    zone = clerk.incident.zone
    day = clerk.now.astimezone(zone).date() + timedelta(days_on)
    return wallclock.instant(datetime.combine(day, time()), zone)


def _rows(clerk: Clerk) -> list[tuple[datetime, Meeting]]:
    """All of today's, held or to come, and the next occurrence of every other."""
    today, tomorrow = _midnight(clerk, 0), _midnight(clerk, 1)
    coming, rows = upcoming(clerk), []
    for meeting in [*clerk.file.finished_since(Meeting, today), *coming]:
        if meeting.last_held_at and meeting.last_held_at >= today:
            rows.append((meeting.last_held_at, meeting))
    for meeting in coming:
        until = max(meeting.at, tomorrow - timedelta(seconds=1))
        rows += [(at, meeting) for at in meeting.occurrences(until, clerk.incident.zone)]
    return sorted(rows, key=lambda row: (row[0], row[1].number))


@draw.register
def _draw(schedule: Schedule, clerk: Clerk, whole: bool = False) -> Text:
    zone, rows = clerk.incident.zone, _rows(clerk)

    def is_held(row: tuple[datetime, Meeting]) -> bool:
        return row[0] == row[1].last_held_at

    def line(row: tuple[datetime, Meeting]) -> Text:
        at, meeting = row
        head = text(f"{show_time(at, at, zone)} ", item_id(meeting.ref), f" {meeting.headline}")
        return facts(head, "past" if is_held(row) else details(meeting, 10_000 if whole else 60))

    shown = rows
    if not whole and len(rows) > _MOST_ON_CARD:
        shown = [row for row in rows if not is_held(row)][:_MOST_ON_CARD]
    days = groupby(shown, key=lambda row: row[0].astimezone(zone).date())
    return lines(
        bold(f"📅 Meeting schedule (ICS 230) · {clerk.incident.name}"),
        *(lines(bold(f"{day:%a} {day.day} {day:%b}"), *map(line, today)) for day, today in days),
        None if rows else text("No meetings. Add one with ", hint("230 add TIME TITLE")),
        text(f"… and {len(rows) - len(shown)} more: ", hint("230")) if shown != rows else None,
    )


@watches.register
def _watches(schedule: Schedule, clerk: Clerk) -> list[Watch]:
    midnight = _midnight(clerk, 1)
    return [Watch("new-day", midnight, midnight)]


@on_timer("new-day")
def _turn_the_page(clerk: Clerk, timer: Timer) -> None:
    clerk.touch(SCHEDULE)
