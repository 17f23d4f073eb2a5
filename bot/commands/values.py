"""The kinds of plain value that commands take: text, names, numbers and times."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Annotated, Any

from bot.chat.declaration import Kind
from bot.chat.recognition import MOST_TEXT, too_long
from bot.chat.refusal import BadValue, nearest
from bot.chat.times import read_length, read_time
from bot.clerk.clerk import Clerk
from bot.ics.incident import Layout
from bot.ics.places import COORDINATES

_MOST_NAME = 80
_MOST_PHRASE = 200
_PRIORITIES = {"1": "1 Urgent", "2": "2 High", "3": "3 Routine", "4": "4 Low"}
TIME_HINT = "Such as 1400, 2pm, +45m or tomorrow 0600"
_PRIORITY_WORDS = {"urgent": "1", "emergency": "1", "high": "2", "routine": "3", "low": "4"}


def read_text(typed: str, context: Any = None) -> str:
    if len(typed) > MOST_TEXT:
        raise BadValue(too_long(len(typed)))
    return typed


def read_name(typed: str, context: Any = None, most: int = _MOST_NAME) -> str:
    name = " ".join(typed.split())
    if not name:
        raise BadValue("There is nothing between the quotes.")
    if len(name) > most:
        raise BadValue(f"“{name[:20]}…” is {len(name):,} characters, and the limit is {most}.")
    return name


def read_phrase(typed: str, context: Any = None) -> str:
    return read_name(typed, most=_MOST_PHRASE)


def _read_priority(typed: str, context: Any) -> int:
    number = typed.lower().removeprefix("p")
    if number not in ("1", "2", "3", "4"):
        meant = _PRIORITY_WORDS.get(typed.lower()) or ("1" if number == "0" else None)
        meant = meant or ("4" if number.isdecimal() else None)
        raise BadValue(f"Priority is 1 (highest) to 4, not “{typed}”.", meant)
    return int(number)


def one_of(meanings: dict[str, Any], label: str | None = None) -> Kind:
    shown = (label or "|".join(meanings)).split("|")

    def read(typed: str, context: Any) -> Any:
        if typed.lower() not in meanings:
            raise BadValue(f"“{typed}” should be {' or '.join(shown)}.", nearest(typed, shown))
        return meanings[typed.lower()]

    return Kind(
        "|".join(shown),
        read,
        choices=lambda context: shown,
        menu=lambda context: [(each, each.capitalize()) for each in shown],
    )


def length_or_off(least: timedelta) -> Kind:
    """`off` reads as False, since None is an option that was not given."""

    def read(typed: str, context: Any) -> timedelta | bool:
        if typed.lower() in ("off", "no", "none"):
            return False
        length = read_length(typed)
        if length < least:
            raise BadValue(f"“{typed}” is too short: the least is 1m. To stop, say off.", "off")
        return length

    return Kind("LENGTH|off", read, telling=True, hint="Such as 30m or 2h, or off")


def read_future_time(typed: str, clerk: Clerk) -> datetime:
    return read_time(typed, clerk.now, clerk.incident.zone)


def take_time(words: Sequence[str], clerk: Clerk) -> int:
    """`tomorrow 0600` and `2 pm` need no quotes where a time is expected."""
    for count in (3, 2):
        try:
            read_future_time(" ".join(words[:count]), clerk)
        except BadValue:
            continue
        return min(count, len(words))
    return 2 if len(words) > 1 and words[0].lower() in ("today", "tomorrow") else 1


Prose = Annotated[str, Kind("TEXT", read_text, free_text=True)]
Name = Annotated[str, Kind("NAME", read_name)]
RelayedFor = Annotated[
    str,
    Kind("NAME", read_name, personal=True, hint="Only if you are passing on someone else's words"),
]
Place = Annotated[
    str, Kind("PLACE", read_phrase, caption="Place", personal=True, spans=COORDINATES)
]
ALayout = Annotated[Layout, one_of({each.value: each for each in Layout})]
Phrase = Annotated[str, Kind("TEXT", read_phrase, personal=True)]
Priority = Annotated[
    int,
    Kind(
        "1-4",
        _read_priority,
        take=lambda words, context: int(words[0].lower().removeprefix("p").isdecimal()),
        choices=lambda context: "1234",
        caption="Priority",
        menu=lambda context: _PRIORITIES.items(),
        telling=True,
    ),
]
YES_OR_NO = one_of(
    {"yes": True, "y": True, "true": True, "no": False, "n": False, "false": False}, "yes|no"
)
YesOrNo = Annotated[bool, YES_OR_NO]
# As the option `restricted`, it has the command's words sealed before the handler is given them.
Restricted = Annotated[
    bool, replace(YES_OR_NO, hint="For a patient's details or a death: sent only by direct message")
]
FutureTime = Annotated[
    datetime, Kind("TIME", read_future_time, take=take_time, telling=True, hint=TIME_HINT)
]
