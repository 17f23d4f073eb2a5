"""Exercises, their injects, and what was real."""

from datetime import datetime

from sqlalchemy import JSON, Boolean, Column, ForeignKey, Index, Integer, Text, UniqueConstraint

from bot.ics.exercises import REAL, Exercise, Inject, InjectStatus, Phase, RealEvent
from bot.ics.incident import Incident
from bot.ics.people import Person
from bot.ics.reports import Report
from bot.ics.tasks import Task
from storage.columns import Instant, Seconds, one_of
from storage.incident_file import IncidentFile
from storage.schema import map_record, of_incident, required

exercises = of_incident(
    "exercises",
    required("phase", one_of(Phase)),
    required("controllers", JSON),
    Column("voice_id", ForeignKey("people.id")),
    required("elapsed", Seconds),
    Column("since", Instant),
    Column("first_day", Text),
    UniqueConstraint("incident_id"),
)
injects = of_incident(
    "injects",
    required("number", Integer),
    required("after", Seconds),
    required("by_clock", Boolean),
    required("sender", Text),
    Column("to", Text),
    Column("subject", Text),
    required("text", Text),
    Column("expected", Text),
    required("priority", Integer),
    Column("place", Text),
    required("status", one_of(InjectStatus)),
    Column("sent_at", Instant),
    Column("item", Text),
    Index(None, "incident_id", "status"),
)
real_events = of_incident(
    "real_events",
    Column("item", Text),
    required("text", Text),
    required("by", Text),
    required("at", Instant),
    Column("over_at", Instant),
    Index(None, "incident_id"),
)

map_record(Exercise, exercises)
map_record(Inject, injects)
map_record(RealEvent, real_events)


def real_events_of(incident: Incident, file: IncidentFile) -> list[RealEvent]:
    return file.all(RealEvent) if REAL in incident.uses else []


def real_items(incident: Incident, file: IncidentFile, by: datetime | None = None) -> set[str]:
    """The ids of those marked real, and of the tasks raised for a real report."""
    refs = {x.item for x in real_events_of(incident, file) if x.item and (by is None or x.at <= by)}
    numbers = tuple(int(x[2:]) for x in refs if x.startswith(f"{Report.PREFIX}-"))
    if numbers:
        reports = tuple(each.id for each in file.all(Report, number=numbers))
        refs |= {each.ref for each in file.all(Task, report_id=reports)}
    return refs


def people_now(file: IncidentFile, ids: list[int]) -> list[Person]:
    """Following any who have since turned out to be somebody else's second account."""
    return file.people([x.merged_into or x.id for x in file.all(Person, id=tuple(ids))])
