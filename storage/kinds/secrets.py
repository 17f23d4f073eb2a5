"""Restricted words, by their seals."""

from sqlalchemy import JSON, Column, ForeignKey, Index, Text, UniqueConstraint

from bot.ics.restricted import Secret
from storage.schema import map_record, of_incident, required

secrets = of_incident(
    "secrets",
    required("words", Text),
    required("author_id", ForeignKey("people.id")),
    Column("item", Text),
    required("salt", Text),
    required("seal", Text),
    required("told", JSON),
    UniqueConstraint("incident_id", "seal"),
    Index(None, "incident_id", "item"),
)
map_record(Secret, secrets)
