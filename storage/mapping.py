"""Ties the plain records to their tables, so that a handler just changes their fields."""

from typing import Any

from sqlalchemy import Table
from sqlalchemy.orm import registry, relationship

from bot.ics.checkins import Contact
from bot.ics.incident import Incident
from bot.ics.journal import Entry
from bot.ics.meetings import Meeting
from bot.ics.messages import Message, Reply
from bot.ics.people import Account, Person, Shift, Team
from bot.ics.reports import Report
from bot.ics.staffing import Seat
from bot.ics.tasks import Task
from storage import tables
from storage.bookkeeping import Alarm, Card, Channel, Code, Outgoing, Timer

TABLE_OF: dict[type, Table] = {}
_registry = registry(metadata=tables.metadata)


def _map(record: type, table: Table, **relationships: Any) -> None:
    TABLE_OF[record] = table
    _registry.map_imperatively(record, table, properties=relationships)


_map(Incident, tables.incidents)
_map(Team, tables.teams)
_map(Shift, tables.shifts)
_map(Account, tables.accounts)
_map(
    Person,
    tables.people,
    team=relationship(Team),
    accounts=relationship(Account, order_by=tables.accounts.c.id),
    shifts=relationship(Shift, order_by=tables.shifts.c.id, cascade="all, delete-orphan"),
)
_map(Seat, tables.seats, person=relationship(Person, lazy="joined"))
_map(Contact, tables.contacts, team=relationship(Team), person=relationship(Person))
_map(Reply, tables.replies)
_map(
    Message,
    tables.messages,
    author=relationship(Person),
    replies=relationship(Reply, order_by=tables.replies.c.id),
)
_map(Report, tables.reports, author=relationship(Person))
_map(
    Task,
    tables.tasks,
    author=relationship(Person),
    team=relationship(Team),
    report=relationship(Report),
)
_map(
    Meeting,
    tables.meetings,
    author=relationship(Person),
    guests=relationship(Person, secondary=tables.guests, order_by=tables.people.c.id),
)
_map(Entry, tables.journal)
_map(Channel, tables.channels)
_map(Card, tables.cards, channel=relationship(Channel))
_map(Code, tables.codes, person=relationship(Person))
_map(Timer, tables.timers)
_map(Alarm, tables.alarms)
_map(Outgoing, tables.outbox, channel=relationship(Channel), card=relationship(Card))
