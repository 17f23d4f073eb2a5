"""How a task looks."""

from bot.chat.refusal import Refusal
from bot.chat.text import Part, Text, button, facts, item_id, joined, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.tracking import buttons, draw
from bot.commands.overdue import next_step
from bot.commands.phrases import BLUE, GREY, RED, CardPen, named, verb
from bot.commands.search.forms import form_buttons, form_lines, form_step
from bot.ics.tasks import UNFINISHED, Task, TaskStatus

_STATES = {
    TaskStatus.QUEUED: (RED, "QUEUED"),
    TaskStatus.HELD: (RED, "ON HOLD"),
    TaskStatus.ASSIGNED: (RED, "ASSIGNED"),
    TaskStatus.DONE: (BLUE, "DONE"),
    TaskStatus.CANCELLED: (GREY, "CANCELLED"),
}


def priority_of(task: Task) -> str:
    return f"priority {task.priority}" if task.priority else "preplanned"


@draw.register
def _draw(task: Task, clerk: Clerk, whole: bool = False) -> Text:
    pen, report = CardPen(clerk, task, whole), task.report
    outcome = "Result: " if task.status is TaskStatus.DONE else "Reason: "
    return lines(
        pen.banner(*_STATES[task.status], priority_of(task)),
        pen.excerpt(task.description),
        text(
            f"Report {report.ref}{f' at {report.place}' if report.place else ''}: ",
            pen.excerpt(report.text, 600),
        )
        if report
        else None,
        facts(
            f"Raised by {task.author.name}, {pen.created()}",
            task.source and f"source: {task.source}",
            f"due {pen.time(task.due)}" if task.due else None,
        ),
        _team(task, pen),
        form_lines(clerk, task, pen),
        pen.latest_note(),
        task.result and text(outcome, pen.excerpt(task.result, 600)),
        next_step(task),
    )


def _team(task: Task, pen: CardPen) -> Part:
    if not (task.team and task.assigned_at):
        return None
    if task.status is TaskStatus.HELD:
        return f"{task.team.label} goes back to it after its present task"
    return facts(
        f"{task.team.label} since {pen.time(task.assigned_at)}",
        f"acknowledged {pen.time(task.acknowledged_at)}" if task.acknowledged_at else None,
        f"ended {pen.time(task.finished_at)}" if task.finished_at else None,
    )


@next_step.register
def _next_step(task: Task) -> Text:
    if step := form_step(task):
        return step
    if task.status is TaskStatus.QUEUED or task.needs_team_now:
        return verb("assign", task, "TEAM")
    if task.status is not TaskStatus.ASSIGNED:
        return ()
    acknowledge = verb("ack", task) if task.unacknowledged_since else None
    return joined(", then ", [acknowledge, verb("done", task, "RESULT")])


@buttons.register
def _buttons(task: Task) -> Text:
    own = form_buttons(task)
    if task.status not in UNFINISHED or (own and task.status is not TaskStatus.ASSIGNED):
        return own
    ref, working = task.ref, task.status is TaskStatus.ASSIGNED
    return text(
        button("Acknowledge", f"task ack {ref}") if working and not task.acknowledged_at else None,
        button("Check in", "here")
        if working
        else button("Assign", f"task assign {ref}", form=True),
        own or (button("Done", f"task done {ref}", form=True) if working else None),
        button("Extend", f"task due {ref}", form=True) if task.due else None,
    )


def task_line(clerk: Clerk, task: Task) -> Text:
    state = _STATES[task.status][1].lower()
    if task.form and task.form.stop and task.status is TaskStatus.QUEUED:
        state = f"with {task.form.stop.label}"
    return facts(
        named(task),
        priority_of(task),
        f"{state}, {task.team.label}" if task.team else state,
        f"due {clerk.when(task.due)}" if task.due else None,
    )


def require_unfinished(task: Task) -> None:
    if task.status not in UNFINISHED:
        raise Refusal(text(item_id(task.ref), f" is already {task.status}."))
