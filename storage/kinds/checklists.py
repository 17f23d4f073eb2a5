"""Ticks on job action sheets, and handovers."""

from sqlalchemy import JSON, Column, ForeignKey, Index, Text
from sqlalchemy.orm import relationship

from bot.ics.checklists import Checklist, Handover, HandoverStatus
from bot.ics.people import Person
from storage.schema import item_table, map_record, of_incident, required

checklists = of_incident(
    "checklists",
    required("position", Text),
    Column("person_id", ForeignKey("people.id")),
    required("done", JSON),
    Index(None, "incident_id", "position"),
)
handovers = item_table(
    "handovers",
    HandoverStatus,
    required("position", Text),
    required("title", Text),
    Column("outgoing_id", ForeignKey("people.id")),
    required("incoming_id", ForeignKey("people.id")),
    Column("notes", Text),
    Column("remark", Text),
)

map_record(Checklist, checklists, person=relationship(Person))
map_record(
    Handover,
    handovers,
    **{
        each: relationship(Person, foreign_keys=handovers.c[f"{each}_id"])
        for each in ("author", "outgoing", "incoming")
    },
)
