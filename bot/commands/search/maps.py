"""`/ics map`: the pictures, and putting marks and imported shapes on them."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue, Refusal
from bot.chat.text import Text, facts, hint, lines, text
from bot.chat.times import counted
from bot.clerk.clerk import Clerk
from bot.clerk.letters import Document
from bot.clerk.registry import command
from bot.commands.phrases import listing
from bot.commands.references import ATask
from bot.commands.search.kept_maps import keep_maps
from bot.commands.search.map_files import MOST_BYTES, Drawn, is_geojson, is_gpx, read_map_file
from bot.commands.search.sectors import PLANNERS, add_sectors, require_planner
from bot.commands.search.values import Direction, known_sector, sector_names
from bot.commands.values import Name, one_of, read_name, read_phrase
from bot.documents.maps.scene import has_anything, scene_of
from bot.ics.clues import bearing
from bot.ics.items import shorten
from bot.ics.places import as_understood, read_point
from bot.ics.sectors import Vote
from bot.ics.shapes import MOST_SHAPES, Shape, ShapeKind, mark_kind
from bot.ics.tasks import Task

_Which = Annotated[
    str,
    one_of(
        {"status": "status"} | dict.fromkeys(("coverage", "probability", "poa", "pod"), "coverage"),
        "status|coverage",
    ),
]
_NOUNS = {ShapeKind.AREA: "outline", ShapeKind.LKP: "last known point", ShapeKind.PLACE: "marker"}


@command("map show", "map", "map coverage", also=["map"], title="Map")
def show(clerk: Clerk, which: _Which = "status") -> Text:
    """Post the status map, or the map of coverage and probability by sector."""
    scene = scene_of(clerk.incident, clerk.file, clerk.now)
    if not has_anything(scene):
        raise Refusal(
            text("Nothing has coordinates yet. Start with ", hint("map mark LKP COORDINATES")),
            "or import a GeoJSON or GPX file.",
        )
    if which == "coverage" and not scene["sectors"]:
        advice = text("Import them from GeoJSON or GPX, or see ", hint("sector"))
        raise Refusal("No sector has an outline.", advice)
    title = f"{which.capitalize()} map"
    clerk.upload(
        Document(f"{which}-map.png", "map", which), text(f"{title}, {clerk.when(clerk.now)}")
    )
    absent = shorten(", ".join(scene["unplaced"]), 300)
    return lines(f"The {title.lower()} follows.", absent and f"No coordinates for: {absent}.")


def _read_coordinates(typed: str, clerk: Clerk) -> str:
    place = read_phrase(typed.removeprefix("at:").strip('"“”'))
    if read_point(place) is None:
        raise BadValue(
            f"“{place}” does not read as coordinates, such as 38.5712, -78.3791 or "
            "17S QC 2827 7331. A name of several words needs quotes."
        )
    return place


@command(
    "map mark",
    "map mark LKP 38.5712, -78.3791 heading:NE",
    'map mark "Fire tower" 17S QC 2827 7331',
    title="Mark the map",
    who=PLANNERS,
)
def mark(
    clerk: Clerk,
    name: Name,
    coordinates: Annotated[str, Kind("COORDINATES", _read_coordinates, free_text=True)],
    *,
    heading: Direction | None = None,
) -> Text:
    """Put a named place on the map, or move it. LKP or PLS, Base, Helispot and Hazard have their
    own symbols. Afterwards the name can be given as a place."""
    require_planner(clerk, "mark the map")
    put_mark(clerk, name, coordinates, heading)
    return text(f"{name} is at {as_understood(coordinates)}.")


def put_mark(clerk: Clerk, name: str, place: str, heading: str | None) -> None:
    point = read_point(place)
    assert point
    (shape,) = _put(clerk, [Drawn(mark_kind(name), name, [[list(point)]], None)])
    shape.bearing = bearing(heading)
    clerk.log(f"Marked {name} at {place}" + (f", heading {heading}" if heading else ""))


def _identity(shape: Shape | Drawn) -> tuple[object, ...]:
    """Two teams' GPS units may both call a track "Current Track"."""
    anonymous = shape.kind is ShapeKind.TRACK or shape.name in ("", "Marker", "Waypoint")
    return shape.kind, shape.name.casefold(), anonymous and tuple(shape.lines[0][0])


def _put(clerk: Clerk, drawn: list[Drawn]) -> list[Shape]:
    """Each takes the place of what had its name before."""
    coming, before = {_identity(each) for each in drawn}, clerk.file.all(Shape)
    replaced = {_identity(each): each.task_number for each in before}
    gone = [each for each in before if _identity(each) in coming]
    if len(before) - len(gone) + len(drawn) > MOST_SHAPES:
        raise Refusal(f"The map holds {MOST_SHAPES:,} shapes at most, and has {len(before):,}.")
    for shape in gone:
        clerk.store.remove(shape)
    keep_maps(clerk)
    return [
        clerk.store.add(
            Shape(
                incident_id=clerk.incident.id,
                kind=each.kind,
                name=each.name,
                lines=each.lines,
                task_number=each.task or replaced.get(_identity(each)),
            )
        )
        for each in drawn
    ]


def take_in(clerk: Clerk, words: str, task: Task | None = None) -> Text:
    """A whole file. For a task, only its lines, which are then that task's."""
    drawn = read_map_file(words)
    if task:
        paths = (x for x in drawn if x.kind in (ShapeKind.ROUTE, ShapeKind.TRACK))
        drawn = [Drawn(each.kind, each.name, each.lines, task.number) for each in paths]
    outlines = [each for each in drawn if each.kind is ShapeKind.SECTOR]
    new, names = add_sectors(clerk, [each.name for each in outlines]), sector_names(clerk)
    # A sector may come in several pieces.
    rings: dict[str, list[list[list[float]]]] = {}
    for each in outlines:
        rings.setdefault(known_sector(each.name, names), []).extend(each.lines)
    drawn = [
        *(Drawn(ShapeKind.SECTOR, name, pieces, None) for name, pieces in rings.items()),
        *(each for each in drawn if each.kind is not ShapeKind.SECTOR),
    ]
    if not _put(clerk, drawn):
        return ()
    kinds = Counter(_NOUNS.get(each.kind, each.kind.value) for each in drawn)
    summary = ", ".join(counted(number, noun) for noun, number in kinds.items())
    clerk.log(
        f"Put on the map: {summary}" + (f". New sectors: {', '.join(new)}" if new else ""), task
    )
    voted = " The votes so far give them nothing." if clerk.file.one(Vote) else ""
    return lines(
        f"On the map: {summary}.", f"New sectors: {', '.join(new)}.{voted}" if new else None
    )


@command(
    "map import",
    "map import task:T-1",
    title="Import a map file",
    who=f"{PLANNERS}, or its team",
)
def import_attached(clerk: Clerk, *, task: ATask | None = None) -> Text:
    """Put the GeoJSON or GPX file that is attached on the map: sectors, routes, tracks and markers.
    With task:, its lines are that task's."""
    if not (task and task.team and clerk.actor.team is task.team):
        require_planner(clerk, "change the map")
    said = [take_in(clerk, words, task) for _, words in _map_files(clerk)]
    if not said:
        raise Refusal(f"Attach a GeoJSON or GPX file, of {MOST_BYTES // 2**20} MB at most.")
    return lines(*said) or text("The file has no route or track.")


def _map_files(clerk: Clerk) -> Iterator[tuple[str, str]]:
    for file in clerk.caller.event.attachments:
        data = (file.data or b"")[: 2 * MOST_BYTES + 4]
        words = data.decode(json.detect_encoding(data), "replace")
        if is_gpx(words) or is_geojson(words):
            yield file.name, words


def take_in_attached(clerk: Clerk, task: Task) -> Text:
    """A team's track. One that does not read must not lose the debrief that it came with."""
    said = []
    for name, words in () if task.restricted or clerk.sealed else _map_files(clerk):
        try:
            said.append(take_in(clerk, words, task))
        except Refusal as refusal:
            said.append(text(f"⚠️ {shorten(name)} is kept, but is not on the map. ", refusal.why))
    return lines(*said)


@command("map remove", "map remove Base", who=PLANNERS)
def remove(clerk: Clerk, name: Annotated[str, Kind("NAME", read_name, free_text=True)]) -> Text:
    """Take a mark, route, track or outline off the map."""
    require_planner(clerk, "change the map")
    wanted = name.strip('"“”').casefold()
    found = [each for each in clerk.file.all(Shape) if each.name.casefold() == wanted]
    if not found:
        raise Refusal(f"Nothing on the map is called “{name}”.", text("See ", hint("map list")))
    for shape in found:
        clerk.store.remove(shape)
    clerk.log(f"Took {found[0].name} off the map")
    return text(f"{found[0].name} is off the map.")


@command("map list", "map list")
def list_shapes(clerk: Clerk) -> Text:
    """List the marks, routes, tracks and outlines on the map."""
    rows = [
        facts(
            shape.name or "(no name)",
            _NOUNS.get(shape.kind, shape.kind),
            as_understood(str(shape.point)) if shape.kind.is_mark else None,
            f"T-{shape.task_number}" if shape.task_number else None,
        )
        for shape in clerk.file.all(Shape, last=200)
    ]
    return listing("On the map", rows) or text(
        "Nothing is on the map: ", hint("map mark NAME PLACE")
    )
