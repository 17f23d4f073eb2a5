"""Ad hoc and preplanned tasks, their queue, and preemption."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from bot.ics.items import Holder, Item, Wait
from bot.ics.people import Team
from bot.ics.reports import Report
from bot.ics.task_forms import TaskForm
from bot.ics.timing import Timing

PREPLANNED_RANK = 3


class TaskStatus(StrEnum):
    QUEUED = "queued"
    HELD = "held"
    ASSIGNED = "assigned"
    DONE = "done"
    CANCELLED = "cancelled"


UNFINISHED = (TaskStatus.QUEUED, TaskStatus.HELD, TaskStatus.ASSIGNED)


@dataclass(eq=False, kw_only=True)
class Task(Item):
    PREFIX = "T"
    NOUN = "task"

    description: str
    # None for a preplanned task.
    priority: int | None
    priority_set_at: datetime
    status: TaskStatus = TaskStatus.QUEUED
    # A held task keeps its team, which goes back to it.
    team: Team | None = None
    report: Report | None = None
    source: str | None = None
    due: datetime | None = None
    due_set_at: datetime | None = None
    assigned_at: datetime | None = None
    acknowledged_at: datetime | None = None
    # What was found, or why it was cancelled.
    result: str | None = None
    form: TaskForm | None = None

    @property
    def wording(self) -> str:
        return self.description

    @property
    def rank(self) -> int:
        return self.priority or PREPLANNED_RANK

    @property
    def needs_team_now(self) -> bool:
        return self.priority == 1 and self.status in (TaskStatus.QUEUED, TaskStatus.HELD)

    @property
    def is_search(self) -> bool:
        return self.form is not None and self.form.is_search

    @property
    def holder(self) -> Holder:
        if self.form and self.form.stop and not self.needs_team_now:
            return self.form.stop.desk
        return self.team if self.team and self.status is TaskStatus.ASSIGNED else "recon"

    @property
    def addressees(self) -> list[Holder]:
        return ["recon", self.team] if self.team else ["recon"]

    @property
    def unacknowledged_since(self) -> datetime | None:
        if self.priority != 1 or self.status is not TaskStatus.ASSIGNED or self.acknowledged_at:
            return None
        return max(self.priority_set_at, self.assigned_at or self.priority_set_at)

    def waits(self, timing: Timing) -> list[Wait]:
        waits = []
        if self.needs_team_now:
            since = self.priority_set_at
            waits.append(Wait("team", since, since + timing.team_within, also_flag=("osc", "ic")))
        if self.due and self.status in UNFINISHED:
            waits.append(Wait("result", self.due_set_at or self.created_at, self.due))
        if self.form:
            done_at = self.finished_at if self.status is TaskStatus.DONE else None
            waits += self.form.waits(timing, done_at)
        return waits

    def preempts(self, other: "Task") -> bool:
        return self.priority == 1 and other.priority != 1

    def give_to(self, team: Team, now: datetime) -> None:
        self.status, self.team = TaskStatus.ASSIGNED, team
        self.assigned_at, self.acknowledged_at = now, None

    def finish(self, status: TaskStatus, result: str, now: datetime) -> None:
        self.status, self.result, self.finished_at = status, result, now
        if self.form:
            self.form.move(None, now)


def in_queue_order(tasks: Iterable[Task]) -> list[Task]:
    """Priority 1, priority 2, priority 3 with the preplanned, then 4; oldest first in each."""
    return sorted(tasks, key=lambda task: (task.rank, task.number))


def least_important(active: Iterable[Task]) -> Task | None:
    """The work that a priority 1 should interrupt, if any may be."""
    interruptible = in_queue_order(task for task in active if task.priority != 1)
    return interruptible[-1] if interruptible else None
