"""Messages, reports and tasks alike, as things that somebody must do or has done."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.documents.binder import Binder
from bot.documents.wording import Wording, wording_of
from bot.ics.items import Item
from bot.ics.messages import ON_THE_CLOCK, Message, MessageStatus
from bot.ics.reports import Report, ReportStatus
from bot.ics.tasks import UNFINISHED, Task, TaskStatus, in_queue_order

_STATES = {
    "review": "In review",
    "returned": "Returned to sender",
    "held": "On hold",
    "replied": "Answered",
}


@dataclass(frozen=True)
class Action:
    item: Item
    words: Wording
    holder: str
    state: str
    priority: int | None
    due: datetime | None
    overdue: bool
    acknowledged: bool
    ended: datetime | None


def state_of(item: Item) -> str:
    if item.unacknowledged_since:
        return "Not acknowledged"
    if item.status is MessageStatus.CLOSED:
        return "Completed"
    return _STATES.get(item.status, item.status.capitalize())


def action_of(binder: Binder, item: Item) -> Action:
    words = wording_of(item)
    due = min((wait.due for wait in item.waits(binder.timing)), default=None)
    holder, priority, acknowledged, ended = item.holder, None, False, item.finished_at
    if isinstance(item, Message):
        priority, acknowledged = item.priority, bool(item.acknowledged_at or words.answers)
        due = due or (item.due if item.wants_reply else None)
        if words.answers:
            ended = words.answers[0].at
        elif not item.wants_reply and not item.unacknowledged_since:
            ended = item.delivered_at or ended
    elif isinstance(item, Task):
        priority, acknowledged, due = item.priority, bool(item.acknowledged_at), due or item.due
        holder = item.team or holder
    overdue = item.is_overdue(binder.now, binder.timing)
    # Whoever has a desk today may not be who had it then.
    bygone = ended and isinstance(holder, str)
    label = binder.chart.label(str(holder)) if bygone else binder.holder(holder)
    return Action(item, words, label, state_of(item), priority, due, overdue, acknowledged, ended)


def open_actions(binder: Binder) -> list[Action]:
    """What is overdue, longest first; then messages by due time, reports, and the task queue."""
    file = binder.file
    unseen = [x for x in file.items(Message, MessageStatus.DELIVERED) if x.unacknowledged_since]
    items: list[Item] = [
        *sorted([*file.items(Message, *ON_THE_CLOCK), *unseen], key=lambda each: each.due),
        *file.items(Report, ReportStatus.OPEN),
        *in_queue_order(file.items(Task, *UNFINISHED)),
    ]
    actions = [action_of(binder, item) for item in items]
    late = sorted((x for x in actions if x.overdue), key=lambda each: each.due or binder.now)
    return late + [each for each in actions if not each.overdue]


def completed_actions(binder: Binder, most: int | None = None) -> list[Action]:
    """Messages answered or filed and tasks done in the last 24 hours, newest first."""
    file, since = binder.file, binder.now - timedelta(days=1)
    if most is None:
        messages = file.finished_since(Message, since)
        tasks = file.finished_since(Task, since)
    else:
        messages = file.items(Message, MessageStatus.CLOSED, last=most)
        tasks = file.items(Task, TaskStatus.DONE, last=most)
    items: list[Item] = [
        *file.items(Message, MessageStatus.REPLIED, last=most),
        *(each for each in messages if each.status is MessageStatus.CLOSED),
        *(each for each in tasks if each.status is TaskStatus.DONE),
    ]
    dated = [(x.item.finished_at or x.ended, x) for x in (action_of(binder, x) for x in items)]
    recent = [(at, each) for at, each in dated if at and at > since]
    return [each for _, each in sorted(recent, key=lambda pair: pair[0], reverse=True)][:most]


def all_actions(binder: Binder) -> list[Action]:
    """Oldest first."""
    file = binder.file
    items: list[Item] = [*file.items(Message), *file.items(Report), *file.items(Task)]
    return [action_of(binder, item) for item in sorted(items, key=lambda each: each.created_at)]
