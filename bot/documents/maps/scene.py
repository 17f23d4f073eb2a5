"""All that the maps show, as plain data that can be kept, drawn or exported."""

from datetime import datetime
from typing import Any

from bot.chat.times import show_time
from bot.ics.clues import Clue
from bot.ics.geometry import heart
from bot.ics.incident import Incident
from bot.ics.places import Point, read_point
from bot.ics.shapes import Shape, ShapeKind
from bot.ics.tasks import Task, TaskStatus
from storage.incident_file import IncidentFile
from storage.kinds.sectors import outlook_of
from storage.kinds.task_forms import HAS_FORM

Scene = dict[str, Any]
LAYERS = ("sectors", "areas", "lines", "marks", "tasks", "teams", "clues")
MAPS = "maps"


def scene_of(incident: Incident, file: IncidentFile, now: datetime) -> Scene:
    """It holds none of what people wrote about a task or a clue, which may be restricted."""
    shapes, odds = file.all(Shape), outlook_of(file)
    marks = [each for each in shapes if each.kind.is_mark]
    outlines = {each.name: each for each in shapes if each.kind is ShapeKind.SECTOR}
    tasks = {x.number: x for x in file.all(Task, HAS_FORM) if x.status is not TaskStatus.CANCELLED}
    scene: Scene = {layer: [] for layer in LAYERS} | {"unplaced": []}

    def locate(place: str | None) -> Point | None:
        wanted = (place or "").casefold()
        called = (x for x in reversed(marks) if wanted in (x.name.casefold(), x.kind))
        return read_point(place or "") or next((each.point for each in called), None)

    def put(layer: str, label: str, point: Point | None, **facts: object) -> None:
        if point:
            scene[layer].append({"label": label, "at": list(point), **facts})
        else:
            scene["unplaced"].append(label)

    def when(moment: datetime | None) -> str:
        return show_time(moment, now, incident.zone) if moment else ""

    facts: dict[str, object]
    for sector in odds.areas[:-1]:
        rings = outlines[sector.name].lines if sector.name in outlines else []
        facts = {"lines": rings, "poa": sector.poa, "pod": sector.pod}
        put("sectors", sector.name, heart(rings) if rings else None, **facts)
    for shape in shapes:
        task = tasks.get(shape.task_number or 0)
        if shape.kind.is_mark:
            put("marks", shape.name, shape.point, kind=shape.kind, bearing=shape.bearing)
        elif shape.kind is ShapeKind.AREA:
            put("areas", shape.name, heart(shape.lines), lines=shape.lines)
        elif shape.kind is not ShapeKind.SECTOR:
            facts = {"kind": shape.kind, "lines": shape.lines, "task": shape.task_number}
            put(
                "lines",
                shape.name,
                _midway(shape),
                type=task and task.form and task.form.type,
                **facts,
            )
    shift_began = incident.period_at(now)[0]
    for task in tasks.values():
        if task.form and (task.form.is_search or task.form.place):
            routes = (_midway(x) for x in shapes if x.task_number == task.number)
            hearts = (Point(*x["at"]) for x in scene["sectors"] if x["label"] in task.form.sectors)
            point = locate(task.form.place) or next(routes, None) or next(hearts, None)
            old = task.finished_at is not None and task.finished_at < shift_began
            if point or not old:
                team = task.team.name if task.team else None
                facts = {"type": task.form.type, "status": task.status, "team": team, "old": old}
                put("tasks", task.ref, point, **facts)
    for contact in file.contacts():
        if contact.team and (contact.out_since or file.active_task(contact.team)):
            latest = locate(contact.place) if contact.place != contact.fix else None
            at = contact.place_at if latest else contact.fix_at
            point = latest or locate(contact.fix)
            put("teams", contact.team.name, point, time=when(at), late=contact.is_late(now))
    for clue in file.items(Clue):
        facts = {"alert": clue.is_alert, "wind": clue.wind_bearing, "time": when(clue.found_at)}
        put("clues", clue.ref, locate(clue.place), **facts)
    row = odds.areas[-1].poa if odds.areas else None
    table = [[each.name, each.poa, each.pod] for each in odds.ranked]
    return scene | {"table": table, "row": row, "pos": odds.pos, "consensus": odds.consensus}


def _midway(shape: Shape) -> Point:
    longest = max(shape.lines, key=len)
    return Point(*longest[len(longest) // 2])


def has_anything(scene: Scene) -> bool:
    return any(scene[layer] for layer in LAYERS)
