"""The kinds of value that a search's commands take."""

import re
from datetime import datetime
from typing import Annotated, Any

from bot.chat.declaration import Kind
from bot.chat.line import list_members
from bot.chat.refusal import BadValue, nearest
from bot.clerk.clerk import Clerk
from bot.commands.lateness import read_past_time
from bot.commands.values import read_phrase
from bot.ics.clues import COMPASS
from bot.ics.places import looks_like_coordinates, read_point
from bot.ics.probabilities import ROW
from bot.ics.sectors import Sector, is_sector_name


def sector_names(clerk: Clerk) -> list[str]:
    return [sector.name for sector in clerk.file.all(Sector)]


def known_sector(typed: str, names: list[str]) -> str:
    """Its name as it was added."""
    wanted = typed.casefold().removeprefix("sector ")
    if found := next((name for name in names if name.casefold() == wanted), None):
        return found
    if wanted == ROW:
        raise BadValue("“row” is the rest of the world, which is in no sector.")
    known = f"The sectors are {', '.join(names)}." if names else "Add it first with sector add."
    # Any one letter is a slip away from any other.
    meant = nearest(typed, names) if len(typed) > 2 else None
    raise BadValue(f"There is no sector “{typed[:40]}”. {known}", meant)


def _read_sectors(typed: str, clerk: Clerk) -> list[str]:
    names = sector_names(clerk)
    wanted = list_members(typed) or [typed]
    # The first teams go out before anyone has divided the area.
    early = not names and all(is_sector_name(each) and each.casefold() != ROW for each in wanted)
    found = wanted if early else [known_sector(each, names) for each in wanted]
    return list(dict.fromkeys(found))


def _read_percent(typed: str, context: Any) -> float:
    if not re.fullmatch(r"([0-9]{1,3}(\.[0-9]+)?|\.[0-9]+) ?%?", typed):
        raise BadValue(f"“{typed[:40]}” is not a percentage from 0 to 100.")
    number = float(typed.rstrip(" %"))
    if number > 100:
        raise BadValue(f"“{typed}” is more than 100 percent.")
    if 0 < number < 1 and not typed.endswith("%"):
        raise BadValue(
            f"Is “{typed}” a fraction? Give it in percent.", f"{number * 100:g}", f"{typed}%"
        )
    return number / 100


def _read_direction(typed: str, context: Any) -> str:
    words = re.sub(r"^(from )?(the )?|erly$|[ -]", "", typed.lower())
    if words in ("calm", "variable"):
        return words
    letters = re.sub("(n)orth|(s)outh|(e)ast|(w)est", lambda found: found[0][0], words).upper()
    if letters in COMPASS:
        return letters
    if (found := re.fullmatch("([0-9]{1,3})(°|deg)?", words)) and int(found[1]) <= 360:
        return f"{int(found[1])}°"
    raise BadValue(f"“{typed[:40]}” is not a direction such as NW or 315, nor calm or variable.")


def _read_coordinates(typed: str, clerk: Clerk) -> str:
    place = read_phrase(typed.removeprefix("at:").strip('"“”'))
    if read_point(place) is None:
        raise BadValue(
            f"“{place}” does not read as coordinates, such as 38.5712, -78.3791 or "
            "17S QC 2827 7331."
        )
    return place


def misread(place: str | None) -> str | None:
    if place and read_point(place) is None and looks_like_coordinates(place):
        return f"⚠️ “{place}” is nowhere on Earth as coordinates, so it is kept as a name."
    return None


Sectors = Annotated[
    list[str],
    Kind(
        "SECTOR",
        _read_sectors,
        take=lambda words, clerk: len(words),
        choices=sector_names,
        shape="SECTOR…",
        is_list=True,
    ),
]
Coordinates = Annotated[str, Kind("COORDINATES", _read_coordinates, free_text=True)]
Percent = Annotated[float, Kind("PERCENT", _read_percent, telling=True, hint="0 to 100")]
Direction = Annotated[
    str, Kind("DIRECTION", _read_direction, telling=True, hint="Such as NW or 315")
]
PastTime = Annotated[datetime, Kind("TIME", read_past_time, hint="Such as 1340 or yesterday 1630")]
Earlier = Annotated[
    datetime,
    Kind(
        "TIME", read_past_time, keys=("when", "time"), hint="Only if it was earlier, such as 1340"
    ),
]
