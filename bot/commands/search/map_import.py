"""Putting a GeoJSON or GPX file on the map."""

import re
from collections import Counter
from collections.abc import Iterator

from bot.chat.refusal import Refusal
from bot.chat.text import Text, lines, text
from bot.chat.times import counted
from bot.clerk.attachments import attach
from bot.clerk.clerk import Clerk
from bot.clerk.importing import Arrival, importer
from bot.clerk.registry import command
from bot.commands.references import ATask
from bot.commands.search.map_files import MOST_BYTES, Drawn, is_geojson, is_gpx, read_map_file
from bot.commands.search.maps import NOUNS, put
from bot.commands.search.sectors import PLANNERS, add_sectors, require_planner
from bot.commands.search.values import known_sector, sector_names
from bot.decoding import decoded
from bot.files import BadFile
from bot.ics.items import shorten
from bot.ics.sectors import Vote
from bot.ics.shapes import Line, ShapeKind
from bot.ics.tasks import Task


def _is_map(file: Arrival) -> bool:
    return is_geojson(file.head) or is_gpx(file.head)


@importer("a GeoJSON or GPX map", fits=_is_map, most_bytes=MOST_BYTES)
def _enter(clerk: Clerk, file: Arrival) -> Text:
    """A team's file is the track of its latest task."""
    team = None if clerk.staff.positions_of(clerk.actor) else clerk.actor.team
    task = (clerk.file.active_task(team) or clerk.file.one(Task, team_id=team.id)) if team else None
    return _keep(clerk, file, task)


@command("map import", "map import task:T-1", who=f"{PLANNERS}, or that task's team")
def import_attached(clerk: Clerk, *, task: ATask | None = None) -> Text:
    """Put the GeoJSON or GPX file that is attached on the map: sectors, routes, tracks and markers.
    With task:, only its lines, which are then that task's."""
    said = []
    for file in _attached(clerk):
        try:
            said.append(lines(_keep(clerk, file, task), _guess(file)))
        except BadFile as bad:
            raise Refusal(f"Cannot import “{shorten(file.name)}”: {bad}") from None
    if not said:
        raise Refusal(f"Attach a GeoJSON or GPX file, of {MOST_BYTES // 2**20} MB at most.")
    clerk.took_files = len(said) == len(clerk.caller.event.attachments)
    return lines(*said)


def _guess(file: Arrival) -> str | None:
    return file.guessed and f"It is not UTF-8, so I read it as {file.guessed}."


def _attached(clerk: Clerk) -> Iterator[Arrival]:
    sent = (Arrival(each.name, each.data or b"") for each in clerk.caller.event.attachments)
    return (each for each in sent if len(each.data) <= MOST_BYTES and _is_map(each))


def _keep(clerk: Clerk, file: Arrival, task: Task | None) -> Text:
    if task and task.restricted:
        raise Refusal(f"{task.ref} is restricted, and everyone sees the map.")
    if not (task and task.team and clerk.actor.team is task.team):
        require_planner(clerk, "change the map")
    said = _take_in(clerk, file, task)
    attach(clerk, task, file.name, file.data)
    return said


def take_in_attached(clerk: Clerk, task: Task) -> Text:
    """A team's track. One that does not read must not lose the debrief that it came with."""
    said = []
    for file in () if task.restricted or clerk.sealed else _attached(clerk):
        try:
            said.append(_take_in(clerk, file, task))
        except (BadFile, Refusal) as why:
            said.append(text(f"⚠️ {shorten(file.name)} is kept, but is not on the map: {why}"))
    return lines(*said)


def _take_in(clerk: Clerk, file: Arrival, task: Task | None) -> Text:
    declared = re.match(rb"<\?xml[^>]*encoding=.([\w-]+)", file.head)
    words, file.guessed = decoded(file.data, declared[1].decode() if declared else None)
    drawn = read_map_file(words, gpx=is_gpx(file.head))
    if task:
        paths = (x for x in drawn if x.kind in (ShapeKind.ROUTE, ShapeKind.TRACK))
        drawn = [Drawn(each.kind, each.name, each.lines, task.number) for each in paths]
        if not drawn:
            raise BadFile(f"it has no route or track for {task.ref}.")
    outlines = [each for each in drawn if each.kind is ShapeKind.SECTOR]
    new, names = add_sectors(clerk, [each.name for each in outlines]), sector_names(clerk)
    # A sector may come in several pieces.
    rings: dict[str, list[Line]] = {}
    for each in outlines:
        rings.setdefault(known_sector(each.name, names), []).extend(each.lines)
    drawn = [
        *(Drawn(ShapeKind.SECTOR, name, pieces, None) for name, pieces in rings.items()),
        *(each for each in drawn if each.kind is not ShapeKind.SECTOR),
    ]
    put(clerk, drawn)
    kinds = Counter(NOUNS.get(each.kind, each.kind.value) for each in drawn)
    summary = ", ".join(counted(number, noun) for noun, number in kinds.items())
    summary += f", for {task.ref}." if task else "."
    summary += f" New sectors: {', '.join(new)}." if new else ""
    clerk.log(f"Put on the map: {summary}", task)
    voted = clerk.file.one(Vote)
    unvoted = " The votes so far give them nothing." if new and voted else ""
    return text(f"On the map: {summary}{unvoted}")
