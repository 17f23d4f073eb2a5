"""Sectors, votes and coverage."""

from sqlalchemy import JSON, Boolean, Float, ForeignKey, Index, Integer, Text, UniqueConstraint
from sqlalchemy.orm import relationship

from bot.ics.people import Person
from bot.ics.sectors import Consensus, Coverage, Outlook, Sector, Vote, outlook
from storage.columns import Instant
from storage.incident_file import IncidentFile
from storage.schema import map_record, of_incident, required

sectors = of_incident("sectors", required("name", Text), UniqueConstraint("incident_id", "name"))
consensuses = of_incident(
    "consensuses",
    required("number", Integer),
    required("started_at", Instant),
    required("why", Text),
    UniqueConstraint("incident_id", "number"),
)
votes = of_incident(
    "votes",
    required("consensus", Integer),
    required("voter_id", ForeignKey("people.id")),
    required("shares", JSON),
    UniqueConstraint("incident_id", "consensus", "voter_id"),
)
coverage = of_incident(
    "coverage",
    required("task_number", Integer),
    required("sector", Text),
    required("pod", Float),
    required("counts", Boolean),
    required("consensus", Integer),
    Index(None, "incident_id", "task_number"),
)

map_record(Sector, sectors)
map_record(Consensus, consensuses)
map_record(Vote, votes, voter=relationship(Person, lazy="joined"))
map_record(Coverage, coverage)


def outlook_of(file: IncidentFile) -> Outlook:
    return outlook(file.all(Sector), file.all(Vote), file.all(Coverage))
