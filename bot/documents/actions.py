"""Messages, reports and tasks alike, as things that somebody must do or has done."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.documents.binder import Binder
from bot.documents.wording import Wording, wording_of
from bot.ics.items import Item
from bot.ics.messages import Message, MessageStatus
from bot.ics.reports import Report
from bot.ics.tasks import Task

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


def is_struck(message: Message) -> bool:
    return message.status in (MessageStatus.CANCELLED, MessageStatus.DUPLICATE)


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
    actions = [action_of(binder, item) for item in binder.standing.pending().first]
    late = sorted((x for x in actions if x.overdue), key=lambda each: each.due or binder.now)
    return late + [each for each in actions if not each.overdue]


def completed_actions(binder: Binder, most: int | None = None) -> list[Action]:
    """Messages answered or filed and tasks done in the last 24 hours, newest first."""
    completed = binder.standing.completed(binder.now - timedelta(days=1), most)
    return [action_of(binder, item) for item in completed]


def all_actions(binder: Binder) -> list[Action]:
    """Oldest first."""
    file = binder.file
    items: list[Item] = [*binder.messages, *file.items(Report), *file.items(Task)]
    return [action_of(binder, item) for item in sorted(items, key=lambda each: each.created_at)]
