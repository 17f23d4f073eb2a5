"""The three folders on the Operations desk."""

from bot.chat.text import Text, bold, facts, lines
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.phrases import listing, named
from bot.commands.search.forms import whereabouts
from bot.ics.sectors import percent
from bot.ics.tasks import Task, TaskStatus

_MOST_LISTED = 50


@command("task folders", "task folders", also=["folders"])
def folders(clerk: Clerk) -> Text:
    """Show the three folders: not assigned, in progress, and completed this shift."""
    start, _ = clerk.incident.period_at(clerk.now)
    waiting = clerk.file.open.tasks([TaskStatus.QUEUED, TaskStatus.HELD], _MOST_LISTED)
    out = clerk.file.open.tasks([TaskStatus.ASSIGNED], None).first
    ended = clerk.file.finished_since(Task, start - start.resolution)
    done = [task for task in ended if task.status is TaskStatus.DONE]

    def folder(title: str, tasks: list[Task], total: int = 0) -> Text:
        rows = [_row(clerk, task) for task in tasks]
        return listing(title, rows, None, "task list", total=total) or bold(f"{title} (0)")

    return lines(
        folder("Not assigned", waiting.first, waiting.total),
        folder("In progress", out),
        folder("Completed this shift", done),
    )


def _row(clerk: Clerk, task: Task) -> Text:
    form, is_done = task.form, task.status is TaskStatus.DONE
    team = task.team or (form.team if form and form.stop else None)
    working = task.status is TaskStatus.ASSIGNED
    return facts(
        named(task),
        facts(form.type, ", ".join(form.sectors), whereabouts(clerk, form)) if form else None,
        team.label if team else None,
        "on hold" if task.status is TaskStatus.HELD and task.team else None,
        f"since {clerk.when(task.assigned_at)}" if working and task.assigned_at else None,
        clerk.when(task.finished_at) if task.finished_at else None,
        f"POD {percent(form.pod)}" if form and form.pod is not None else None,
        "NO DEBRIEF" if is_done and form and form.needs_debrief else None,
    )
