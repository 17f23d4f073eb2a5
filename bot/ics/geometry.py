"""Measuring and thinning lines and outlines, over the few kilometres of a search."""

from collections.abc import Sequence
from itertools import pairwise
from math import cos, radians

from bot.ics.places import Point
from bot.ics.shapes import Line

_MOST_POINTS = 600
_METRES_ASTRAY = 2


def thinned(line: Line) -> Line:
    """A GPS logs far more points than a map can show."""
    if len(line) > _MOST_POINTS:
        line = [*line[: -1 : -(-len(line) // _MOST_POINTS)], line[-1]]
    if len(line) > 50:
        from gpxpy.geo import simplify_polyline
        from gpxpy.gpx import GPXTrackPoint

        kept = simplify_polyline([GPXTrackPoint(lat, lon) for lat, lon in line], _METRES_ASTRAY)
        line = [[each.latitude, each.longitude] for each in kept]
    return [[round(lat, 6), round(lon, 6)] for lat, lon in line]


def east_of(lon: float, origin: float) -> float:
    """In degrees, by the short way round."""
    return (lon - origin + 180) % 360 - 180


def metres_a_degree(lat: float) -> tuple[float, float]:
    """Northwards and eastwards."""
    from pygeodesy import Ellipsoids

    along, across = Ellipsoids.WGS84.roc2(lat)
    return radians(along), radians(across) * max(cos(radians(lat)), 1e-3)


def _square_degrees(ring: Line) -> float:
    """Negative if it runs clockwise."""
    edges, south = pairwise([*ring, ring[0]]), ring[0][0]
    return sum(east_of(a[1], b[1]) * (a[0] + b[0] - 2 * south) for a, b in edges) / 2


def is_clockwise(ring: Line) -> bool:
    return _square_degrees(ring) < 0


def square_km(rings: Sequence[Line]) -> float:
    north, east = metres_a_degree(heart(rings).lat)
    return max(sum(map(_square_degrees, rings)), 0) * north * east / 1e6


def heart(rings: Sequence[Line]) -> Point:
    """Where a label goes: well inside, which the centroid of a bent sector is not."""
    origin, lats = rings[0][0][1], [lat for ring in rings for lat, _ in ring]
    best = (0.0, Point(*rings[0][0]))
    for share, favour in ((0.5, 1.0), (0.35, 0.7), (0.65, 0.7), (0.2, 0.4), (0.8, 0.4)):
        lat = min(lats) + share * (max(lats) - min(lats))
        crossings = sorted(
            east_of(a[1], origin) + east_of(b[1], a[1]) * (lat - a[0]) / (b[0] - a[0])
            for ring in rings
            for a, b in pairwise([*ring, ring[0]])
            if (a[0] > lat) != (b[0] > lat)
        )
        for west, east in zip(crossings[::2], crossings[1::2], strict=True):
            middle = Point(lat, east_of(origin + (west + east) / 2, 0))
            best = max(best, ((east - west) * favour, middle))
    return best[1]
