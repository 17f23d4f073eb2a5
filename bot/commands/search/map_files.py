"""Reading GeoJSON, as CalTopo and others write it, and GPX."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from bot.files import BadFile
from bot.ics.geometry import is_clockwise, thinned
from bot.ics.items import shorten
from bot.ics.shapes import MOST_SHAPES, Line, ShapeKind, mark_kind

MOST_BYTES = 5 * 2**20
_MOST_POINTS = 100_000
_NO_SECTOR = re.compile(r"(?i)bound|search area|perimeter|\bring\b|radius|hazard|clos(ed|ure)")
_SECTOR = re.compile(r"(?i)^(sector|segment|area)[ _-]+")
_SYMBOLS = {"cp": "base", "placemark2": "lkp", "heliport": "helispot", "danger": "hazard"}


@dataclass(frozen=True)
class Drawn:
    kind: ShapeKind
    name: str
    lines: list[Line]
    # The number of a task that its title or description names.
    task: int | None


def is_geojson(head: bytes) -> bool:
    # CalTopo writes the features first, and a feature's type after its long geometry.
    marks = rb'"(features|coordinates)"\s*:\s*\[|"type"\s*:\s*"Feature(Collection)?"'
    return head.startswith(b"{") and bool(re.search(marks, head))


def is_gpx(head: bytes) -> bool:
    return head.startswith(b"<") and bool(re.search(rb"<(\w+:)?gpx[\s>]", head))


def read_map_file(words: str, *, gpx: bool) -> list[Drawn]:
    drawn, points = [], 0
    for each in _from_gpx(words) if gpx else _from_geojson(words):
        drawn.append(each)
        points += sum(map(len, each.lines))
        if len(drawn) > MOST_SHAPES or points > _MOST_POINTS:
            raise BadFile(
                f"the limit is {MOST_SHAPES:,} shapes and {_MOST_POINTS:,} points a file."
            )
    if not drawn:
        raise BadFile("the file has no sector, route, track or marker in it.")
    return [Drawn(x.kind, x.name, [thinned(line) for line in x.lines], x.task) for x in drawn]


def _drawn(kind: ShapeKind, title: str, lines: list[Line], about: str = "") -> Drawn:
    for lat, lon in (point for line in lines for point in line):
        if not (abs(lat) <= 90 and abs(lon) <= 180):
            raise BadFile(
                f"“{shorten(title, 40)}” has a point at latitude {lat:g}, longitude {lon:g}. "
                "Export it in WGS 84 degrees; GeoJSON has the longitude first."
            )
    task = re.search(r"(?i)\bT-?([0-9]{1,6})\b", f"{title} {about}")
    name = shorten(re.sub(r"[\x00-\x1f\ud800-\udfff]", " ", title), 60)
    if kind is ShapeKind.SECTOR:
        word = re.sub(r"[^\w.]+", "-", _SECTOR.sub("", name)).strip("-.")[:24]
        is_sector = word.casefold() not in ("", "row", "from", "incident")
        kind, name = (kind, word) if is_sector else (ShapeKind.AREA, name)
    return Drawn(kind, name, lines, int(task[1]) if task else None)


def _ring(line: Line, title: str, *, is_hole: bool = False) -> Line:
    if len(set(map(tuple, line))) < 3:
        raise BadFile(f"the outline of “{shorten(title, 40)}” has fewer than three corners.")
    closed = line if line[0] == line[-1] else [*line, line[0]]
    return closed if is_clockwise(closed) == is_hole else closed[::-1]


def _from_geojson(words: str) -> Iterator[Drawn]:
    try:
        whole = json.loads(words)
    except json.JSONDecodeError as error:
        raise BadFile(f"the GeoJSON is broken at line {error.lineno}: {error.msg}.") from None
    except (RecursionError, ValueError):
        raise BadFile("the GeoJSON is nested too deeply, or has too long a number.") from None
    # CalTopo's API wraps the collection.
    for wrapper in ("result", "state"):
        whole = whole.get(wrapper, whole) if isinstance(whole, dict) else whole
    features = whole.get("features", [whole]) if isinstance(whole, dict) else None
    if not isinstance(features, list):
        raise BadFile("the GeoJSON has no list of features.")
    for number, feature in enumerate(features, start=1):
        try:
            geometry = feature.get("geometry") if "coordinates" not in feature else feature
            about = {key.lower(): x for key, x in (feature.get("properties") or {}).items()}
            # Folders and the like have none. Our own tasks, teams and clues are in the record.
            if geometry and about.get("icsbot") not in ("task", "team", "clue"):
                for part in geometry.get("geometries") or [geometry]:
                    yield from _from_geometry(part, about)
        except (AttributeError, KeyError, IndexError, TypeError, ValueError, OverflowError):
            raise BadFile(f"feature {number} of the GeoJSON has no geometry that reads.") from None


def _from_geometry(geometry: dict[str, Any], about: dict[str, Any]) -> Iterator[Drawn]:
    def line(positions: Any) -> Line:
        if not all(isinstance(each, list) for each in positions):
            raise TypeError
        return [[float(each[1]), float(each[0])] for each in positions]

    shape, given = geometry["type"], geometry["coordinates"]
    titles = (about.get(key) for key in ("title", "name", "sector", "label", "letter", "id"))
    title = next((str(each).strip() for each in titles if each not in (None, "")), "")
    description, made_as = str(about.get("description") or ""), str(about.get("class") or "")
    if not given:
        return
    if shape in ("Point", "MultiPoint"):
        kind = mark_kind(f"{title} {_SYMBOLS.get(str(about.get('marker-symbol')), '')}".strip())
        for point in line([given] if shape == "Point" else given):
            yield _drawn(kind, title or "Marker", [[point]])
    elif shape in ("LineString", "MultiLineString"):
        parts = [each for each in ([given] if shape == "LineString" else given) if each]
        # CalTopo puts the time after the height.
        timed = len(parts[0][0]) > 3 and bool(parts[0][0][3])
        walked = timed or "Track" in made_as or about.get("icsbot") == "track"
        kind = ShapeKind.TRACK if walked or "coordtimes" in about else ShapeKind.ROUTE
        yield _drawn(kind, title, [line(each) for each in parts], description)
    elif shape in ("Polygon", "MultiPolygon"):
        rings = [
            _ring(line(ring), title, is_hole=place > 0)
            for polygon in ([given] if shape == "Polygon" else given)
            for place, ring in enumerate(polygon)
        ]
        if not rings:
            return
        if made_as == "Assignment" and about.get("letter"):
            # Its title is its letter and the number of whoever has it now.
            title = str(about["letter"])
        plain = _NO_SECTOR.search(title) or about.get("icsbot") == "area"
        yield _drawn(ShapeKind.AREA if plain else ShapeKind.SECTOR, title, rings)
    else:
        raise ValueError


def _from_gpx(words: str) -> Iterator[Drawn]:
    import gpxpy
    from gpxpy.gpx import GPXException

    if re.search("<!(DOCTYPE|ENTITY)", words):
        raise BadFile("the GPX has a DOCTYPE, which no GPS writes.")
    try:
        gpx = gpxpy.parse(re.sub(r"^\s*<\?xml.*?\?>", "", words, count=1, flags=re.DOTALL))
    except (GPXException, ValueError, RecursionError) as error:
        raise BadFile(f"the GPX is broken: {shorten(str(error), 150)}") from None
    for mark in gpx.waypoints:
        if mark.type not in ("icsbot-task", "icsbot-team", "icsbot-clue"):
            name = mark.name or "Waypoint"
            yield _drawn(mark_kind(name), name, [[[mark.latitude, mark.longitude]]])
    paths: list[tuple[ShapeKind, Any, list[Any]]] = [
        *((ShapeKind.ROUTE, route, [route]) for route in gpx.routes),
        *((ShapeKind.TRACK, track, track.segments) for track in gpx.tracks),
    ]
    for kind, path, parts in paths:
        lines = [[[x.latitude, x.longitude] for x in part.points] for part in parts if part.points]
        title = (path.name or "").strip()
        # GPX has no polygons, so a sector comes as a closed line that nobody walked.
        timed = any(point.time for part in parts for point in part.points)
        closed = lines and all(len(line) > 3 and line[0] == line[-1] for line in lines)
        a_walk = timed or path.type == "icsbot-track" or re.search(r"(?i)\bT-?\d|loop|trail", title)
        if closed and not a_walk:
            kind = ShapeKind.AREA if _NO_SECTOR.search(title) else ShapeKind.SECTOR
            lines = [_ring(line, title) for line in lines]
        if lines:
            yield _drawn(kind, title, lines, path.description or "")
