"""Which entries of the journal have been struck. The journal itself is never changed."""

from sqlalchemy import Integer, UniqueConstraint

from bot.ics.journal import Strike
from storage.incident_file import IncidentFile
from storage.schema import map_record, of_incident, required

strikes = of_incident(
    "strikes",
    required("entry", Integer),
    required("by_entry", Integer),
    UniqueConstraint("incident_id", "entry"),
)
map_record(Strike, strikes)


def struck_entries(file: IncidentFile) -> dict[int, int]:
    """The number of each, with that of the entry which struck it."""
    return {each.entry: each.by_entry for each in file.all(Strike)}
