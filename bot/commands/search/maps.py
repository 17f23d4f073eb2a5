"""`/ics map`: the pictures, and putting marks and imported shapes on them."""

from collections.abc import Sequence
from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import Refusal
from bot.chat.text import Text, facts, hint, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.letters import Document
from bot.clerk.registry import command
from bot.commands.phrases import listing
from bot.commands.search.kept_maps import keep_maps
from bot.commands.search.map_files import Drawn
from bot.commands.search.sectors import PLANNERS, require_planner
from bot.commands.search.values import Coordinates, Direction
from bot.commands.values import one_of, read_name
from bot.documents.maps.scene import has_anything, scene_of
from bot.ics.clues import bearing
from bot.ics.geometry import thinned
from bot.ics.items import shorten
from bot.ics.places import as_understood, looks_like_coordinates, read_point
from bot.ics.shapes import MOST_SHAPES, Shape, ShapeKind, mark_kind

_Which = Annotated[
    str,
    one_of(
        {"status": "status"} | dict.fromkeys(("coverage", "probability", "poa", "pod"), "coverage"),
        "status|coverage",
    ),
]
NOUNS = {ShapeKind.AREA: "outline", ShapeKind.LKP: "last known point", ShapeKind.PLACE: "marker"}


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


def _take_name(words: Sequence[str], clerk: Clerk) -> int:
    """Up to where the rest has the shape of coordinates."""
    rests = ((n, " ".join(words[n:]).removeprefix("at:")) for n in range(1, len(words)))
    return next((count for count, rest in rests if looks_like_coordinates(rest)), 1)


@command(
    "map mark",
    "map mark LKP 38.5712, -78.3791 heading:NE",
    "map mark Fire tower 17S QC 2827 7331",
    title="Mark the map",
    who=PLANNERS,
)
def mark(
    clerk: Clerk,
    name: Annotated[str, Kind("NAME", read_name, take=_take_name)],
    coordinates: Coordinates,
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
    (shape,) = put(clerk, [Drawn(mark_kind(name), name, [thinned([list(point)])], None)])
    shape.bearing = bearing(heading)
    clerk.log(f"Marked {name} at {place}" + (f", heading {heading}" if heading else ""))


def _identity(shape: Shape | Drawn) -> tuple[object, ...]:
    """Two teams' GPS units may both call a track "Current Track"."""
    anonymous = shape.kind is ShapeKind.TRACK or shape.name in ("", "Marker", "Waypoint")
    return shape.kind, shape.name.casefold(), anonymous and tuple(shape.lines[0][0])


def put(clerk: Clerk, drawn: list[Drawn]) -> list[Shape]:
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
            NOUNS.get(shape.kind, shape.kind),
            as_understood(str(shape.point)) if shape.kind.is_mark else None,
            f"T-{shape.task_number}" if shape.task_number else None,
        )
        for shape in clerk.file.all(Shape, last=200)
    ]
    return listing("On the map", rows) or text(
        "Nothing is on the map: ", hint("map mark NAME PLACE")
    )
