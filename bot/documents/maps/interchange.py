"""Tasks, clues and coverage as GeoJSON, GPX and KML."""

import json
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring
from xml.sax.saxutils import escape

from bot.documents.binder import Binder, CannotExport
from bot.documents.maps.drawing import scene_now
from bot.documents.maps.picture import COLOURS, PLAIN
from bot.documents.maps.scene import has_anything
from bot.documents.portable import portable
from bot.ics.clues import Clue
from bot.ics.exercises import marked_name
from bot.ics.geometry import is_clockwise
from bot.ics.sectors import percent
from bot.ics.shapes import Line
from bot.ics.tasks import Task


@dataclass(frozen=True)
class _Feature:
    kind: str
    name: str
    at: list[float]
    # Empty for a point.
    lines: list[Line]
    description: str = ""
    colour: str = PLAIN
    facts: dict[str, Any] = field(default_factory=dict)

    @property
    def is_outline(self) -> bool:
        return self.kind in ("sector", "area")

    @property
    def polygons(self) -> list[list[Line]]:
        polygons: list[list[Line]] = []
        for ring in self.lines:
            if polygons and is_clockwise(ring):
                polygons[-1].append(ring)
            else:
                polygons.append([ring])
        return polygons


def _features(binder: Binder) -> list[_Feature]:
    scene, found = scene_now(binder), []
    if not has_anything(scene):
        raise CannotExport(f"Nothing in {binder.incident.name} has coordinates.")

    def add(kind: str, each: Any, *about: str | None, colour: str = PLAIN, **facts: Any) -> None:
        # Mapping programs take in a file's features, and not its name.
        mark = binder.mark(each["label"])
        words = portable(binder.read("; ".join(filter(None, [mark, *about]))))
        name, lines = portable(binder.read(each["label"])), each.get("lines", [])
        found.append(_Feature(kind, name, each["at"], lines, words, colour, facts))

    for each in scene["sectors"]:
        poa = None if each["poa"] is None else f"POA {percent(each['poa'])}"
        odds = {"poa": each["poa"], "pod": each["pod"]}
        add("sector", each, poa, f"POD {percent(each['pod'])}", colour="#1c3f77", **odds)
    for each in scene["areas"]:
        add("area", each)
    for each in scene["lines"]:
        ref = each["task"] and f"T-{each['task']}"
        add(
            each["kind"], each, ref, each["type"], colour=COLOURS.get(each["type"], PLAIN), task=ref
        )
    for each in scene["marks"]:
        add(each["kind"], each)
    for each in scene["tasks"]:
        task = binder.item(Task, each["label"])
        assert task.form
        facts = {key: each[key] for key in ("type", "status", "team")}
        searched = {
            "sectors": task.form.sectors,
            "pod": task.form.pod,
            "covered": task.form.covered,
        }
        colour = COLOURS.get(each["type"], PLAIN)
        add("task", each, task.description, *facts.values(), colour=colour, **facts, **searched)
    for each in scene["teams"]:
        add("team", each, f"Last position, {each['time']}")
    for each in scene["clues"]:
        clue = binder.item(Clue, each["label"])
        about = (
            f"{clue.kind.capitalize()}, {binder.stamp(clue.found_at)}",
            clue.text,
            clue.wind_words,
        )
        facts = {"alert": clue.is_alert, "wind": clue.wind, "task": clue.task and clue.task.ref}
        found_at = clue.found_at.astimezone(binder.incident.zone).isoformat(timespec="seconds")
        add("clue", each, *about, clue.follow_up, colour="#1450c8", time=found_at, **facts)
    return found


def geojson(binder: Binder) -> bytes:
    def geometry(each: _Feature) -> dict[str, Any]:
        def flipped(lines: list[Line]) -> list[Line]:
            return [[point[::-1] for point in line] for line in lines]

        if not each.lines:
            return {"type": "Point", "coordinates": each.at[::-1]}
        parts: list[Any] = (
            [*map(flipped, each.polygons)] if each.is_outline else flipped(each.lines)
        )
        shape = "Polygon" if each.is_outline else "LineString"
        if len(parts) == 1:
            return {"type": shape, "coordinates": parts[0]}
        return {"type": f"Multi{shape}", "coordinates": parts}

    features = [
        {
            "type": "Feature",
            "geometry": geometry(each),
            # CalTopo reads `title` and these colours, and most others `name`.
            "properties": {
                "icsbot": each.kind,
                "title": each.name,
                "name": each.name,
                "description": each.description,
                "stroke" if each.lines else "marker-color": each.colour,
                **each.facts,
            },
        }
        for each in _features(binder)
    ]
    name = portable(marked_name(binder.incident))
    whole = {"type": "FeatureCollection", "name": name, "features": features}
    return json.dumps(whole).encode() + b"\n"


def gpx(binder: Binder) -> bytes:
    from gpxpy import gpx as parts

    whole = parts.GPX()
    whole.creator, whole.name = "icsbot", portable(marked_name(binder.incident))
    for each in _features(binder):
        made: Any
        if not each.lines:
            whole.waypoints.append(made := parts.GPXWaypoint(each.at[0], each.at[1]))
        elif each.kind == "route" and len(each.lines) == 1:
            whole.routes.append(made := parts.GPXRoute())
            made.points = [parts.GPXRoutePoint(lat, lon) for lat, lon in each.lines[0]]
        else:
            whole.tracks.append(made := parts.GPXTrack())
            for line in each.lines:
                points = [parts.GPXTrackPoint(lat, lon) for lat, lon in line]
                made.segments.append(parts.GPXTrackSegment(points))
        made.name, made.description, made.type = each.name, each.description, f"icsbot-{each.kind}"
    return whole.to_xml().encode() + b"\n"


def kml(binder: Binder) -> bytes:
    def put(parent: Element, path: str, words: str | None = None) -> Element:
        for tag in path.split("/"):
            parent = SubElement(parent, tag)
        parent.text = words
        return parent

    def listed(line: Line) -> str:
        return " ".join(f"{lon:.6f},{lat:.6f}" for lat, lon in line)

    root, folders = Element("kml", xmlns="http://www.opengis.net/kml/2.2"), dict[str, Element]()
    document = put(root, "Document")
    put(document, "name", portable(marked_name(binder.incident)))
    for each in _features(binder):
        title = each.kind if each.lines or each.kind in ("task", "team", "clue") else "mark"
        if title not in folders:
            folders[title] = put(document, "Folder")
            put(folders[title], "name", f"{title.capitalize()}s")
        mark = put(folders[title], "Placemark")
        put(mark, "name", each.name)
        # Google Earth shows a description as HTML.
        put(mark, "description", escape(each.description))
        style, colour = put(mark, "Style"), each.colour[5:] + each.colour[3:5] + each.colour[1:3]
        put(style, "IconStyle/color", f"ff{colour}")
        put(line := put(style, "LineStyle"), "color", f"ff{colour}")
        put(line, "width", "2")
        put(style, "PolyStyle/color", f"22{colour}")
        if not each.lines:
            put(mark, "Point/coordinates", listed([each.at]))
            continue
        several = put(mark, "MultiGeometry")
        for outer, *holes in each.polygons if each.is_outline else ():
            put(
                polygon := put(several, "Polygon"),
                "outerBoundaryIs/LinearRing/coordinates",
                listed(outer),
            )
            for hole in holes:
                put(polygon, "innerBoundaryIs/LinearRing/coordinates", listed(hole))
        for path in () if each.is_outline else each.lines:
            put(several, "LineString/coordinates", listed(path))
    indent(root)
    return bytes(tostring(root, "utf-8", xml_declaration=True)) + b"\n"


WRITERS = {"geojson": geojson, "gpx": gpx, "kml": kml}
