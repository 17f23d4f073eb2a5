"""Stretches of the journal."""

from datetime import datetime

from bot.ics.journal import Entry
from bot.ics.people import Person
from storage.incident_file import IncidentFile
from storage.tables import journal


def entries_since(
    file: IncidentFile, since: datetime, person: Person | None, position: str
) -> list[Entry]:
    """What was done in a position, or by the person who holds it."""
    theirs = journal.c.position == position
    return file.all(
        Entry, journal.c.at >= since, theirs | (journal.c.person_id == (person.id if person else 0))
    )
