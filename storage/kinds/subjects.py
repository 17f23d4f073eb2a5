"""Lost person reports, finds and the evacuation plan."""

from sqlalchemy import JSON, Column, Text
from sqlalchemy.orm import relationship

from bot.ics.people import Person
from bot.ics.subjects import EvacuationPlan, Find, FindStatus, LostPersonReport
from storage.columns import Instant
from storage.schema import item_table, map_record, of_incident, required

lost_person_reports = of_incident(
    "lost_person_reports",
    required("name", Text),
    required("at", Instant),
    required("taken_by", Text),
    required("facts", JSON),
    Column("profile", Text),
)
finds = item_table(
    "finds",
    FindStatus,
    required("text", Text),
    Column("place", Text),
    required("found_by", Text),
    Column("acknowledged_at", Instant),
    required("told", JSON),
)
evacuation_plans = of_incident(
    "evacuation_plans", required("text", Text), required("by", Text), required("at", Instant)
)

map_record(LostPersonReport, lost_person_reports)
map_record(Find, finds, author=relationship(Person))
map_record(EvacuationPlan, evacuation_plans)
