"""The parts of Operations, checklists and handovers."""

from datetime import datetime

from bot.documents.keys import Json, item_keys, key
from bot.ics.checklists import Checklist, Handover
from bot.ics.incident import Incident
from bot.ics.positions import unit_label
from storage.incident_file import IncidentFile


@key("units")
def _units(incident: Incident, file: IncidentFile, now: datetime) -> list[Json]:
    return [
        {
            "position": unit["code"],
            "kind": unit["kind"],
            "name": unit_label(unit),
            "under": unit["under"],
            "teams": [team.name for team in file.teams() if team.id in unit["teams"]],
        }
        for unit in incident.units
    ]


@key("checklists")
def _checklists(incident: Incident, file: IncidentFile, now: datetime) -> list[Json]:
    return [
        {
            "position": each.position,
            "name": each.person and each.person.name,
            "done": [{"step": step, "at": each.done_at(step)} for step in each.done],
        }
        for each in file.all(Checklist)
        if each.done
    ]


@key("handovers")
def _handovers(incident: Incident, file: IncidentFile, now: datetime) -> list[Json]:
    return [
        {
            **item_keys(each),
            "position": each.position,
            "from": each.outgoing and each.outgoing.name,
            "to": each.incoming.name,
            "notes": each.notes,
        }
        for each in file.items(Handover)
    ]
