"""The end of an incident's journal, which tells how recent the record is."""

from sqlalchemy import select

from bot.ics.incident import Incident
from bot.ics.journal import Entry
from storage import tables
from storage.store import Store


def latest_entry(store: Store, incident: Incident) -> Entry | None:
    newest_first = select(Entry).order_by(tables.journal.c.number.desc())
    return store._session.scalar(newest_first.filter_by(incident_id=incident.id).limit(1))
