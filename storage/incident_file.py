"""Queries on the record of one incident."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from enum import StrEnum
from typing import Any, TypeVar

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from bot.ics.checkins import Contact
from bot.ics.items import Item
from bot.ics.journal import Entry
from bot.ics.meetings import Meeting
from bot.ics.people import Person, Team
from bot.ics.positions import Section
from bot.ics.staffing import Seat
from bot.ics.tasks import Task, TaskStatus
from storage import tables
from storage.bookkeeping import Card, Channel, Timer
from storage.mapping import TABLE_OF

R = TypeVar("R")
AnItem = TypeVar("AnItem", bound=Item)


class IncidentFile:
    def __init__(self, session: Session, incident_id: int) -> None:
        self._session = session
        self._id = incident_id

    def _all(self, record: type[R], *conditions: Any, last: int | None = None) -> list[R]:
        """Oldest first; with `last`, only that many of the newest."""
        table = TABLE_OF[record]
        order = table.c.get("number", table.c.id)
        query = select(record).where(table.c.incident_id == self._id, *conditions)
        if last is None:
            return list(self._session.scalars(query.order_by(order)))
        return list(self._session.scalars(query.order_by(order.desc()).limit(last)))[::-1]

    def _one(self, record: type[R], *conditions: Any) -> R | None:
        return next(iter(self._all(record, *conditions)), None)

    def next_number(self, kind: type[Item]) -> int:
        table = TABLE_OF[kind]
        highest = select(func.max(table.c.number)).where(table.c.incident_id == self._id)
        return (self._session.scalar(highest) or 0) + 1

    def item(self, kind: type[AnItem], number: int) -> AnItem | None:
        return self._one(kind, TABLE_OF[kind].c.number == number)

    def items(
        self, kind: type[AnItem], *statuses: StrEnum, last: int | None = None
    ) -> list[AnItem]:
        conditions = [TABLE_OF[kind].c.status.in_(statuses)] if statuses else []
        return self._all(kind, *conditions, last=last)

    def finished_since(self, kind: type[AnItem], since: datetime) -> list[AnItem]:
        return self._all(kind, TABLE_OF[kind].c.finished_at > since)

    def tasks_of(self, team: Team, status: TaskStatus) -> list[Task]:
        return self._all(Task, tables.tasks.c.team_id == team.id, tables.tasks.c.status == status)

    def active_task(self, team: Team) -> Task | None:
        return next(iter(self.tasks_of(team, TaskStatus.ASSIGNED)), None)

    def people(self, ids: Iterable[int] | None = None) -> list[Person]:
        columns = tables.people.c
        chosen = [] if ids is None else [columns.id.in_(list(ids))]
        return self._all(Person, columns.merged_into.is_(None), *chosen)

    def person(self, platform: str, user_id: str) -> Person | None:
        account = tables.accounts.c
        query = select(Person).join(tables.accounts, account.person_id == tables.people.c.id)
        return self._session.scalar(
            query.where(
                account.incident_id == self._id,
                account.platform == platform,
                account.user_id == user_id,
            )
        )

    def merge(self, person: Person, *, into: Person) -> None:
        """Their items and meetings go with them. The journal is never rewritten."""
        for kind in Item.__subclasses__():
            for item in self._all(kind, TABLE_OF[kind].c.author_id == person.id):
                item.author = into
        for meeting in self._all(Meeting):
            meeting.guests = list(dict.fromkeys(into if x is person else x for x in meeting.guests))
        into.absorb(person)

    def teams(self) -> list[Team]:
        return self._all(Team)

    def members(self, team: Team) -> list[Person]:
        """The leader first."""
        members = self._all(Person, tables.people.c.team_id == team.id)
        return sorted(members, key=lambda person: not person.leads_team)

    def seats(self) -> list[Seat]:
        return self._all(Seat)

    def contacts(self) -> list[Contact]:
        return self._all(Contact)

    def contact(self, party: Person | Team) -> Contact | None:
        column = tables.contacts.c["team_id" if isinstance(party, Team) else "person_id"]
        return self._one(Contact, column == party.id)

    def append(self, entry: Entry) -> None:
        """Number the entry and chain it to the one before."""
        columns = tables.journal.c
        query = select(columns.number, columns.hash).where(columns.incident_id == self._id)
        head = self._session.execute(query.order_by(columns.number.desc()).limit(1)).first()
        number, previous = head or (0, "")
        entry.number = number + 1
        entry.hash = entry.digest(previous)
        self._session.add(entry)

    def journal(self) -> Iterator[Entry]:
        columns = tables.journal.c
        query = select(Entry).where(columns.incident_id == self._id).order_by(columns.number)
        return iter(self._session.scalars(query.execution_options(yield_per=1000)))

    def entries_by(self, person: Person) -> list[Entry]:
        people = tables.people.c
        names = select(people.id).where(
            (people.id == person.id) | (people.merged_into == person.id)
        )
        return self._all(Entry, tables.journal.c.person_id.in_(names))

    def entries_on(self, item: Item) -> list[Entry]:
        return self._all(Entry, tables.journal.c["item"] == item.ref)

    def channels(self) -> list[Channel]:
        return self._all(Channel)

    def cards(self, subject: str) -> list[Card]:
        return self._all(Card, tables.cards.c.subject == subject)

    def subjects_with_cards(self, section: Section) -> set[str]:
        here = (tables.cards.c.incident_id == self._id) & (tables.channels.c.section == section)
        query = select(tables.cards.c.subject).join(tables.channels).where(here)
        return set(self._session.scalars(query))

    def timers(self, subject: str | None = None) -> list[Timer]:
        return self._all(Timer, *([tables.timers.c.subject == subject] if subject else []))

    def timers_past(self, kind: str, now: datetime) -> list[Timer]:
        """Those whose anchor has passed, longest ago first."""
        timers = self._all(Timer, tables.timers.c.kind == kind, tables.timers.c.anchor <= now)
        return sorted(timers, key=lambda timer: timer.anchor)

    def next_firing(self, kind: str, step: int, after: datetime) -> datetime | None:
        columns = tables.timers.c
        query = select(func.min(columns.fire_at)).where(
            columns.incident_id == self._id,
            columns.kind == kind,
            columns.step == step,
            columns.fire_at > after,
        )
        soonest: datetime | None = self._session.scalar(query)
        return soonest
