"""Open items beyond messages, tasks, reports and meetings. A kind never used costs no query."""

from bot.ics.incident import Incident
from bot.ics.items import Item
from storage.incident_file import IncidentFile
from storage.schema import TABLE_OF


def other_open_items(file: IncidentFile, incident: Incident) -> list[Item]:
    kinds = [kind for kind in Item.__subclasses__() if kind.PREFIX in incident.uses]
    items = [x for kind in kinds for x in file.all(kind, TABLE_OF[kind].c.finished_at.is_(None))]
    return sorted(items, key=lambda item: (item.created_at, item.ref))
