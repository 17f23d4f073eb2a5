"""Queries on timers and their alarms, across incidents."""

from datetime import datetime

from sqlalchemy import bindparam, func, select, update
from sqlalchemy.orm import Session

from storage.bookkeeping import Alarm, Timer
from storage.tables import alarms, timers

_IS_DUE = timers.c.fire_at <= bindparam("now")
_DUE = select(timers.c.id, timers.c.incident_id).where(_IS_DUE).order_by("fire_at", "id")
_STILL_DUE = select(Timer).where(timers.c.id == bindparam("id"), _IS_DUE)
_NEXT = select(func.min(timers.c.fire_at))
_ALARMED = select(alarms.c.incident_id).distinct().order_by(alarms.c.incident_id)


class Timers:
    def __init__(self, session: Session) -> None:
        self._session = session

    def due(self, now: datetime) -> list[tuple[int, int]]:
        """The id of each, and of its incident."""
        return [(row.id, row.incident_id) for row in self._session.execute(_DUE, {"now": now})]

    def still_due(self, timer_id: int, now: datetime) -> Timer | None:
        """The timer, unless something has moved or removed it since it was listed."""
        return self._session.scalar(_STILL_DUE, {"id": timer_id, "now": now})

    def next_due(self) -> datetime | None:
        soonest: datetime | None = self._session.scalar(_NEXT)
        return soonest

    def rewind(self, fired_after: datetime) -> None:
        """Those that fired by a wrong clock start again."""
        wrong = update(timers).where(timers.c.fired_at > fired_after)
        self._session.execute(wrong.values(fire_at=timers.c.first_fire_at, step=0, fired_at=None))

    def incidents_with_alarms(self) -> list[int]:
        return list(self._session.scalars(_ALARMED))

    def take_alarms(self, incident_id: int) -> list[Alarm]:
        query = select(Alarm).filter_by(incident_id=incident_id).order_by(alarms.c.id)
        taken = list(self._session.scalars(query))
        for alarm in taken:
            self._session.delete(alarm)
        return taken
