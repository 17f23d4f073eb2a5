"""The head of each list of open work, and its length, at a cost that hardly grows with it."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any, Generic, TypeVar

from sqlalchemy import Integer, bindparam, func, select, tuple_
from sqlalchemy.orm import Session

from bot.ics.messages import Message
from bot.ics.near_copies import Wording
from bot.ics.reports import Report, ReportStatus
from bot.ics.tasks import PREPLANNED_RANK, Task, TaskStatus
from storage.bookkeeping import Timer
from storage.tables import messages, people, reports, shifts, tasks, timers

R = TypeVar("R")

_NO_LIMIT = 2**31 - 1
_INCIDENT, _MOST = bindparam("incident", type_=Integer), bindparam("most", type_=Integer)


@dataclass(frozen=True)
class Shortlist(Generic[R]):
    first: list[R]
    total: int


def _in(table: Any) -> list[Any]:
    statuses: Any = bindparam("statuses", expanding=True)
    return [table.c.incident_id == _INCIDENT, table.c.status.in_(statuses)]


def _head(record: type, table: Any, where: list[Any], *order: Any) -> Any:
    """The ids come from an index alone, so that only the rows shown are read."""
    ids = select(table.c.id).where(*where).order_by(*order).limit(_MOST)
    return select(record).where(table.c.id.in_(ids)).order_by(*order)


def _count(table: Any, *where: Any) -> Any:
    return select(func.count()).select_from(table).where(*where)


_RANK = func.coalesce(tasks.c.priority, PREPLANNED_RANK)
_TASKS = _head(Task, tasks, _in(tasks), _RANK, tasks.c.number), _count(tasks, *_in(tasks))
_AHEAD = _count(
    tasks, *_in(tasks), tuple_(_RANK, tasks.c.number) <= tuple_(bindparam("rank"), bindparam("n"))
)
_REPORTS = _head(Report, reports, _in(reports), reports.c.number), _count(reports, *_in(reports))
_TO = [*_in(messages), messages.c.to.in_(bindparam("addressees", expanding=True))]
_MESSAGES = _head(Message, messages, _TO, messages.c.due, messages.c.id)
_ADDRESSEES = (
    select(messages.c.to, func.count())
    .where(*_in(messages))
    .group_by(messages.c.status, messages.c.to)
)
_PAST = [
    timers.c.incident_id == _INCIDENT,
    timers.c.kind == bindparam("kind"),
    timers.c.anchor <= bindparam("now"),
]
_TIMERS = _head(Timer, timers, _PAST, timers.c.anchor, timers.c.id), _count(timers, *_PAST)
_ON_DUTY = _count(shifts.join(people), people.c.incident_id == _INCIDENT, shifts.c.end.is_(None))
_WORDINGS = (
    select(messages.c.number, messages.c.subject, messages.c.body)
    .where(*_in(messages), messages.c.number >= bindparam("oldest"))
    .where(messages.c.created_at >= bindparam("since"))
    .order_by(messages.c.number.desc())
    .limit(_MOST)
)


class OpenWork:
    """A `most` of None gives them all."""

    def __init__(self, session: Session, incident_id: int) -> None:
        self._session, self._id = session, incident_id

    def _rows(self, query: Any, most: int | None = None, **values: Any) -> Any:
        return self._session.execute(
            query, {"incident": self._id, "most": most or _NO_LIMIT, **values}
        )

    def _shortlist(self, queries: tuple[Any, Any], most: int | None, **values: Any) -> Any:
        first = list(self._rows(queries[0], most, **values).scalars())
        total = self._rows(queries[1], **values).scalar() if len(first) == most else len(first)
        return Shortlist(first, total)

    def tasks(self, statuses: Collection[TaskStatus], most: int | None) -> Shortlist[Task]:
        """In the order of the queue."""
        found: Shortlist[Task] = self._shortlist(_TASKS, most, statuses=list(statuses))
        return found

    def place_in_queue(self, task: Task) -> int:
        ahead = self._rows(_AHEAD, statuses=[TaskStatus.QUEUED], rank=task.rank, n=task.number)
        return int(ahead.scalar())

    def reports(self, most: int | None) -> Shortlist[Report]:
        found: Shortlist[Report] = self._shortlist(_REPORTS, most, statuses=[ReportStatus.OPEN])
        return found

    def addressees(self, statuses: Collection[StrEnum]) -> Counter[str]:
        """How many messages each has."""
        counts = Counter[str]()
        for addressee, count in self._rows(_ADDRESSEES, statuses=list(statuses)):
            counts[addressee] += count
        return counts

    def messages(
        self, statuses: Collection[StrEnum], addressees: Collection[str], most: int | None
    ) -> list[Message]:
        """Soonest due first."""
        found = self._rows(_MESSAGES, most, statuses=list(statuses), addressees=list(addressees))
        return list(found.scalars())

    def wordings(
        self, statuses: Collection[StrEnum], oldest: int, since: datetime, most: int
    ) -> list[Wording]:
        """Of the newest messages, back to that number and time. Oldest first."""
        rows = self._rows(_WORDINGS, most, statuses=list(statuses), oldest=oldest, since=since)
        return [Wording(*row) for row in reversed(rows.all())]

    def timers_past(self, kind: str, now: datetime, most: int | None) -> Shortlist[Timer]:
        """Those whose anchor has passed, longest ago first."""
        found: Shortlist[Timer] = self._shortlist(_TIMERS, most, kind=kind, now=now)
        return found

    def on_duty(self) -> int:
        return int(self._rows(_ON_DUTY).scalar())
