"""Plans with their parts and versions, and what they and the situation report are made from."""

from datetime import datetime

from sqlalchemy import JSON, Boolean, Column, ForeignKey, Index, Integer, Text, UniqueConstraint
from sqlalchemy.orm import relationship

from bot.ics.people import Person
from bot.ics.plans import Minutes, Objective, Part, Plan, PlanStatus, RadioChannel, Version
from bot.ics.situation import Figure, PressRelease, PressStatus
from storage.columns import Instant
from storage.incident_file import IncidentFile
from storage.kinds.approvals import approval_columns
from storage.schema import item_table, map_record, of_incident, required, table

objectives = of_incident(
    "objectives",
    required("number", Integer),
    required("text", Text),
    required("set_at", Instant),
    Column("ended_at", Instant),
    Column("end", Text),
    UniqueConstraint("incident_id", "number"),
)
radio_channels = of_incident(
    "radio_channels",
    required("name", Text),
    *(Column(x, Text) for x in ("function", "assignment", "rx", "tx", "tone", "mode", "remarks")),
    Index(None, "incident_id"),
)
minutes = of_incident(
    "minutes",
    *(required(x, Text) for x in ("meeting", "text", "attendees", "by")),
    *(required(x, Instant) for x in ("held_at", "at")),
    required("actions", JSON),
    Column("position", Text),
    Index(None, "incident_id", "meeting"),
)
plans = item_table(
    "plans",
    PlanStatus,
    *approval_columns(),
    required("start", Instant),
    required("end", Instant),
    required("title", Text),
    required("version", Integer),
    Column("cycle", Text),
    Column("deadline", Instant),
    Column("approve_by", Instant),
    UniqueConstraint("incident_id", "start"),
)
parts = table(
    "plan_parts",
    required("plan_id", ForeignKey("plans.id"), index=True),
    *(required(x, Text) for x in ("key", "label", "owner")),
    *(required(x, Boolean) for x in ("expected", "filled", "restricted", "carried")),
    *(Column(x, Text) for x in ("text", "by")),
    *(Column(x, Instant) for x in ("due", "at")),
    required("files", JSON),
)
versions = of_incident(
    "plan_versions",
    *(required(x, Text) for x in ("plan", "by", "digest")),
    required("number", Integer),
    required("at", Instant),
    required("sheets", JSON),
    UniqueConstraint("incident_id", "plan", "number"),
)
figures = of_incident(
    "figures",
    *(required(x, Text) for x in ("name", "value", "by")),
    required("at", Instant),
    Index(None, "incident_id", "name"),
)
press_releases = item_table(
    "press_releases", PressStatus, *approval_columns(), required("text", Text)
)

map_record(Objective, objectives)
map_record(RadioChannel, radio_channels)
map_record(Minutes, minutes)
map_record(Part, parts)
map_record(Plan, plans, author=relationship(Person), parts=relationship(Part, order_by=parts.c.id))
map_record(Version, versions)
map_record(Figure, figures)
map_record(PressRelease, press_releases, author=relationship(Person))


def standing_objectives(file: IncidentFile) -> list[Objective]:
    return [each for each in file.all(Objective) if not each.ended_at]


def latest_figures(file: IncidentFile) -> dict[str, Figure]:
    return {each.name: each for each in file.all(Figure)}


def entry_in_force(file: IncidentFile, key: str, moment: datetime) -> Part | None:
    """From the latest plan that has begun and has one; failing that, from the soonest to come."""
    plans = sorted(file.all(Plan), key=lambda x: (x.start > moment, abs(x.start - moment)))
    return next((x for plan in plans if (x := plan.part(key)) and x.entered), None)
