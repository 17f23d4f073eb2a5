"""The schema. A change here needs a migration, and a test holds the two equal."""

from typing import Any

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    DateTime,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    Time,
    UniqueConstraint,
)

from bot.ics.incident import Layout
from bot.ics.meetings import MeetingStatus
from bot.ics.messages import MessageStatus
from bot.ics.positions import Section
from bot.ics.reports import ReportStatus
from bot.ics.staffing import Capacity
from bot.ics.tasks import TaskStatus
from storage.bookkeeping import Action, Purpose
from storage.columns import Instant, Seconds, one_of

metadata = MetaData(
    naming_convention={
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "pk": "pk_%(table_name)s",
    }
)


def _required(name: str, *kind: Any, **more: Any) -> Column[Any]:
    return Column(name, *kind, nullable=False, **more)


def _table(name: str, *parts: Any, **more: Any) -> Table:
    return Table(name, metadata, Column("id", Integer, primary_key=True), *parts, **more)


def _of_incident(name: str, *parts: Any) -> Table:
    return _table(name, _required("incident_id", ForeignKey("incidents.id")), *parts)


def _item(name: str, status: Any, *parts: Any) -> Table:
    return _of_incident(
        name,
        _required("number", Integer),
        _required("author_id", ForeignKey("people.id")),
        _required("created_at", Instant),
        Column("finished_at", Instant),
        Column("latest_note", Text),
        _required("status", one_of(status)),
        *parts,
        UniqueConstraint("incident_id", "number"),
        Index(None, "incident_id", "status", "number"),
        Index(None, "incident_id", "finished_at"),
    )


incidents = _table(
    "incidents",
    _required("name", Text),
    _required("tz", Text),
    _required("layout", one_of(Layout)),
    _required("period", Seconds),
    _required("period_start", Time),
    _required("summary_time", Time),
    _required("opened_at", Instant),
    Column("closed_at", Instant),
    _required("journal_length", Integer),
    _required("journal_hash", Text),
)
teams = _of_incident("teams", _required("name", Text), UniqueConstraint("incident_id", "name"))
people = _of_incident(
    "people",
    _required("name", Text),
    Column("platform", Text),
    Column("user_id", Text),
    Column("agency", Text),
    _required("skills", JSON),
    Column("team_id", ForeignKey("teams.id"), index=True),
    _required("leads_team", Boolean),
    _required("section", one_of(Section)),
    _required("signed_out", Boolean),
    Column("merged_into", ForeignKey("people.id")),
    Index(None, "incident_id"),
)
accounts = _of_incident(
    "accounts",
    _required("person_id", ForeignKey("people.id"), index=True),
    _required("platform", Text),
    _required("user_id", Text),
    UniqueConstraint("incident_id", "platform", "user_id"),
)
shifts = _table(
    "shifts",
    _required("person_id", ForeignKey("people.id"), index=True),
    _required("start", Instant),
    Column("end", Instant),
)
seats = _of_incident(
    "seats",
    _required("position", Text),
    _required("person_id", ForeignKey("people.id")),
    _required("capacity", one_of(Capacity)),
    UniqueConstraint("incident_id", "position", "person_id"),
)
contacts = _of_incident(
    "contacts",
    Column("team_id", ForeignKey("teams.id"), unique=True),
    Column("person_id", ForeignKey("people.id"), unique=True),
    Column("heard_at", Instant),
    Column("heard", Text),
    Column("status", Text),
    Column("place", Text),
    Column("asked", Seconds),
    _required("asked_by_supervisor", Boolean),
    Column("every", Seconds),
    Column("counted_from", Instant),
    _required("alerted", JSON),
)
messages = _item(
    "messages",
    MessageStatus,
    _required("to", Text),
    _required("subject", Text),
    Column("body", Text),
    _required("priority", Integer),
    _required("from_section", one_of(Section)),
    Column("from_position", Text),
    Column("relayed_for", Text),
    _required("wants_reply", Boolean),
    _required("due", Instant),
    _required("due_set_at", Instant),
    Column("delivered_at", Instant),
    Column("acknowledged_at", Instant),
    Column("acknowledged_by", Text),
    Column("remark", Text),
)
replies = _table(
    "replies",
    _required("message_id", ForeignKey("messages.id"), index=True),
    _required("text", Text),
    _required("by", Text),
    Column("position", Text),
    _required("at", Instant),
)
reports = _item(
    "reports",
    ReportStatus,
    _required("text", Text),
    Column("place", Text),
    Column("relayed_for", Text),
    Column("outcome", Text),
)
tasks = _item(
    "tasks",
    TaskStatus,
    _required("description", Text),
    Column("priority", Integer),
    _required("priority_set_at", Instant),
    Column("team_id", ForeignKey("teams.id")),
    Column("report_id", ForeignKey("reports.id")),
    Column("source", Text),
    Column("due", Instant),
    Column("due_set_at", Instant),
    Column("assigned_at", Instant),
    Column("acknowledged_at", Instant),
    Column("result", Text),
    Index(None, "team_id", "status"),
)
meetings = _item(
    "meetings",
    MeetingStatus,
    _required("title", Text),
    _required("at", Instant),
    _required("slot", DateTime),
    Column("every", Seconds),
    _required("length", Seconds),
    Column("remind", Seconds),
    Column("place", Text),
    _required("positions", JSON),
    Column("reminded_of", Instant),
    Column("last_held_at", Instant),
)
guests = Table(
    "guests",
    metadata,
    Column("meeting_id", ForeignKey("meetings.id"), primary_key=True),
    Column("person_id", ForeignKey("people.id"), primary_key=True),
)
journal = _of_incident(
    "journal",
    _required("number", Integer),
    _required("at", Instant),
    _required("recorded_at", Instant),
    Column("person_id", ForeignKey("people.id"), index=True),
    _required("by", Text),
    Column("position", Text),
    Column("item", Text),
    _required("text", Text),
    _required("hash", Text),
    UniqueConstraint("incident_id", "number"),
    Index(None, "incident_id", "item"),
)

channels = _of_incident(
    "channels",
    _required("section", one_of(Section)),
    _required("platform", Text),
    _required("origin", Text),
    _required("threaded", Boolean),
    Column("address", Text, index=True),
    Column("thread", Text),
    Column("name", Text),
    Column("remark", Text),
    _required("ready", Boolean),
    UniqueConstraint("incident_id", "section", "platform"),
)
invitations = Table(
    "invitations",
    metadata,
    Column("channel_id", ForeignKey("channels.id"), primary_key=True),
    Column("user_id", Text, primary_key=True),
)
cards = _of_incident(
    "cards",
    _required("subject", Text),
    _required("channel_id", ForeignKey("channels.id")),
    _required("shown", JSON),
    Column("message_id", Text, index=True),
    UniqueConstraint("incident_id", "subject", "channel_id"),
)
timers = _of_incident(
    "timers",
    _required("subject", Text),
    _required("kind", Text),
    _required("name", Text),
    _required("anchor", Instant),
    Column("fire_at", Instant, index=True),
    _required("step", Integer),
    _required("first_fire_at", Instant),
    Column("fired_at", Instant, index=True),
    UniqueConstraint("incident_id", "subject", "kind", "name"),
    Index(None, "incident_id", "kind", "anchor"),
)
alarms = _of_incident(
    "alarms",
    _required("event", Text),
    _required("heading", Text),
    _required("line", JSON),
    _required("advice", JSON),
    _required("people", JSON),
    _required("section", one_of(Section)),
    Column("thread", Text),
    _required("direct", Boolean),
    _required("urgent", Boolean),
)
codes = _of_incident(
    "codes",
    _required("secret", Text, unique=True),
    _required("purpose", one_of(Purpose)),
    _required("person_id", ForeignKey("people.id")),
    _required("expires_at", Instant),
)
outbox = _table(
    "outbox",
    _required("key", Text),
    Column("incident_id", ForeignKey("incidents.id")),
    _required("platform", Text),
    _required("action", one_of(Action)),
    _required("rank", Integer),
    _required("place", Text),
    Column("lane", Text, index=True),
    Column("channel_id", ForeignKey("channels.id")),
    Column("card_id", ForeignKey("cards.id")),
    _required("payload", JSON),
    _required("attempts", Integer),
    _required("parts_sent", Integer),
    Column("not_before", Instant),
    Column("trouble", Text),
    Column("troubled_since", Instant),
    _required("given_up", Boolean),
    Index(None, "platform", "rank", "id"),
    # Sent rows are deleted, and the id of one in flight must not pass to a new row.
    sqlite_autoincrement=True,
)
inbox = Table(
    "inbox",
    metadata,
    Column("platform", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    _required("at", Instant),
)
adapter_state = Table(
    "adapter_state",
    metadata,
    Column("platform", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    _required("value", Text),
)
