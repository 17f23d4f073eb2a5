"""One transaction's view of the database."""

from datetime import datetime
from typing import TypeVar

from sqlalchemy import delete, func, insert, select
from sqlalchemy.orm import Session

from bot.ics.incident import Incident
from storage import tables
from storage.bookkeeping import Alarm, Card, Channel, Code, Timer
from storage.incident_file import IncidentFile
from storage.outbox import Outbox

R = TypeVar("R")


class Store:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._files: dict[int, IncidentFile] = {}
        self.outbox = Outbox(session)

    def add(self, record: R) -> R:
        """The record has its id on return."""
        self._session.add(record)
        self._session.flush()
        return record

    def remove(self, record: object) -> None:
        self._session.delete(record)
        # Now, since a flush inserts before it deletes, and a successor may take the same key.
        self._session.flush()

    def find(self, record: type[R], id: int) -> R | None:
        return self._session.get(record, id)

    def get(self, record: type[R], id: int) -> R:
        return self._session.get_one(record, id)

    def file(self, incident: Incident) -> IncidentFile:
        return self._files.setdefault(incident.id, IncidentFile(self._session, incident.id))

    def incidents(self, *, open_only: bool = False, platform: str | None = None) -> list[Incident]:
        query = select(Incident).order_by(tables.incidents.c.id)
        if open_only:
            query = query.where(tables.incidents.c.closed_at.is_(None))
        if platform:
            there = select(tables.channels.c.incident_id).filter_by(platform=platform)
            query = query.where(tables.incidents.c.id.in_(there))
        return list(self._session.scalars(query))

    def channels(self, platform: str, address: str | None = None) -> list[Channel]:
        query = select(Channel).filter_by(platform=platform).order_by(tables.channels.c.id)
        return list(self._session.scalars(query.filter_by(address=address) if address else query))

    def card_at(self, channels: list[Channel], message_id: str) -> Card | None:
        columns = tables.cards.c
        here = columns.channel_id.in_([channel.id for channel in channels])
        return self._session.scalar(select(Card).where(columns.message_id == message_id, here))

    def code(self, secret: str) -> Code | None:
        return self._session.scalar(select(Code).filter_by(secret=secret))

    def first_sight(self, platform: str, key: str, now: datetime) -> bool:
        """Notes an event as handled; false if it had been before."""
        seen = select(tables.inbox).filter_by(platform=platform, key=key)
        if self._session.execute(seen).first():
            return False
        self._session.execute(insert(tables.inbox).values(platform=platform, key=key, at=now))
        return True

    def due_timers(self, now: datetime) -> list[int]:
        columns = tables.timers.c
        due = select(columns.id).where(columns.fire_at <= now)
        return list(self._session.scalars(due.order_by(columns.fire_at, columns.id)))

    def claim(self, timer_id: int, now: datetime) -> Timer | None:
        """The timer, unless something has moved or removed it since it was listed."""
        columns = tables.timers.c
        return self._session.scalar(
            select(Timer).where(columns.id == timer_id, columns.fire_at <= now)
        )

    def next_due(self) -> datetime | None:
        soonest: datetime | None = self._session.scalar(select(func.min(tables.timers.c.fire_at)))
        return soonest

    def take_alarms(self) -> list[Alarm]:
        alarms = list(self._session.scalars(select(Alarm).order_by(tables.alarms.c.id)))
        for alarm in alarms:
            self._session.delete(alarm)
        return alarms

    def recall(self, platform: str, key: str) -> str | None:
        state = tables.adapter_state
        query = select(state.c.value).filter_by(platform=platform, key=key)
        value: str | None = self._session.scalar(query)
        return value

    def remembered(self, platform: str, prefix: str = "") -> dict[str, str]:
        state = tables.adapter_state
        begins_so = func.substr(state.c.key, 1, len(prefix)) == prefix
        rows = self._session.execute(select(state).filter_by(platform=platform).where(begins_so))
        return {row.key: row.value for row in rows}

    def remember(self, platform: str, key: str, value: str | None) -> None:
        state = tables.adapter_state
        self._session.execute(delete(state).filter_by(platform=platform, key=key))
        if value is not None:
            self._session.execute(insert(state).values(platform=platform, key=key, value=value))
