"""Queries on the record of one incident."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from enum import StrEnum
from functools import cache
from typing import Any, TypeVar, cast

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import set_committed_value

from bot.ics.checkins import Contact
from bot.ics.checklists import Checklist, Handover
from bot.ics.incident import Incident
from bot.ics.items import Item
from bot.ics.journal import Entry
from bot.ics.meetings import Meeting
from bot.ics.people import Person, Team
from bot.ics.positions import Section
from bot.ics.releases import Release
from bot.ics.resources import Resource
from bot.ics.staffing import Seat
from bot.ics.tasks import Task, TaskStatus
from storage import tables
from storage.bookkeeping import Card, Channel, Timer
from storage.inserting import insert_now
from storage.open_work import OpenWork
from storage.schema import TABLE_OF

R = TypeVar("R")
AnItem = TypeVar("AnItem", bound=Item)

_ENTRIES_AT_ONCE = 1000
# Where else a record names a person.
_ROLES: tuple[tuple[type[Any], str], ...] = (
    *((each, "person") for each in (Resource, Release, Checklist)),
    *((Handover, each) for each in ("outgoing", "incoming")),
)


# Building a statement takes longer than running it, so the common ones are built once.
@cache
def _listing(record: type, columns: tuple[tuple[str, bool], ...], last: int | None) -> Any:
    """Each column comes with whether it has several values."""
    table = TABLE_OF[record]
    order = table.c.get("number", table.c.id)
    matches = (
        table.c[name].in_(bindparam(name, expanding=True))
        if many
        else table.c[name] == bindparam(name)
        for name, many in columns
    )
    query: Any = select(record).where(table.c.incident_id == bindparam("incident"), *matches)
    return query.order_by(order) if last is None else query.order_by(order.desc()).limit(last)


@cache
def _last_number(kind: type) -> Any:
    columns = TABLE_OF[kind].c
    return select(func.max(columns.number)).where(columns.incident_id == bindparam("incident"))


_MOVE_HEAD = tables.incidents.update().where(tables.incidents.c.id == bindparam("incident"))
_PERSON = (
    select(Person)
    .join(tables.accounts, tables.accounts.c.person_id == tables.people.c.id)
    .where(*(tables.accounts.c[x] == bindparam(x) for x in ("incident_id", "platform", "user_id")))
)


class IncidentFile:
    def __init__(self, session: Session, incident: Incident) -> None:
        self._session = session
        self._incident, self._id = incident, incident.id
        self._cards: dict[str, list[Card]] = {}
        self._untimed: set[str] = set()
        self.open = OpenWork(session, incident.id)

    def all(
        self, record: type[R], *conditions: Any, last: int | None = None, **columns: Any
    ) -> list[R]:
        """Oldest first; with `last`, only that many. A column has a value, or a tuple of them."""
        shape = tuple((name, isinstance(value, tuple)) for name, value in columns.items())
        query = _listing(cast(type, record), shape, last)
        query = query.where(*conditions) if conditions else query
        rows = list(self._session.scalars(query, {"incident": self._id, **columns}))
        return rows if last is None else rows[::-1]

    def one(self, record: type[R], **columns: Any) -> R | None:
        """The newest."""
        return next(iter(self.all(record, last=1, **columns)), None)

    def next_number(self, kind: type[Item]) -> int:
        last = self._session.scalar(_last_number(cast(type, kind)), {"incident": self._id}) or 0
        # A new item has no card and no timer, which saves asking.
        ref = f"{kind.PREFIX}-{last + 1}"
        self._cards[ref] = []
        self._untimed.add(ref)
        return last + 1

    def item(self, kind: type[AnItem], number: int) -> AnItem | None:
        return self.one(kind, number=number)

    def items(
        self, kind: type[AnItem], *statuses: StrEnum, last: int | None = None
    ) -> list[AnItem]:
        return self.all(kind, last=last, status=statuses) if statuses else self.all(kind)

    def finished_since(self, kind: type[AnItem], since: datetime) -> list[AnItem]:
        return self.all(kind, TABLE_OF[kind].c.finished_at > since)

    def tasks_of(self, team: Team, status: TaskStatus) -> list[Task]:
        return self.all(Task, team_id=team.id, status=status)

    def active_task(self, team: Team) -> Task | None:
        return self.one(Task, team_id=team.id, status=TaskStatus.ASSIGNED)

    def people(self, ids: Iterable[int] | None = None) -> list[Person]:
        found = self.all(Person) if ids is None else self.all(Person, id=tuple(ids))
        return [person for person in found if person.merged_into is None]

    def person(self, platform: str, user_id: str) -> Person | None:
        account = {"incident_id": self._id, "platform": platform, "user_id": user_id}
        return self._session.scalar(_PERSON, account)

    def merge(self, person: Person, *, into: Person) -> None:
        """Their items, meetings and equipment go with them. The journal is never rewritten."""
        for kind in Item.__subclasses__():
            for item in self.all(kind, author_id=person.id):
                item.author = into
        for meeting in self.all(Meeting):
            meeting.guests = list(dict.fromkeys(into if x is person else x for x in meeting.guests))
        for record, role in _ROLES:
            for each in self.all(record, TABLE_OF[record].c[f"{role}_id"] == person.id):
                setattr(each, role, into)
        into.absorb(person)

    def teams(self) -> list[Team]:
        return [team for team in self.all(Team) if not team.dissolved_at]

    def members(self, team: Team) -> list[Person]:
        """The leader first."""
        return sorted(self.all(Person, team_id=team.id), key=lambda person: not person.leads_team)

    def seats(self) -> list[Seat]:
        return self.all(Seat)

    def contacts(self) -> list[Contact]:
        return self.all(Contact)

    def contact(self, party: Person | Team) -> Contact | None:
        if isinstance(party, Team):
            return self.one(Contact, team_id=party.id)
        return self.one(Contact, person_id=party.id)

    def append(self, entry: Entry) -> None:
        entry.chain_to(self._incident)
        insert_now(self._session, entry)
        # Past the session, to save it a flush.
        head = {"journal_length": entry.number, "journal_hash": entry.hash}
        self._session.connection().execute(_MOVE_HEAD, {"incident": self._id, **head})
        for name, value in head.items():
            set_committed_value(self._incident, name, value)

    def journal(self) -> Iterator[Entry]:
        query = _listing(Entry, (), None).execution_options(yield_per=_ENTRIES_AT_ONCE)
        return iter(self._session.scalars(query, {"incident": self._id}))

    def entries_by(self, person: Person) -> list[Entry]:
        others = self.all(Person, merged_into=person.id)
        return self.all(Entry, person_id=tuple(each.id for each in (person, *others)))

    def entries_since(self, since: datetime, person: Person | None, position: str) -> list[Entry]:
        """What was done in a position, or by the person who holds it."""
        columns = tables.journal.c
        by_them = columns.person_id == (person.id if person else 0)
        return self.all(Entry, columns.at >= since, by_them | (columns.position == position))

    def entries_on(self, item: Item) -> list[Entry]:
        return self.all(Entry, item=item.ref)

    def channels(self) -> list[Channel]:
        # Like cards, each is written as it is made, so nothing need be flushed to find it.
        with self._session.no_autoflush:
            return self.all(Channel)

    def cards(self, subject: str) -> list[Card]:
        if subject not in self._cards:
            with self._session.no_autoflush:
                self._cards[subject] = self.all(Card, subject=subject)
        return self._cards[subject]

    def put_card(self, channel: Channel, subject: str, shown: list[Any]) -> Card:
        """A subject has one card in a channel."""
        card = next((each for each in self.cards(subject) if each.channel is channel), None)
        if card is None:
            card = Card(incident_id=self._id, subject=subject, channel=channel, shown=shown)
            self.cards(subject).append(insert_now(self._session, card, channel_id=channel.id))
        elif card.shown != shown:
            card.shown = shown
        return card

    def subjects_with_cards(self, section: Section) -> set[str]:
        here = (tables.cards.c.incident_id == self._id) & (tables.channels.c.section == section)
        query = select(tables.cards.c.subject).join(tables.channels).where(here)
        return set(self._session.scalars(query))

    def timers(self, subject: str | None = None) -> list[Timer]:
        if subject in self._untimed:
            return []
        return self.all(Timer, subject=subject) if subject else self.all(Timer)

    def set_timer(self, timer: Timer) -> None:
        self._untimed.discard(timer.subject)
        insert_now(self._session, timer)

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
