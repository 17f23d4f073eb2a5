"""What is drawn on a search's maps, and the maps as each period left them."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import Any

from bot.ics.places import Point

MOST_SHAPES = 2000
# A line is a list of [latitude, longitude].
Line = list[list[float]]


class ShapeKind(StrEnum):
    SECTOR = "sector"
    # An outline that is no sector, such as the bounds of the search.
    AREA = "area"
    ROUTE = "route"
    TRACK = "track"
    LKP = "lkp"
    BASE = "base"
    HAZARD = "hazard"
    HELISPOT = "helispot"
    PLACE = "place"

    @property
    def is_mark(self) -> bool:
        return self not in ("sector", "area", "route", "track")


_MARKS = {
    ShapeKind.LKP: r"lkp|pls|ipp|last known|last seen",
    ShapeKind.BASE: r"^base\b|base$|icp|cp|command post",
    ShapeKind.HAZARD: r"hazard|danger|cliff|mine ?shaft",
    ShapeKind.HELISPOT: r"helispot|helipad|heliport|lz|landing zone",
}


def mark_kind(name: str) -> ShapeKind:
    fitting = (kind for kind, words in _MARKS.items() if re.search(rf"(?i)\b(?:{words})\b", name))
    return next(fitting, ShapeKind.PLACE)


@dataclass(eq=False, kw_only=True)
class Shape:
    id: int = field(init=False)
    incident_id: int
    kind: ShapeKind
    name: str
    # A mark has one line of one point, and a track a line for each segment. An outline has
    # its rings: each outer one anticlockwise, and then its holes clockwise.
    lines: list[Line]
    task_number: int | None = None
    # The subject's direction of travel from a last known point.
    bearing: float | None = None

    @property
    def point(self) -> Point:
        return Point(*self.lines[0][0])


@dataclass(eq=False, kw_only=True)
class KeptMap:
    id: int = field(init=False)
    incident_id: int
    period_start: datetime
    at: datetime
    scene: dict[str, Any]
