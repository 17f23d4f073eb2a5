"""One transaction's view of the database."""

from collections.abc import Iterable
from datetime import datetime
from typing import TypeVar

from sqlalchemy import bindparam, delete, func, insert, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Session

from bot.ics.incident import Incident
from storage import tables
from storage.bookkeeping import Card, Channel, Code
from storage.incident_file import IncidentFile
from storage.outbox import Outbox
from storage.postgres import turn_at
from storage.timers import Timers

R = TypeVar("R")


_SEEN = {
    name: dialect.insert(tables.inbox).on_conflict_do_nothing().returning(tables.inbox.c.key)
    for name, dialect in (("sqlite", sqlite), ("postgresql", postgresql))
}
_LOCK = select(tables.incidents.c.id).filter_by(id=bindparam("id")).with_for_update(key_share=True)
_CHANNELS = select(Channel).filter_by(platform=bindparam("platform")).order_by(tables.channels.c.id)
_CHANNELS_AT = _CHANNELS.filter_by(address=bindparam("address"))
_RECALL = select(tables.adapter_state.c.value).filter_by(
    platform=bindparam("platform"), key=bindparam("key")
)


class Store:
    """Whatever changes an incident holds its row's lock, which opening its `file` takes."""

    def __init__(self, session: Session, *, must_lock: bool) -> None:
        self._session, self._must_lock = session, must_lock
        self._files: dict[int, IncidentFile] = {}
        self._locked: set[int] = set()
        self.outbox = Outbox(session)
        self.timers = Timers(session)

    def lock(self, incident_id: int | None) -> None:
        if self._must_lock and incident_id and incident_id not in self._locked:
            self._locked.add(incident_id)
            self._session.flush()
            self._session.execute(_LOCK, {"id": incident_id})
            # Another process may have changed what was read before.
            self._session.expire_all()

    def take_turn(self, work: str) -> None:
        """For work that no incident's lock covers."""
        if self._must_lock:
            self._session.execute(turn_at(work))

    def add(self, record: R) -> R:
        """The record has its id on return."""
        self._session.add(record)
        self._session.flush()
        return record

    def add_all(self, records: Iterable[object]) -> None:
        self._session.add_all(records)
        self._session.flush()

    def remove(self, record: object) -> None:
        self._session.delete(record)
        # Now, since a flush inserts before it deletes, and a successor may take the same key.
        self._session.flush()

    def find(self, record: type[R], id: int) -> R | None:
        return self._session.get(record, id)

    def get(self, record: type[R], id: int) -> R:
        return self._session.get_one(record, id)

    def file(self, incident: Incident) -> IncidentFile:
        if (id := incident.id) not in self._files:
            self.lock(id)
            self._files[id] = IncidentFile(self._session, incident)
        return self._files[id]

    def incidents(self, *, open_only: bool = False, platform: str | None = None) -> list[Incident]:
        query = select(Incident).order_by(tables.incidents.c.id)
        if open_only:
            query = query.where(tables.incidents.c.closed_at.is_(None))
        if platform:
            there = select(tables.channels.c.incident_id).filter_by(platform=platform)
            query = query.where(tables.incidents.c.id.in_(there))
        return list(self._session.scalars(query))

    def last_recorded(self) -> datetime | None:
        query = select(tables.journal.c.recorded_at).order_by(tables.journal.c.id.desc()).limit(1)
        latest: datetime | None = self._session.scalar(query)
        return latest

    def channels(self, platform: str, address: str | None = None) -> list[Channel]:
        query = _CHANNELS_AT if address else _CHANNELS
        return list(self._session.scalars(query, {"platform": platform, "address": address}))

    def card_at(self, channels: list[Channel], message_id: str) -> Card | None:
        columns = tables.cards.c
        here = columns.channel_id.in_([channel.id for channel in channels])
        return self._session.scalar(select(Card).where(columns.message_id == message_id, here))

    def code(self, secret: str) -> Code | None:
        return self._session.scalar(select(Code).filter_by(secret=secret).with_for_update())

    def first_sight(self, platform: str, key: str, now: datetime) -> bool:
        """Notes an event as handled; false if it had been before."""
        connection = self._session.connection()
        event = {"platform": platform, "key": key, "at": now}
        return connection.scalar(_SEEN[connection.dialect.name], event) is not None

    def has_seen(self, platform: str, key: str) -> bool:
        query = select(tables.inbox.c.key).filter_by(platform=platform, key=key)
        return self._session.scalar(query) is not None

    def recall(self, platform: str, key: str) -> str | None:
        value: str | None = self._session.scalar(_RECALL, {"platform": platform, "key": key})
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
