"""Queries on the record of one incident."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from enum import StrEnum
from functools import cache
from typing import Any, TypeVar, cast

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import Session

from bot.ics.checkins import Contact
from bot.ics.incident import Incident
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

_ENTRIES_AT_ONCE = 1000


# Building a statement takes longer than running it, so the common ones are built once.
@cache
def _listing(record: type, columns: tuple[str, ...], last: int | None) -> Any:
    table = TABLE_OF[record]
    order = table.c.get("number", table.c.id)
    matches = (table.c[name].in_(bindparam(name, expanding=True)) for name in columns)
    query: Any = select(record).where(table.c.incident_id == bindparam("incident"), *matches)
    return query.order_by(order) if last is None else query.order_by(order.desc()).limit(last)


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

    def _all(
        self, record: type[R], *conditions: Any, last: int | None = None, **columns: Any
    ) -> list[R]:
        """Oldest first; with `last`, only that many. A column has a value, or a tuple of them."""
        query = _listing(cast(type, record), tuple(columns), last)
        values = {name: x if isinstance(x, tuple) else (x,) for name, x in columns.items()}
        query = query.where(*conditions) if conditions else query
        rows = list(self._session.scalars(query, {"incident": self._id, **values}))
        return rows if last is None else rows[::-1]

    def _one(self, record: type[R], **columns: Any) -> R | None:
        """The newest."""
        return next(iter(self._all(record, last=1, **columns)), None)

    def next_number(self, kind: type[Item]) -> int:
        newest = self._one(kind)
        return newest.number + 1 if newest else 1

    def item(self, kind: type[AnItem], number: int) -> AnItem | None:
        return self._one(kind, number=number)

    def items(
        self, kind: type[AnItem], *statuses: StrEnum, last: int | None = None
    ) -> list[AnItem]:
        return self._all(kind, last=last, status=statuses) if statuses else self._all(kind)

    def finished_since(self, kind: type[AnItem], since: datetime) -> list[AnItem]:
        return self._all(kind, TABLE_OF[kind].c.finished_at > since)

    def tasks_of(self, team: Team, status: TaskStatus) -> list[Task]:
        return self._all(Task, team_id=team.id, status=status)

    def active_task(self, team: Team) -> Task | None:
        return self._one(Task, team_id=team.id, status=TaskStatus.ASSIGNED)

    def people(self, ids: Iterable[int] | None = None) -> list[Person]:
        found = self._all(Person) if ids is None else self._all(Person, id=tuple(ids))
        return [person for person in found if person.merged_into is None]

    def person(self, platform: str, user_id: str) -> Person | None:
        account = {"incident_id": self._id, "platform": platform, "user_id": user_id}
        return self._session.scalar(_PERSON, account)

    def merge(self, person: Person, *, into: Person) -> None:
        """Their items and meetings go with them. The journal is never rewritten."""
        for kind in Item.__subclasses__():
            for item in self._all(kind, author_id=person.id):
                item.author = into
        for meeting in self._all(Meeting):
            meeting.guests = list(dict.fromkeys(into if x is person else x for x in meeting.guests))
        into.absorb(person)

    def teams(self) -> list[Team]:
        return self._all(Team)

    def members(self, team: Team) -> list[Person]:
        """The leader first."""
        return sorted(self._all(Person, team_id=team.id), key=lambda person: not person.leads_team)

    def seats(self) -> list[Seat]:
        return self._all(Seat)

    def contacts(self) -> list[Contact]:
        return self._all(Contact)

    def contact(self, party: Person | Team) -> Contact | None:
        if isinstance(party, Team):
            return self._one(Contact, team_id=party.id)
        return self._one(Contact, person_id=party.id)

    def append(self, entry: Entry) -> None:
        entry.chain_to(self._incident)
        self._session.add(entry)

    def journal(self) -> Iterator[Entry]:
        query = _listing(Entry, (), None).execution_options(yield_per=_ENTRIES_AT_ONCE)
        return iter(self._session.scalars(query, {"incident": self._id}))

    def entries_by(self, person: Person) -> list[Entry]:
        others = self._all(Person, merged_into=person.id)
        return self._all(Entry, person_id=tuple(each.id for each in (person, *others)))

    def entries_on(self, item: Item) -> list[Entry]:
        return self._all(Entry, item=item.ref)

    def channels(self) -> list[Channel]:
        return self._all(Channel)

    def cards(self, subject: str) -> list[Card]:
        if subject not in self._cards:
            self._cards[subject] = self._all(Card, subject=subject)
        return self._cards[subject]

    def card_in(self, channel: Channel, subject: str) -> Card:
        """A blank one, if the subject has none there yet."""
        card = next((each for each in self.cards(subject) if each.channel is channel), None)
        if card is None:
            card = Card(incident_id=self._id, subject=subject, channel=channel, shown=[])
            self.cards(subject).append(card)
            self._session.add(card)
            self._session.flush()
        return card

    def subjects_with_cards(self, section: Section) -> set[str]:
        here = (tables.cards.c.incident_id == self._id) & (tables.channels.c.section == section)
        query = select(tables.cards.c.subject).join(tables.channels).where(here)
        return set(self._session.scalars(query))

    def timers(self, subject: str | None = None) -> list[Timer]:
        return self._all(Timer, subject=subject) if subject else self._all(Timer)

    def timers_past(self, kind: str, now: datetime) -> list[Timer]:
        """Those whose anchor has passed, longest ago first."""
        timers = self._all(Timer, tables.timers.c.anchor <= now, kind=kind)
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
