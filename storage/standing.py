"""Queries for the boards and the paperwork: what is pending, and what was lately completed."""

from collections.abc import Collection
from datetime import datetime
from typing import Any

from sqlalchemy import func, select
from sqlalchemy.orm import class_mapper, selectinload

from bot.ics.incident import Incident
from bot.ics.items import Item
from bot.ics.journal import Entry
from bot.ics.messages import ON_THE_CLOCK, Message, MessageStatus
from bot.ics.positions import Section
from bot.ics.safety import safety_first
from bot.ics.subjects import Find
from bot.ics.task_forms import FORMS, TaskForm
from bot.ics.tasks import UNFINISHED, Task, TaskStatus
from storage import tables
from storage.incident_file import IncidentFile
from storage.open_work import Shortlist
from storage.schema import TABLE_OF
from storage.store import Store

_messages, _replies, _tasks = tables.messages.c, tables.replies.c, tables.tasks.c
_LAST_REPLY = select(func.max(_replies.at)).filter_by(message_id=_messages.id).scalar_subquery()
_UNSEEN = (_messages.priority == 1) & _messages.acknowledged_at.is_(None)


class Standing:
    def __init__(self, store: Store, incident: Incident) -> None:
        self._session, self._file, self._id = store._session, store.file(incident), incident.id
        self._incident = incident

    def latest_entry(self) -> Entry | None:
        newest_first = select(Entry).order_by(tables.journal.c.number.desc())
        return self._session.scalar(newest_first.filter_by(incident_id=self._id).limit(1))

    def messages(self) -> list[Message]:
        return self._with_replies(_messages.number)

    def pending(self, most: int | None = None) -> Shortlist[Item]:
        """What concerns safety, messages by their due time, reports, the queue, and the rest."""
        work = self._file.open
        addressees = work.addressees(ON_THE_CLOCK)
        unseen = self._file.all(Message, _UNSEEN, status=MessageStatus.DELIVERED)
        messages = [*work.messages(ON_THE_CLOCK, addressees, most), *unseen]
        reports, tasks = work.reports(most), work.tasks(UNFINISHED, most)
        items = [*sorted(messages, key=lambda each: each.due), *reports.first, *tasks.first]
        others = other_open_items(self._file, self._incident)
        items = safety_first([*items, *others])
        total = addressees.total() + len(unseen) + reports.total + tasks.total + len(others)
        return Shortlist(items[:most], total)

    def completed(self, since: datetime, most: int | None = None) -> list[Item]:
        """Messages answered or filed and tasks done, newest first."""
        done = select(Task).filter_by(incident_id=self._id, status=TaskStatus.DONE)
        done = done.where(_tasks.finished_at > since).order_by(_tasks.finished_at.desc())
        items = [*self._settled(since, most), *self._session.scalars(done.limit(most))]
        return sorted(items, key=completed_at, reverse=True)[:most]

    def completed_box(self, section: Section, desks: Collection[str], most: int) -> list[Message]:
        """The messages answered or filed that a section sent or its desks got, newest first."""
        theirs = (_messages.from_section == section) | _messages.to.in_(desks)
        return sorted(self._settled(None, most, theirs), key=completed_at, reverse=True)[:most]

    def _settled(self, since: datetime | None, most: int | None, *only: Any) -> list[Message]:
        times = {MessageStatus.REPLIED: _LAST_REPLY, MessageStatus.CLOSED: _messages.finished_at}
        return [
            message
            for status, at in times.items()
            for lately in [[at > since] if since else []]
            for message in self._with_replies(
                at.desc(), _messages.status == status, *lately, *only, most=most
            )
        ]

    def _with_replies(self, order: Any, *only: Any, most: int | None = None) -> list[Message]:
        replies = class_mapper(Message).relationships["replies"].class_attribute
        query = select(Message).filter_by(incident_id=self._id).where(*only).order_by(order)
        return list(self._session.scalars(query.limit(most).options(selectinload(replies))))


def completed_at(item: Item) -> datetime:
    """When it was finished or filed; for a message not yet filed, when it was last answered."""
    if item.finished_at:
        return item.finished_at
    assert isinstance(item, Message)
    return item.replies[-1].at


def other_open_items(file: IncidentFile, incident: Incident) -> list[Item]:
    """Beyond messages, tasks, reports and meetings. A kind never used costs no query."""
    kinds = [kind for kind in Item.__subclasses__() if kind.PREFIX in incident.uses]
    # A find is for no board: who hears of it is for the IC to say.
    kinds = [kind for kind in kinds if kind is not Find]
    items = [x for kind in kinds for x in file.all(kind, TABLE_OF[kind].c.finished_at.is_(None))]
    items += _done_but_owing(file) if FORMS in incident.uses else []
    return sorted(items, key=lambda item: (item.created_at, item.ref))


def _done_but_owing(file: IncidentFile) -> list[Task]:
    """Search tasks that lack their debrief, or the count of their team."""
    columns = TABLE_OF[TaskForm].c
    forms = file.all(TaskForm, columns.debriefed_at.is_(None) | columns.accounted_at.is_(None))
    owing = tuple(each.id for each in forms if each.needs_debrief or each.needs_accounting)
    return file.all(Task, form_id=owing, status=TaskStatus.DONE) if owing else []
