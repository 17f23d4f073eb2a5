"""Opening an incident."""

import re
from dataclasses import replace
from datetime import time, timedelta
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue, Refusal
from bot.chat.text import Text, bold, hint, lines, text
from bot.chat.times import read_length, read_time_of_day, read_zone, show_length
from bot.clerk.registry import command
from bot.clerk.visit import Visit
from bot.commands.channels import open_sections
from bot.commands.exercises.controllers import make_exercise
from bot.commands.values import YES_OR_NO, ALayout, read_name
from bot.ics.incident import Incident, Layout
from bot.ics.staffing import Capacity, Seat

_PRACTICE = re.compile(r"(?i)\b(?:exercise|drill|tabletop|ttx)\b")
_NOT_AN_EXERCISE = (
    "⚠️ Nothing in it will be marked EXERCISE. For that, close it and open it again with "
    "exercise:yes."
)


def _read_incident_name(typed: str, context: Any) -> str:
    return read_name(typed.strip('"“”'))


def _read_period(typed: str, context: Any) -> timedelta:
    if typed.isdecimal():
        raise BadValue(f"“{typed}” needs its unit.", f"{typed}h")
    period = read_length(typed)
    if not timedelta(hours=1) <= period <= timedelta(days=7):
        raise BadValue("An operational period is from 1 hour to 7 days.", "12h")
    return period


_TimeOfDay = Annotated[time, Kind("HHMM", lambda typed, _: read_time_of_day(typed), telling=True)]


@command(
    "open",
    "open Ridge Fire tz:America/Denver period:12h start:0600 summary:0700",
    "open Small Search layout:threads",
    "open Spring Drill exercise:yes",
    who="Anyone but a guest",
    title="Open an incident",
    needs_incident=False,
)
def open_incident(
    visit: Visit,
    name: Annotated[str, Kind("TEXT", _read_incident_name, free_text=True)],
    *,
    tz: Annotated[ZoneInfo, Kind("ZONE", lambda typed, _: read_zone(typed), telling=True)]
    | None = None,
    period: Annotated[timedelta, Kind("LENGTH", _read_period, telling=True)] = timedelta(hours=12),
    start: _TimeOfDay = time(6),
    summary: _TimeOfDay = time(7),
    layout: ALayout = Layout.CHANNELS,
    exercise: Annotated[bool, replace(YES_OR_NO, telling=True)] = False,
) -> Text:
    """Open an incident, with you as Incident Commander. Each section gets a channel, or with
    layout:threads a thread in this channel. exercise:yes marks everything in it as an exercise."""
    visit.store.take_turn("opening")
    if any(
        each.name.casefold() == name.casefold() for each in visit.store.incidents(open_only=True)
    ):
        raise Refusal(f"{name} is already open. A second incident needs another name.")
    if visit.event.guest:
        raise Refusal("A guest holds no position unless assigned one, so cannot open an incident.")
    incident = Incident(
        name=name,
        tz=tz.key if tz else visit.policy.tz,
        layout=layout,
        period=period,
        period_start=start,
        summary_time=summary,
        opened_at=visit.now,
    )
    clerk = visit.enter(visit.store.add(incident))
    seat = Seat(
        incident_id=incident.id, position="ic", person=clerk.actor, capacity=Capacity.HOLDER
    )
    visit.store.add(seat)
    if exercise:
        make_exercise(clerk)
    clerk.log(f"Opened {name}{', as an exercise' if exercise else ''}")
    clerk.touch(incident)
    open_sections(clerk, threaded=layout is Layout.THREADS)
    return lines(
        text(bold(name), " is open, and you are the Incident Commander."),
        f"It is {clerk.when(clerk.now)} in {incident.tz}. Periods run {show_length(period)} "
        f"from {start:%H%M}; the summary is at {summary:%H%M}.",
        text("Next, fill the positions you have people for: ", hint("role psc @person")),
        text("Whoever will control it begins with ", hint("exercise")) if exercise else None,
        _NOT_AN_EXERCISE if not exercise and _PRACTICE.search(name) else None,
    )
