"""The part of the Earth that a map shows, laid flat with true north up."""

from collections.abc import Iterator, Sequence
from math import floor, log10

from pygeodesy import Utm, toUtm8

from bot.ics.geometry import east_of, metres_a_degree

# Of the map itself, in points.
WIDTH, HEIGHT = 560.0, 520.0
_LEAST_METRES = 800
_MARGIN = 1.2
_MOST_GRID_METRES = 200_000

Spot = tuple[float, float]


def round_length(most: float) -> float:
    """1, 2 or 5 times a power of ten."""
    power = 10.0 ** floor(log10(most))
    return next(step * power for step in (5, 2, 1) if step * power <= most * (1 + 1e-9))


class Frame:
    def __init__(self, points: Sequence[Sequence[float]]) -> None:
        origin = points[0][1]
        lats, lons = [x[0] for x in points], [east_of(x[1], origin) for x in points]
        self.lat = (min(lats) + max(lats)) / 2
        self.lon = east_of(origin + (min(lons) + max(lons)) / 2, 0)
        self._north, self._east = metres_a_degree(self.lat)
        wide, high = (max(lons) - min(lons)) * self._east, (max(lats) - min(lats)) * self._north
        self.metres_a_point: float = max(
            wide * _MARGIN / WIDTH, high * _MARGIN / HEIGHT, _LEAST_METRES / WIDTH
        )

    def spot(self, point: Sequence[float]) -> Spot:
        x = WIDTH / 2 + east_of(point[1], self.lon) * self._east / self.metres_a_point
        y = HEIGHT / 2 - (point[0] - self.lat) * self._north / self.metres_a_point
        return round(x, 2), round(y, 2)

    def grid(self) -> tuple[str, list[tuple[Spot, Spot, str]]]:
        """What the UTM grid is, and each of its lines with its label: from the foot or the left."""
        span = WIDTH * self.metres_a_point
        if span > _MOST_GRID_METRES or not -79 < self.lat < 83 or abs(self.lat) * 100_000 < span:
            return "", []
        middle, step = toUtm8(self.lat, self.lon), int(round_length(span / 4))

        def at(easting: float, northing: float) -> Spot:
            found = Utm(middle.zone, middle.hemisphere, easting, northing).toLatLon()
            return self.spot((found.lat, found.lon))

        def around(centre: float) -> Iterator[int]:
            return iter(range(int(centre - span) // step * step, int(centre + span), step))

        east, north, reach = middle.easting, middle.northing, span * 0.6
        lines = []
        for each in around(east):
            (x1, y1), (x2, y2) = at(each, north - reach), at(each, north + reach)
            foot, top = (x1 + (x2 - x1) * (y - y1) / (y2 - y1) for y in (HEIGHT, 0))
            lines.append(((foot, HEIGHT), (top, 0.0), f"{each}E"))
        for each in around(north):
            (x1, y1), (x2, y2) = at(east - reach, each), at(east + reach, each)
            left, right = (y1 + (y2 - y1) * (x - x1) / (x2 - x1) for x in (0, WIDTH))
            lines.append(((0.0, left), (WIDTH, right), f"{each}N"))
        square = middle.toMgrs()
        name = f"{step:,} m UTM grid. The centre is in {middle.zone}{square.band} {square.EN}."
        return name, [x for x in lines if 0 <= x[0][0] <= WIDTH and 0 <= x[0][1] <= HEIGHT]
