"""The clue log and the radio log."""

from sqlalchemy import Boolean, Column, ForeignKey, Integer, Text, UniqueConstraint
from sqlalchemy.orm import relationship

from bot.ics.clues import Clue, ClueStatus
from bot.ics.people import Person
from bot.ics.radio import Traffic
from bot.ics.tasks import Task
from storage.columns import Instant
from storage.schema import item_table, map_record, of_incident, required

clues = item_table(
    "clues",
    ClueStatus,
    required("text", Text),
    required("is_alert", Boolean),
    required("found_at", Instant),
    required("found_by", Text),
    Column("place", Text),
    Column("task_id", ForeignKey("tasks.id"), index=True),
    Column("wind", Text),
    Column("follow_up", Text),
)
traffic = of_incident(
    "traffic",
    required("number", Integer),
    required("at", Instant),
    required("operator_id", ForeignKey("people.id")),
    required("sender", Text),
    required("receiver", Text),
    required("text", Text),
    Column("place", Text),
    Column("struck", Text),
    UniqueConstraint("incident_id", "number"),
)

map_record(Clue, clues, author=relationship(Person), task=relationship(Task))
map_record(Traffic, traffic, operator=relationship(Person))
