"""Emergencies, hazards and orders to stop work."""

from sqlalchemy import Boolean, Column, ForeignKey, Integer, Text, UniqueConstraint
from sqlalchemy.orm import relationship

from bot.ics.people import Person, Team
from bot.ics.safety import Emergency, EmergencyStatus, Hazard, Stop, StoppedTeam, StopStatus
from storage.columns import Instant
from storage.incident_file import IncidentFile
from storage.schema import item_table, map_record, of_incident, required, table

emergencies = item_table(
    "emergencies",
    EmergencyStatus,
    required("text", Text),
    *(Column(x, Text) for x in ("place", "relayed_for", "acknowledged_by", "outcome")),
    Column("acknowledged_at", Instant),
)
hazards = of_incident(
    "hazards",
    required("number", Integer),
    required("text", Text),
    Column("place", Text),
    Column("mitigation", Text),
    required("by", Text),
    required("at", Instant),
    Column("cleared_at", Instant),
    UniqueConstraint("incident_id", "number"),
)
stops = item_table("stops", StopStatus, required("why", Text), required("all_work", Boolean))
stopped_teams = table(
    "stopped_teams",
    required("stop_id", ForeignKey("stops.id"), index=True),
    required("team_id", ForeignKey("teams.id")),
    Column("acknowledged_at", Instant),
    Column("resumed_at", Instant),
)

map_record(Emergency, emergencies, author=relationship(Person))
map_record(Hazard, hazards)
map_record(StoppedTeam, stopped_teams, team=relationship(Team))
map_record(
    Stop,
    stops,
    author=relationship(Person),
    teams=relationship(StoppedTeam, order_by=stopped_teams.c.id),
)


def standing_hazards(file: IncidentFile) -> list[Hazard]:
    return [each for each in file.all(Hazard) if not each.cleared_at]
