"""The core of the schema. A change here needs a migration, and a test holds the two equal."""

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    DateTime,
    ForeignKey,
    Index,
    Integer,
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
from storage.schema import item_table, metadata, of_incident, required, table

incidents = table(
    "incidents",
    required("name", Text),
    required("tz", Text),
    required("layout", one_of(Layout)),
    required("period", Seconds),
    required("period_start", Time),
    required("summary_time", Time),
    required("opened_at", Instant),
    Column("closed_at", Instant),
    required("journal_length", Integer),
    required("journal_hash", Text),
    required("uses", JSON),
    required("units", JSON),
)
teams = of_incident(
    "teams",
    required("name", Text),
    Column("dissolved_at", Instant),
    UniqueConstraint("incident_id", "name"),
)
people = of_incident(
    "people",
    required("name", Text),
    Column("platform", Text),
    Column("user_id", Text),
    Column("agency", Text),
    required("skills", JSON),
    Column("team_id", ForeignKey("teams.id"), index=True),
    required("leads_team", Boolean),
    required("section", one_of(Section)),
    required("signed_out", Boolean),
    Column("merged_into", ForeignKey("people.id")),
    Index(None, "incident_id"),
)
accounts = of_incident(
    "accounts",
    required("person_id", ForeignKey("people.id"), index=True),
    required("platform", Text),
    required("user_id", Text),
    UniqueConstraint("incident_id", "platform", "user_id"),
)
shifts = table(
    "shifts",
    required("person_id", ForeignKey("people.id"), index=True),
    required("start", Instant),
    Column("end", Instant),
)
seats = of_incident(
    "seats",
    required("position", Text),
    required("person_id", ForeignKey("people.id")),
    required("capacity", one_of(Capacity)),
    UniqueConstraint("incident_id", "position", "person_id"),
)
contacts = of_incident(
    "contacts",
    Column("team_id", ForeignKey("teams.id"), unique=True),
    Column("person_id", ForeignKey("people.id"), unique=True),
    Column("heard_at", Instant),
    Column("heard", Text),
    Column("status", Text),
    Column("place", Text),
    Column("fix", Text),
    Column("call_sign", Text),
    *(Column(name, Instant) for name in ("place_at", "fix_at", "out_since")),
    *(Column(name, Instant) for name in ("called_at", "answered_at", "wanted_since")),
    Column("asked", Seconds),
    required("asked_by_supervisor", Boolean),
    Column("every", Seconds),
    Column("counted_from", Instant),
    required("alerted", JSON),
)
messages = item_table(
    "messages",
    MessageStatus,
    required("to", Text),
    required("subject", Text),
    Column("body", Text),
    required("priority", Integer),
    required("from_section", one_of(Section)),
    Column("from_position", Text),
    Column("relayed_for", Text),
    required("wants_reply", Boolean),
    required("due", Instant),
    required("due_set_at", Instant),
    Column("delivered_at", Instant),
    Column("acknowledged_at", Instant),
    Column("acknowledged_by", Text),
    Column("remark", Text),
    Index(None, "incident_id", "status", "to", "due"),
)
replies = table(
    "replies",
    required("message_id", ForeignKey("messages.id"), index=True),
    required("text", Text),
    required("by", Text),
    Column("position", Text),
    required("at", Instant),
)
reports = item_table(
    "reports",
    ReportStatus,
    required("text", Text),
    Column("place", Text),
    Column("relayed_for", Text),
    Column("outcome", Text),
)
tasks = item_table(
    "tasks",
    TaskStatus,
    required("description", Text),
    Column("priority", Integer),
    required("priority_set_at", Instant),
    Column("team_id", ForeignKey("teams.id")),
    Column("report_id", ForeignKey("reports.id")),
    Column("source", Text),
    Column("due", Instant),
    Column("due_set_at", Instant),
    Column("assigned_at", Instant),
    Column("acknowledged_at", Instant),
    Column("result", Text),
    Column("form_id", ForeignKey("task_forms.id"), index=True),
    Index(None, "team_id", "status"),
    Index(None, "incident_id", "status", "priority", "number"),
)
meetings = item_table(
    "meetings",
    MeetingStatus,
    required("title", Text),
    required("at", Instant),
    required("slot", DateTime),
    Column("every", Seconds),
    required("length", Seconds),
    Column("remind", Seconds),
    Column("place", Text),
    required("positions", JSON),
    Column("reminded_of", Instant),
    Column("last_held_at", Instant),
    Column("step", Text),
    Column("plans_for", Instant),
    required("agenda", JSON),
    required("owed", JSON),
)
guests = Table(
    "guests",
    metadata,
    Column("meeting_id", ForeignKey("meetings.id"), primary_key=True),
    Column("person_id", ForeignKey("people.id"), primary_key=True),
)
journal = of_incident(
    "journal",
    required("number", Integer),
    required("at", Instant),
    required("recorded_at", Instant),
    Column("person_id", ForeignKey("people.id"), index=True),
    required("by", Text),
    Column("position", Text),
    Column("item", Text),
    required("text", Text),
    required("hash", Text),
    UniqueConstraint("incident_id", "number"),
    Index(None, "incident_id", "item"),
)

channels = of_incident(
    "channels",
    required("section", one_of(Section)),
    required("platform", Text),
    required("origin", Text),
    required("threaded", Boolean),
    Column("address", Text, index=True),
    Column("thread", Text),
    Column("name", Text),
    Column("remark", Text),
    required("ready", Boolean),
    UniqueConstraint("incident_id", "section", "platform"),
)
invitations = Table(
    "invitations",
    metadata,
    Column("channel_id", ForeignKey("channels.id"), primary_key=True),
    Column("user_id", Text, primary_key=True),
)
cards = of_incident(
    "cards",
    required("subject", Text),
    required("channel_id", ForeignKey("channels.id")),
    required("shown", JSON),
    Column("message_id", Text, index=True),
    UniqueConstraint("incident_id", "subject", "channel_id"),
)
timers = of_incident(
    "timers",
    required("subject", Text),
    required("kind", Text),
    required("name", Text),
    required("anchor", Instant),
    Column("fire_at", Instant, index=True),
    required("step", Integer),
    required("first_fire_at", Instant),
    Column("fired_at", Instant, index=True),
    UniqueConstraint("incident_id", "subject", "kind", "name"),
    Index(None, "incident_id", "kind", "anchor"),
)
alarms = of_incident(
    "alarms",
    required("event", Text),
    required("heading", Text),
    required("line", JSON),
    required("advice", JSON),
    required("people", JSON),
    required("section", one_of(Section)),
    Column("thread", Text),
    required("direct", Boolean),
    required("urgent", Boolean),
)
codes = of_incident(
    "codes",
    required("secret", Text, unique=True),
    required("purpose", one_of(Purpose)),
    required("person_id", ForeignKey("people.id")),
    required("expires_at", Instant),
)
outbox = table(
    "outbox",
    required("key", Text),
    Column("incident_id", ForeignKey("incidents.id")),
    required("platform", Text),
    required("action", one_of(Action)),
    required("rank", Integer),
    required("place", Text),
    Column("lane", Text, index=True),
    Column("channel_id", ForeignKey("channels.id")),
    Column("card_id", ForeignKey("cards.id")),
    required("payload", JSON),
    required("attempts", Integer),
    required("parts_sent", Integer),
    Column("not_before", Instant),
    Column("trouble", Text),
    Column("troubled_since", Instant),
    required("given_up", Boolean),
    Index(None, "platform", "rank", "id"),
    # Sent rows are deleted, and the id of one in flight must not pass to a new row.
    sqlite_autoincrement=True,
)
inbox = Table(
    "inbox",
    metadata,
    Column("platform", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    required("at", Instant),
)
adapter_state = Table(
    "adapter_state",
    metadata,
    Column("platform", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    required("value", Text),
)
