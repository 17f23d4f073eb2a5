"""The time of an inject, as people write it: counted from the start, or a time of day."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from bot.chat.refusal import BadValue
from bot.chat.times import read_length, read_time_of_day

_START = re.compile(r"(?:t|h|startex|start)?\s*\+\s*|(?=(?:startex|start)$)\w+")
_NUMBER = re.compile(r"\d{1,5}(?:[.,]\d{1,2})?", re.ASCII)
_SPAN = re.compile(r"(?:(\d{1,3}) days?, )?(\d{1,3}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", re.ASCII)
_DATE = re.compile(r"(\d{1,4})[-/.](\d{1,2})[-/.](\d{1,4})(?:[t ,]+|$)", re.ASCII)
_FORMS = "Write +10m or 0:10 for so long after the start, or 0910 for a time of day."


@dataclass(frozen=True)
class Written:
    after: timedelta
    by_clock: bool = False
    day: date | None = None


class TimeColumn:
    """Whether `0:10` and `130` count from the start depends on the heading and the other cells."""

    def __init__(self, heading: str, cells: list[str]) -> None:
        heading, values = heading.lower(), [each.lower() for each in cells if each]
        self._unit = next(
            (x for x in ("hours", "seconds") if re.search(rf"\b{x[:3]}\w*\b", heading)), "minutes"
        )
        self._minutes_first = "mm:ss" in heading and "h:mm" not in heading
        bare = [each for each in values if _NUMBER.fullmatch(each)]
        self._bare_are_lengths = any(len(x) < 3 or not x.isdecimal() for x in bare)
        named = re.search(r"offset|elapsed|\bmin|after|delay|\+", heading) and " or " not in heading
        first_unsigned = next((each for each in values if not _START.match(each)), "")
        from_nought = re.fullmatch(r"0?0:\d\d(:\d\d)?|00\d\d", first_unsigned)
        self._from_start = bool(named or from_nought)

    def read(self, cell: str) -> Written:
        words = cell.lower()
        try:
            if dated := _DATE.match(words):
                return Written(_time_of_day(words[dated.end() :]), True, read_day(words))
            if start := _START.match(words):
                return Written(self._length(words[start.end() :] or "0"))
            is_length = self._bare_are_lengths and _NUMBER.fullmatch(words)
            if is_length or (self._from_start and not re.search(r"[ap]\.?m", words)):
                return Written(self._length(words))
            with suppress(BadValue):
                return Written(_time_of_day(words), True)
            return Written(read_length(words))
        except _UnclearDate:
            raise
        except BadValue:
            raise BadValue(f"“{cell[:40]}” is not a time. {_FORMS}") from None

    def _length(self, words: str) -> timedelta:
        if re.fullmatch(r"0\d[0-5]\d", words):
            words = f"{words[:2]}:{words[2:]}"
        if _NUMBER.fullmatch(words):
            return timedelta(**{self._unit: float(words.replace(",", "."))})
        if span := _SPAN.fullmatch(words):
            days, hours, minutes, seconds = (float(each or 0) for each in span.groups())
            if self._minutes_first and span[4] is None:
                return timedelta(minutes=hours, seconds=minutes)
            return timedelta(days=days, hours=hours, minutes=minutes, seconds=round(seconds))
        return read_length(words)


class _UnclearDate(BadValue):
    pass


def _time_of_day(words: str) -> timedelta:
    time = read_time_of_day(re.sub(r"(?<=:\d\d)\.\d+$", "", words))
    return timedelta(hours=time.hour, minutes=time.minute, seconds=time.second)


def read_day(words: str) -> date:
    found, days = _DATE.match(words.lower()), set()
    for shape in ("%Y %m %d", "%m %d %Y", "%d %m %Y", "%m %d %y", "%d %m %y") if found else ():
        with suppress(ValueError):
            days.add(datetime.strptime(" ".join(found.groups() if found else ()), shape).date())  # noqa: DTZ007
    if len(days) != 1:
        fault = "could be either of two days" if days else "has no date that I can read"
        raise _UnclearDate(f"“{words[:40]}” {fault}. Write it as 2027-04-12, or leave dates out.")
    return days.pop()
