"""T-cards and their changes, needs, requests and releases."""

from datetime import datetime

from sqlalchemy import BigInteger, Boolean, Column, ForeignKey, Index, Integer, Text
from sqlalchemy.orm import relationship

from bot.ics.costs import Costs
from bot.ics.people import Person, Team
from bot.ics.positions import Section
from bot.ics.rack import TCard, t_cards
from bot.ics.releases import Release, ReleaseStatus
from bot.ics.requests import Request, RequestStatus
from bot.ics.resources import Need, Resource, ResourceKind, ResourceStatus, StatusChange
from bot.ics.staffing import Staff
from bot.ics.tasks import Task, TaskStatus
from storage.columns import Instant, one_of
from storage.incident_file import IncidentFile
from storage.kinds.approvals import approval_columns
from storage.schema import item_table, map_record, of_incident, required

resources = of_incident(
    "resources",
    required("name", Text),
    required("kind", one_of(ResourceKind)),
    required("quantity", Integer),
    required("status", one_of(ResourceStatus)),
    Column("team_id", ForeignKey("teams.id"), index=True),
    Column("person_id", ForeignKey("people.id"), index=True),
    *(
        Column(x, Text)
        for x in ("assignment", "place", "agency", "identifier", "request", "remark")
    ),
    *(Column(x, Instant) for x in ("expected_at", "checked_in_at", "ended_at")),
    Column("rate", BigInteger),
    required("changed_at", Instant),
    Index(None, "incident_id", "status"),
)
status_changes = of_incident(
    "status_changes",
    required("at", Instant),
    required("by", Text),
    required("what", Text),
    Column("before", one_of(ResourceStatus)),
    required("after", one_of(ResourceStatus)),
    *(Column(x, Text) for x in ("came_from", "went_to", "remark")),
    Index(None, "incident_id"),
)
needs = of_incident(
    "needs",
    required("period_start", Instant),
    required("item", Text),
    required("quantity", Integer),
    required("work", Text),
    Column("place", Text),
    Index(None, "incident_id", "period_start"),
)
requests = item_table(
    "requests",
    RequestStatus,
    *approval_columns(),
    required("item", Text),
    Column("kind", one_of(ResourceKind)),
    required("section", one_of(Section)),
    required("at_stock", Boolean),
    required("moved_at", Instant),
    *(required(x, Integer) for x in ("quantity", "priority", "from_stock", "delivered", "ordered")),
    *(Column(x, Text) for x in ("detail", "place", "from_position", "supplier", "placed_by")),
    *(Column(x, Instant) for x in ("due", "eta", "placed_at")),
    Column("cost", BigInteger),
)
releases = item_table(
    "releases",
    ReleaseStatus,
    *approval_columns(),
    required("name", Text),
    Column("quantity", Integer),
    Column("person_id", ForeignKey("people.id")),
    Column("team_id", ForeignKey("teams.id")),
    *(Column(x, Instant) for x in ("planned_at", "approved_at")),
    *(Column(x, Text) for x in ("destination", "checked_out_by")),
)

map_record(Resource, resources, team=relationship(Team), person=relationship(Person))
map_record(StatusChange, status_changes)
map_record(Need, needs)
map_record(Request, requests, author=relationship(Person))
map_record(
    Release,
    releases,
    author=relationship(Person, foreign_keys=releases.c.author_id),
    person=relationship(Person, foreign_keys=releases.c.person_id),
    team=relationship(Team),
)


def whole_rack(file: IncidentFile, staff: Staff) -> list[TCard]:
    work = file.items(Task, TaskStatus.ASSIGNED)
    return t_cards(file.all(Resource), file.people(), file.teams(), work, staff)


def costs_to_date(file: IncidentFile, now: datetime) -> Costs:
    return Costs(file.people(), file.items(Request), file.all(Resource), now)
