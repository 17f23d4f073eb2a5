"""Shapes, and each period's maps."""

from sqlalchemy import JSON, Column, Float, Index, Integer, Text, UniqueConstraint

from bot.ics.shapes import KeptMap, Shape, ShapeKind
from storage.columns import Instant, one_of
from storage.schema import map_record, of_incident, required

shapes = of_incident(
    "shapes",
    required("kind", one_of(ShapeKind)),
    required("name", Text),
    required("lines", JSON),
    Column("task_number", Integer),
    Column("bearing", Float),
    Index(None, "incident_id", "kind"),
)
kept_maps = of_incident(
    "kept_maps",
    required("period_start", Instant),
    required("at", Instant),
    required("scene", JSON),
    UniqueConstraint("incident_id", "period_start"),
)

map_record(Shape, shapes)
map_record(KeptMap, kept_maps)
