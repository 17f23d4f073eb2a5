"""Reading a place as coordinates, on WGS 84. Whatever does not read is a place's name."""

import re
from functools import lru_cache
from typing import NamedTuple

_BANDS = "CDEFGHJKLMNPQRSTUVWX"
_ZONE = rf"(\d{{1,2}}) ?([{_BANDS}])"
_USNG = rf"{_ZONE} ?([A-HJ-NP-Z][A-HJ-NP-V]) ?(\d{{2,5}}) ?(\d{{2,5}})"
_UTM = rf"{_ZONE},? (0?\d{{6}}(?:\.\d+)?)(?: ?m?E)?(?:, ?| )(\d{{1,8}}(?:\.\d+)?)(?: ?m?N)?"
_NUMBER = r"\d{1,3}(?:\.\d+)?"
_ANGLE = (
    rf"(?:\d{{1,3}}(?:[°º˚d:] ?| )"
    rf"(?:\d{{1,2}}(?:['’′:] ?| ){_NUMBER}(?:[\"”″]|'')?|{_NUMBER}['’′]?)"
    rf"|{_NUMBER}[°º˚]?)"
)
_BETWEEN = "(?: ?[,;/] ?| )"
_LETTERS_FIRST = rf"([NSEW]) ?({_ANGLE}){_BETWEEN}?([NSEW]) ?({_ANGLE})"
_LETTERS_LAST = rf"({_ANGLE}) ?([NSEW]){_BETWEEN}?({_ANGLE}) ?([NSEW])"
# With no letters it takes a decimal point or a degree sign, so that "12, 14" stays a name.
_PLAIN = r"(?:\d{1,3}\.\d+[°º˚]?|(?=\d{1,3}(?:[°º˚]| \d{1,2}\.\d))" + _ANGLE + ")"
_SIGNED = rf"([-+−–]?)({_PLAIN}){_BETWEEN}([-+−–]?)({_PLAIN})"
_GEO_URI = rf"geo:(-?)({_NUMBER}),(-?)({_NUMBER})(?:[,;]\S*)?"

# What has the shape of coordinates, whether or not it is anywhere on Earth.
COORDINATES = "(?i:(?:(?:UTM|USNG|MGRS) )?(?:{}))".format(
    "|".join([_UTM, _USNG, _LETTERS_FIRST, _LETTERS_LAST, _SIGNED, _GEO_URI])
)


class Point(NamedTuple):
    lat: float
    lon: float

    def __str__(self) -> str:
        return f"{self.lat:.5f}, {self.lon:.5f}"


def looks_like_coordinates(place: str) -> bool:
    return re.fullmatch(COORDINATES, _tidy(place)) is not None


def _tidy(place: str) -> str:
    return " ".join(place.split()).strip("()[]")


@lru_cache(maxsize=4096)
def read_point(place: str) -> Point | None:
    words = re.sub(r"(?i)^(UTM|USNG|MGRS) ", "", _tidy(place))

    def match(pattern: str) -> tuple[str, ...]:
        found = re.fullmatch(pattern, words, re.IGNORECASE)
        return tuple(each.upper() for each in found.groups()) if found else ()

    try:
        if parts := match(_UTM):
            return _from_utm(int(parts[0]), parts[1], float(parts[2]), float(parts[3]))
        if parts := match(_USNG):
            spaced = words.endswith(f"{parts[3]} {parts[4]}")
            if spaced and len(parts[3]) != len(parts[4]):
                return None
            return _from_usng(int(parts[0]), parts[1], parts[2], parts[3] + parts[4])
        if parts := match(_LETTERS_FIRST):
            return _from_angles(*parts)
        if parts := match(_LETTERS_LAST):
            return _from_angles(parts[1], parts[0], parts[3], parts[2])
        if parts := match(_SIGNED) or match(_GEO_URI):
            north, east = parts[0] in ("", "+"), parts[2] in ("", "+")
            return _from_angles("N" if north else "S", parts[1], "E" if east else "W", parts[3])
    except ValueError:
        pass
    return None


def _from_angles(first_side: str, first: str, second_side: str, second: str) -> Point | None:
    angles = {}
    for side, angle in ((first_side, first), (second_side, second)):
        degrees, *smaller = map(float, re.findall(_NUMBER, angle))
        if any(each >= 60 for each in smaller):
            return None
        size = degrees + sum(each / 60**power for power, each in enumerate(smaller, start=1))
        angles[side in "NS"] = -size if side in "SW" else size
    if len(angles) < 2 or abs(angles[True]) > 90 or abs(angles[False]) > 180:
        return None
    return Point(angles[True], angles[False])


def _in_band(point: Point, band: str) -> bool:
    """With a little slack, for a grid square that straddles the edge."""
    south = -80 + 8 * _BANDS.index(band)
    return south - 0.05 <= point.lat <= south + (12 if band == "X" else 8) + 0.05


def _from_utm(zone: int, letter: str, easting: float, northing: float) -> Point | None:
    """The letter is a latitude band, as on a GPS. N and S are hemispheres where that cannot be."""
    from pygeodesy import Utm

    def at(hemisphere: str) -> Point:
        found = Utm(zone, hemisphere, easting, northing).toLatLon()
        return Point(float(found.lat), float(found.lon))

    if not (1 <= zone <= 60 and 100_000 <= easting <= 900_000 and northing <= 10_000_000):
        return None
    point = at("N" if letter >= "N" else "S")
    if _in_band(point, letter):
        return point
    return at(letter) if letter in "NS" else None


def _from_usng(zone: int, band: str, square: str, digits: str) -> Point | None:
    """The middle of the square that the digits name."""
    from pygeodesy import parseMGRS

    if len(digits) % 2 or not 1 <= zone <= 60:
        return None
    found = parseMGRS(f"{zone:02}{band}{square}{digits}").toLatLon(center=True)
    point = Point(float(found.lat), float(found.lon))
    return point if _in_band(point, band) else None


def usng(point: Point) -> str | None:
    """To the metre. The grid stops short of the poles."""
    from pygeodesy import toUtm8

    if not -80 <= point.lat < 84:
        return None
    grid = toUtm8(point.lat, point.lon).toMgrs()
    return f"{grid.zone}{grid.band} {grid.EN} {int(grid.easting):05} {int(grid.northing):05}"


def as_understood(place: str) -> str:
    """Coordinates are shown in a second form too, so that a slip can be seen."""
    point = read_point(place)
    if point is None:
        return place
    is_grid = re.match(r"(?i)(usng |mgrs )?\d\d? ?[a-z] ?[a-z]{2}", place)
    other = str(point) if is_grid else usng(point)
    return f"{place} ({other})" if other else place
