"""Reading and showing times and lengths of time."""

import re
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from bot.chat.refusal import BadValue, nearest

_HORIZON = timedelta(days=366)
_MINUTE = timedelta(minutes=1)
_DAYS = {"yesterday": -1, "today": 0, "tomorrow": 1}
_FORMS = 'Times look like 1400, 2pm, +45m or "tomorrow 0600".'

_LENGTH = re.compile(
    r"(?:(?P<days>\d{1,4})\s*d(?:ays?)?\s*)?"
    r"(?:(?P<hours>\d{1,4}(?:\.\d{1,2})?)\s*h(?:rs?|ours?)?\s*)?"
    r"(?:(?P<minutes>\d{1,5})\s*(?:m(?:ins?|inutes?)?|(?<=h\d\d)$)\s*)?"
    r"(?:(?P<seconds>\d{1,6})\s*s(?:ecs?|econds?)?)?",
    re.ASCII,
)
_CLOCK = re.compile(
    r"(?P<hour>\d{1,2})(?:(?::|\.(?=\d\d ?[ap]))?(?P<minute>\d\d))?(?::(?P<second>\d\d))?"
    r"\s*(?:(?P<half>[ap])\.?m\.?|(?P<utc>z|utc)|l|h|hrs|hours)?",
    re.ASCII,
)
_DATED = re.compile(r"(\d{4}-\d\d-\d\d)[t ]\s*(.+?)([+-]\d\d:?\d\d)?", re.ASCII)

# What needs no quotes after an option's key, though it holds spaces. A word that could as well
# begin the text, as in `due:1400 Tomorrow we move`, counts only where no text follows it.
_LAST = r"(?=[.,;]? *(?:$|[\n\0|]|[a-z]+:))"
_DAY = "(?:yesterday|today|tomorrow)"
_AMOUNT = r"[0-9.]{1,7}(?: ?(?:days?|hours?|hrs?|minutes?|mins?|seconds?|secs?)|[dhms])"
_LENGTH_PHRASE = rf"{_AMOUNT}(?: {_AMOUNT}{_LAST})?"
_CLOCK_PHRASE = (
    r"(?:(?:[1-9]|1[0-2]|0[1-9](?![0-9]))(?:[:.]?[0-9]{2})? ?[ap]\.?m\.?"
    r"|[0-9][0-9:]{2,7}(?: hrs| hours|z)?|noon|midnight)"
)
_TIME_PHRASE = (
    rf"{_DAY} (?:at )?{_CLOCK_PHRASE}|(?:[+-] ?|in |(?![0-9]{{3}})){_LENGTH_PHRASE}(?: ago)?"
    rf"|(?:[0-9]{{4}}-[0-9-]{{5}}(?:t| ))?{_CLOCK_PHRASE}(?: {_DAY}{_LAST})?"
)
LENGTH_PHRASE, TIME_PHRASE = (
    "(?i:{})".format(each.replace(" ", r"[^\S\n]")) for each in (_LENGTH_PHRASE, _TIME_PHRASE)
)


def _tidied(typed: str) -> str:
    return " ".join(typed.lower().split())


def read_length(typed: str) -> timedelta:
    """`45m`, `1h30m`, `2d`."""
    words = _tidied(typed).removeprefix("+")
    found = _LENGTH.fullmatch(words)
    if not found or not any(found.groups()):
        guess = f"{words}m" if words.isdecimal() else None
        raise BadValue(f"“{typed}” is not a length of time, such as 20m or 1h30m.", guess)
    length = timedelta(**{unit: float(n) for unit, n in found.groupdict().items() if n})
    if length > _HORIZON:
        raise BadValue(f"“{typed}” is more than a year.")
    return length


def read_time_of_day(typed: str) -> time:
    clock = _read_clock(_tidied(typed))
    if clock is None or clock[1]:
        why = f"“{typed}” is not a local time of day, such as 0600 or 6pm."
        raise BadValue(why, *_guess_clock(_tidied(typed)))
    return (datetime.min + clock[0]).time()  # noqa: DTZ901


def read_time(typed: str, now: datetime, zone: ZoneInfo, *, future: bool = True) -> datetime:
    """A bare time is its next occurrence if `future`, else its last. This minute counts as both."""
    moment = _read_moment(_tidied(typed), now, zone, future)
    if moment is None:
        raise BadValue(f"“{typed}” is not a time. {_FORMS}", *_guess(_tidied(typed), future))
    if abs(moment - now) > _HORIZON:
        raise BadValue(f"“{typed}” is more than a year away.")
    if future and moment <= now - _MINUTE:
        raise BadValue(f"{show_time(moment, now, zone)} has passed.")
    if not future and moment > now:
        raise BadValue(f"{show_time(moment, now, zone)} is still to come.")
    return moment


def time_of_day_in(typed: str) -> time | None:
    """The local time of day as typed, even if the clock skips it on that day."""
    words = " ".join(word for word in typed.lower().split() if word not in (*_DAYS, "at"))
    dated = _DATED.fullmatch(words)
    try:
        return None if dated and dated[3] else read_time_of_day(dated[2] if dated else words)
    except BadValue:
        return None


def _read_moment(words: str, now: datetime, zone: ZoneInfo, future: bool) -> datetime | None:
    if words == "now":
        return now
    words = re.sub(r"^(.+) ago$", r"-\1", re.sub(r"^in ", "+", words))
    if words.startswith(("+", "-")):
        try:
            length = read_length(words[1:])
        except BadValue:
            return None
        return now + length if words[0] == "+" else now - length
    if dated := _DATED.fullmatch(words):
        return _read_dated(dated[1], dated[2], dated[3], zone)
    day = next((word for word in words.split() if word in _DAYS), None)
    clock = _read_clock(words.replace(day, "", 1).strip().removeprefix("at ") if day else words)
    if clock is None:
        return None
    since_midnight, in_utc = clock
    reckoned_in = UTC if in_utc else zone
    if day:
        named_day = now.astimezone(reckoned_in).date() + timedelta(_DAYS[day])
        return _showings(named_day, since_midnight, reckoned_in)[0]
    if future:
        return next_showing(since_midnight, now.replace(second=0, microsecond=0), reckoned_in)
    return max(each for each in _around(now, since_midnight, reckoned_in) if each <= now)


def next_showing(since_midnight: timedelta, not_before: datetime, zone: tzinfo) -> datetime:
    """The first moment, from `not_before` on, at which the clock shows this time of day."""
    return min(each for each in _around(not_before, since_midnight, zone) if each >= not_before)


def _around(moment: datetime, since_midnight: timedelta, zone: tzinfo) -> list[datetime]:
    today = moment.astimezone(zone).date()
    days = (today + timedelta(offset) for offset in range(-2, 3))
    return [each for day in days for each in _showings(day, since_midnight, zone)]


def _read_dated(day: str, clock_words: str, offset: str | None, zone: ZoneInfo) -> datetime | None:
    clock = _read_clock(clock_words)
    if clock is None:
        return None
    try:
        stated = datetime.strptime(offset, "%z").tzinfo if offset else None
        return _showings(date.fromisoformat(day), clock[0], stated or (UTC if clock[1] else zone))[
            0
        ]
    except (ValueError, OverflowError):
        return None


def _read_clock(words: str) -> tuple[timedelta, bool] | None:
    """The time since midnight, and whether that is in UTC."""
    found = _CLOCK.fullmatch({"noon": "1200", "midnight": "2400"}.get(words, words))
    if not found or not (found["minute"] or found["half"]):
        return None
    hour, minute, second = (int(found[unit] or 0) for unit in ("hour", "minute", "second"))
    if found["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    since_midnight = timedelta(hours=hour, minutes=minute, seconds=second)
    if minute > 59 or second > 59 or since_midnight > timedelta(days=1):
        return None
    return since_midnight, bool(found["utc"])


def _showings(day: date, since_midnight: timedelta, zone: tzinfo) -> list[datetime]:
    """When the clock shows this: twice as it goes back, and an hour late where it skips it."""
    wall = datetime.combine(day, time(), zone) + since_midnight
    first, second = (wall.replace(fold=fold).astimezone(UTC) for fold in (0, 1))
    return [first, second] if second > first else [first]


def _guess_clock(words: str) -> list[str]:
    if re.fullmatch(r"[01]?[0-9]|2[0-3]", words):
        hour = int(words)
        return [f"{each:02}00" for each in ((hour, hour + 12) if 0 < hour < 12 else (hour,))]
    mended = re.sub(r"[.;, ]|h(?=\d\d$)", "", words).replace("o", "0")
    return [mended] if mended != words and _read_clock(mended) else []


def _guess(words: str, future: bool) -> list[str]:
    if re.fullmatch(r"[+-][0-9]{1,3}", words):
        return [f"{words}m"]
    guesses = _guess_clock(words)
    if words and _LENGTH.fullmatch(words):
        guesses.append(("+" if future else "-") + words.replace(" ", ""))
    day, _, clock = words.partition(" ")
    if (meant := nearest(day, _DAYS)) and (meant != day or not clock):
        guesses.append(f"{meant} {clock or 'HHMM'}")
    return guesses


@cache
def _zones() -> dict[str, str]:
    return {name.casefold(): name for name in sorted(available_timezones())}


def read_zone(typed: str) -> ZoneInfo:
    wanted = typed.strip().replace(" ", "_").casefold()
    if name := _zones().get(wanted):
        return ZoneInfo(name)
    cities = {name.rpartition("/")[2]: name for name in _zones().values() if "/" in name}
    city = nearest(wanted.rpartition("/")[2], cities)
    raise BadValue(
        f"“{typed}” is not a time zone, such as America/Denver.",
        nearest(wanted, _zones().values()) or (city and cities[city]),
    )


def show_time(moment: datetime, now: datetime | None, zone: ZoneInfo) -> str:
    """On the 24-hour clock, with the date unless it is the day of `now`."""
    local = moment.astimezone(zone)
    clock = f"{local:%H%M}"
    if local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset():
        clock += f" {local:%Z}"
    if now and local.date() == now.astimezone(zone).date():
        return clock
    return f"{local:%a} {local.day} {local:%b} {clock}"


def show_length(length: timedelta) -> str:
    """To the nearest minute: `10 minutes`, `1 hour`, `2 h 5 min`."""
    hours, minutes = divmod(round(length / _MINUTE), 60)
    if hours and minutes:
        return f"{hours} h {minutes} min"
    if not hours and not minutes:
        return "less than a minute"
    return counted(hours, "hour") if hours else counted(minutes, "minute")


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
