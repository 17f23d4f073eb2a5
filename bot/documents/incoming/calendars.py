"""Reads an iCalendar file from Outlook, Google or another program into its occurrences."""

import re
import time
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

import recurring_ical_events  # type: ignore[import-untyped]
from icalendar import Calendar

from bot.decoding import one_line
from bot.files import BadFile
from bot.ics.items import shorten

# How far a series that never ends is followed, and how far one that does.
ENDLESS_AHEAD, _AHEAD = timedelta(days=30), timedelta(days=366)
MOST_MEETINGS = 500

_MOST_EVENTS = 2000
# Of the processor's time, since commands wait meanwhile.
_MOST_SECONDS = 3
# Before a folded line, a space is part of the text.
_TRAILING = re.compile(r"(?<![ \t])[ \t]+(?=\n[^ \t])")
_EPOCH = datetime(1990, 1, 1, tzinfo=UTC)
_USUAL_LENGTH = timedelta(minutes=30)
_TIMES = ("DTSTART", "DTEND", "DURATION", "RRULE", "RDATE", "EXDATE", "RECURRENCE-ID")
_PLAIN_RULE = {"FREQ", "INTERVAL", "COUNT", "UNTIL", "WKST"}
# With more than these, a rule that nothing satisfies is searched for thousands of years.
_PARTS_OF = {
    "HOURLY": _PLAIN_RULE,
    "DAILY": _PLAIN_RULE | {"BYDAY", "BYHOUR", "BYMINUTE", "BYMONTH"},
    "WEEKLY": _PLAIN_RULE | {"BYDAY", "BYHOUR", "BYMINUTE", "BYMONTH"},
    "MONTHLY": _PLAIN_RULE | {"BYDAY", "BYMONTHDAY", "BYMONTH", "BYSETPOS"},
    "YEARLY": _PLAIN_RULE | {"BYDAY", "BYMONTHDAY", "BYMONTH", "BYSETPOS"},
}


@dataclass(frozen=True)
class Occurrence:
    uid: str
    # Which of its event's it is, even after it has been moved. Empty for the only one.
    key: str
    title: str
    place: str | None
    at: datetime
    length: timedelta
    # It stands for a series that meets at this time of day for good.
    daily: bool = False


@dataclass
class Agenda:
    uids: set[str]
    recurring: int = 0
    all_day: int = 0
    # Series that were followed only `ENDLESS_AHEAD`.
    cut: int = 0
    # Events that were over before the incident was opened.
    earlier: int = 0
    occurrences: list[Occurrence] = field(default_factory=list)


def read_calendar(text: str, zone: ZoneInfo, opened: datetime, now: datetime) -> Agenda:
    """Events from before the incident are left out, unless the calendar has no others."""
    calendar = _parsed(text)
    series: dict[str, list[Any]] = {}
    for number, event in enumerate(calendar.walk("VEVENT"), start=1):
        _check(event, number)
        if "UID" not in event:
            event.add("UID", f"{event.get('SUMMARY')} {event['DTSTART'].to_ical().decode()}")
        series.setdefault(str(event["UID"])[:300], []).append(event)
    if not series:
        raise BadFile("the calendar has no events.")
    agenda = _agenda(calendar, series, zone, opened, now)
    if agenda.earlier and not agenda.occurrences:
        return _agenda(calendar, series, zone, _EPOCH, now)
    return agenda


def _parsed(text: str) -> Any:
    if text.upper().count("BEGIN:VEVENT") > _MOST_EVENTS:
        raise BadFile(f"it has more than {_MOST_EVENTS:,} events. Export a shorter span of dates.")
    if not text.rstrip().upper().endswith("END:VCALENDAR"):
        raise BadFile("it does not end with END:VCALENDAR, so it is cut short.")
    try:
        # Bytes, since a string could be taken for the name of a file.
        calendars = Calendar.from_ical(_TRAILING.sub("", text).strip().encode(), multiple=True)
    except Exception as error:
        raise BadFile(f"it is not a sound calendar: {shorten(str(error), 160)}") from None
    for other in calendars[1:]:
        calendars[0].subcomponents += other.subcomponents
    if not calendars:
        raise BadFile("it is not a sound calendar: a BEGIN has no END.")
    return calendars[0]


def _check(event: Any, number: int) -> None:
    where = f"event {number}, “{shorten(str(event.get('SUMMARY', '')), 40)}”,"
    for name, _ in event.errors:
        if name is None or name.upper() in _TIMES:
            raise BadFile(f"{where} has a {name or 'line'} that cannot be read.")
    start = event.get("DTSTART")
    if not isinstance(getattr(start, "dt", None), date):
        raise BadFile(f"{where} needs one DTSTART.")
    if "TZID" in start.params and isinstance(start.dt, datetime) and start.dt.tzinfo is None:
        raise BadFile(f"{where} is in the unknown time zone “{start.params['TZID'][:60]}”.")
    if start.dt.year < _EPOCH.year and isinstance(start.dt, datetime):
        raise BadFile(f"{where} starts in {start.dt.year}.")
    for rule in _rules(event):
        too_many = len(rule.get("BYHOUR", [0])) * len(rule.get("BYMINUTE", [0])) > 24
        allowed = _PARTS_OF.get(str(rule.get("FREQ", [""])[0]).upper())
        if allowed is None or set(rule) - allowed or too_many or rule.get("INTERVAL", [1])[0] < 1:
            words = shorten(rule.to_ical().decode())
            raise BadFile(f"{where} repeats by a rule that no meeting follows: {words}.")


def _rules(event: Any) -> list[Any]:
    rules = event.get("RRULE", [])
    return rules if isinstance(rules, list) else [rules]


def _agenda(
    calendar: Any, series: dict[str, list[Any]], zone: ZoneInfo, since: datetime, now: datetime
) -> Agenda:
    agenda, deadline = Agenda(set(series)), time.thread_time() + _MOST_SECONDS
    for uid, events in series.items():
        if time.thread_time() > deadline:
            raise BadFile("its series take too long to work out. Export a shorter span of dates.")
        rules = [rule for event in events for rule in _rules(event)]
        repeats = bool(rules) or any("RDATE" in x or "RECURRENCE-ID" in x for x in events)
        agenda.recurring += repeats
        if not any(isinstance(event["DTSTART"].dt, datetime) for event in events):
            agenda.all_day += 1
            continue
        if str(calendar.get("METHOD", "")).upper() == "CANCEL":
            continue
        endless = any("COUNT" not in rule and "UNTIL" not in rule for rule in rules)
        begins = max(now, min(_instant(event["DTSTART"].dt, zone) for event in events))
        span = (now, begins + ENDLESS_AHEAD) if endless else (since, begins + _AHEAD)
        found = _occurrences(calendar, uid, events, span, zone, repeats)
        if endless and found and _is_plainly_daily(events, found, zone):
            found = [replace(found[0], key="", daily=True)]
        else:
            agenda.cut += endless
        agenda.earlier += not found and _instant(events[0]["DTSTART"].dt, zone) < since
        agenda.occurrences += found
        if len(agenda.occurrences) > MOST_MEETINGS:
            raise BadFile(f"it has more than {MOST_MEETINGS} meetings. Export a shorter span.")
    agenda.occurrences.sort(key=lambda each: each.at)
    return agenda


def _instant(moment: date, zone: ZoneInfo) -> datetime:
    """A time without a zone is the incident's."""
    if not isinstance(moment, datetime):
        return datetime(moment.year, moment.month, moment.day, tzinfo=zone).astimezone(UTC)
    return moment.replace(tzinfo=moment.tzinfo or zone).astimezone(UTC)


def _occurrences(
    calendar: Any,
    uid: str,
    events: list[Any],
    span: tuple[datetime, datetime],
    zone: ZoneInfo,
    repeats: bool,
) -> list[Occurrence]:
    alone = Calendar(calendar)
    alone.subcomponents = events
    try:
        start, end = (each.astimezone(zone) for each in span)
        found = recurring_ical_events.of(alone).between(start, end)
        timed = [each for each in found if isinstance(each["DTSTART"].dt, datetime)]
        held = [each for each in timed if str(each.get("STATUS", "")).upper() != "CANCELLED"]
        occurrences = (_occurrence(uid, each, zone, repeats) for each in held)
        return sorted((x for x in occurrences if x.at >= span[0]), key=lambda each: each.at)
    # The library raises whatever its rules' engine does.
    except Exception as error:
        title = shorten(str(events[0].get("SUMMARY", "")), 40)
        raise BadFile(f"the times of “{title}” are wrong: {shorten(str(error), 160)}") from None


def _occurrence(uid: str, event: Any, zone: ZoneInfo, repeats: bool) -> Occurrence:
    at = _instant(event["DTSTART"].dt, zone)
    first_set_for = _instant(event.get("RECURRENCE-ID", event["DTSTART"]).dt, zone)
    return Occurrence(
        uid=uid,
        key=first_set_for.isoformat() if repeats else "",
        title=shorten(one_line(str(event.get("SUMMARY", ""))), 300) or "Meeting",
        place=shorten(one_line(str(event.get("LOCATION", ""))), 200) or None,
        at=at,
        length=min(_instant(event["DTEND"].dt, zone) - at, _AHEAD) or _USUAL_LENGTH,
    )


def _is_plainly_daily(events: list[Any], found: list[Occurrence], zone: ZoneInfo) -> bool:
    """Every day, with no exception, by the incident's own clock."""
    event, rules = events[0], _rules(events[0])
    if events[1:] or rules[1:] or "EXDATE" in event or "RDATE" in event:
        return False
    start, rule = event["DTSTART"].dt, rules[0]
    days = (found[0].at + timedelta(weeks=week) for week in range(53))
    same_clock = all(
        x.astimezone(start.tzinfo or zone).utcoffset() == x.astimezone(zone).utcoffset()
        for x in days
    )
    plain = set(rule) <= _PLAIN_RULE and rule.get("INTERVAL", [1])[0] == 1
    return same_clock and plain and str(rule["FREQ"][0]).upper() == "DAILY"
