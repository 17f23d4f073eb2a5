"""Reads a drill script: lines of a time, a person, a place and what they type."""

import re
import unicodedata
from dataclasses import dataclass, replace
from datetime import UTC, datetime, time, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from bot.adapters.local.chat import is_place
from bot.adapters.local.files import attached
from bot.chat.events import File
from bot.chat.refusal import BadValue
from bot.chat.times import next_showing, read_zone
from bot.files import BadFile, read_text

_MOST_BYTES = 50 * 2**20
_LONGEST = timedelta(days=366)
_CLOCK = re.compile(r"([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?", re.ASCII)


@dataclass(frozen=True)
class Step:
    at: datetime
    # Without a person, the clock just runs.
    person: str = ""
    place: str = ""
    typed: str = ""
    files: tuple[File, ...] = ()


@dataclass(frozen=True)
class Drill:
    zone: ZoneInfo
    steps: list[Step]


def read_drill(
    path: Path,
    zone: ZoneInfo,
    resuming: datetime | None,
    today: datetime,
    most_file_bytes: int = 25 * 2**20,
) -> Drill:
    """A first line without a date is the next such time after `resuming`, or else is today."""
    steps: list[Step] = []
    first_zone = None
    for number, line in enumerate(read_text(path, _MOST_BYTES).split("\n"), start=1):
        words = unicodedata.normalize("NFC", line).split(maxsplit=3)
        if not words or words[0].startswith("#"):
            continue
        try:
            if words[0].lower() == "zone":
                zone = read_zone(" ".join(words[1:]).partition("#")[0])
                first_zone = first_zone or zone
                continue
            midnight = datetime.combine(today.astimezone(zone).date(), time(), zone)
            steps.append(_step(words, zone, steps[-1].at if steps else resuming or midnight))
            typed, files = attached(steps[-1].typed, path.parent, most_file_bytes, confined=True)
            steps[-1] = replace(steps[-1], typed=typed, files=files)
            if len(steps) > 1 and steps[-1].at < steps[-2].at:
                raise BadValue(f"{words[0]} is earlier than the line above.")
            if steps[-1].at - steps[0].at > _LONGEST:
                raise BadValue("a drill can last a year at most.")
        except BadValue as bad:
            raise BadFile(f"{path}, line {number}: {bad.with_advice()}") from None
    if not steps:
        raise BadFile(f"{path} has no lines to play.")
    return Drill(first_zone or zone, steps)


def _step(words: list[str], zone: ZoneInfo, previous: datetime) -> Step:
    at = _moment(words[0], zone, previous)
    if len(words) == 1 or words[1] == "#":
        return Step(at)
    if len(words) < 4 or not is_place(words[2]):
        raise BadValue("expected a time, a person, a place (#channel, #channel/ID or dm) and text.")
    return Step(at, words[1], words[2], words[3].strip().replace("\\n", "\n"))


def _moment(word: str, zone: ZoneInfo, previous: datetime) -> datetime:
    if clock := _CLOCK.fullmatch(word):
        hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        return next_showing(
            timedelta(hours=hours, minutes=minutes, seconds=seconds), previous, zone
        )
    try:
        if "T" not in word.upper():
            raise ValueError
        moment = datetime.fromisoformat(word.upper())
        if not 1970 < moment.year < 3000:
            raise ValueError
    except ValueError:
        raise BadValue(f"“{word[:40]}” is not a time such as 06:10 or 2027-04-12T06:10.") from None
    return (moment if moment.tzinfo else moment.replace(tzinfo=zone)).astimezone(UTC)
