"""Ties the plain records to their tables, so that a handler just changes their fields."""

from importlib import import_module
from pkgutil import iter_modules

from sqlalchemy.orm import relationship

from bot.ics.checkins import Contact
from bot.ics.incident import Incident
from bot.ics.journal import Entry
from bot.ics.meetings import Meeting
from bot.ics.messages import Message, Reply
from bot.ics.people import Account, Person, Shift, Team
from bot.ics.reports import Report
from bot.ics.staffing import Seat
from bot.ics.task_forms import TaskForm
from bot.ics.tasks import Task
from storage import kinds, tables
from storage.bookkeeping import Alarm, Card, Channel, Code, Outgoing, Timer
from storage.schema import map_record

map_record(Incident, tables.incidents)
map_record(Team, tables.teams)
map_record(Shift, tables.shifts)
map_record(Account, tables.accounts)
map_record(
    Person,
    tables.people,
    team=relationship(Team),
    accounts=relationship(Account, order_by=tables.accounts.c.id),
    shifts=relationship(Shift, order_by=tables.shifts.c.id, cascade="all, delete-orphan"),
)
map_record(Seat, tables.seats, person=relationship(Person, lazy="joined"))
map_record(Contact, tables.contacts, team=relationship(Team), person=relationship(Person))
map_record(Reply, tables.replies)
map_record(
    Message,
    tables.messages,
    author=relationship(Person),
    replies=relationship(Reply, order_by=tables.replies.c.id),
)
map_record(Report, tables.reports, author=relationship(Person))
map_record(
    Task,
    tables.tasks,
    author=relationship(Person),
    team=relationship(Team),
    report=relationship(Report),
    form=relationship(TaskForm),
)
map_record(
    Meeting,
    tables.meetings,
    author=relationship(Person),
    guests=relationship(Person, secondary=tables.guests, order_by=tables.people.c.id),
)
map_record(Entry, tables.journal)
map_record(Channel, tables.channels)
map_record(Card, tables.cards, channel=relationship(Channel))
map_record(Code, tables.codes, person=relationship(Person))
map_record(Timer, tables.timers)
map_record(Alarm, tables.alarms)
map_record(
    Outgoing,
    tables.outbox,
    channel=relationship(Channel, lazy="joined"),
    card=relationship(Card, lazy="joined"),
)

for module in iter_modules(kinds.__path__, f"{kinds.__name__}."):
    import_module(module.name)
