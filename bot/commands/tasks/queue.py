"""Raising tasks, and changing their place in the queue."""

from datetime import datetime

from bot.chat.refusal import Refusal
from bot.chat.text import Text, hint, item_id, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.tracking import buttons, show_card
from bot.commands.checkins.contact import heard_from_actor
from bot.commands.handing import tell_author
from bot.commands.lateness import When
from bot.commands.overdue import next_step
from bot.commands.phrases import listing, named, names, speaker
from bot.commands.references import AReport, ATask, ATeam
from bot.commands.reports import link_task
from bot.commands.search.clues import AClue, follow_up
from bot.commands.search.forms import AType, Difficulty, fill_in
from bot.commands.search.passage import next_desk, send_on
from bot.commands.search.snags import free_those_held_for
from bot.commands.search.values import Sectors, misread
from bot.commands.tasks.card import priority_of, require_unfinished, task_line
from bot.commands.tasks.dispatching import assign, order, stand_down, suggest_team
from bot.commands.teams import RECON
from bot.commands.values import FutureTime, Phrase, Place, Priority, Prose, Restricted
from bot.ics.clues import Clue
from bot.ics.people import Team
from bot.ics.positions import Section
from bot.ics.task_forms import DESKS, Stop
from bot.ics.tasks import UNFINISHED, Task, TaskStatus, in_queue_order


@command(
    "task add",
    "task Check the car at the bridge priority:1 report:R-1",
    "task add List the damaged homes due:1400 team:Bravo",
    "task Hasty search of the ridge trail type:hasty difficulty:2 team:Bravo",
    also=["task"],
    title="New task",
    who="Anyone; team: needs Recon",
)
def add(
    clerk: Clerk,
    text_: Prose,
    *,
    priority: Priority = 3,
    report: AReport | None = None,
    due: FutureTime | None = None,
    team: ATeam | None = None,
    source: Phrase | None = None,
    type: AType | None = None,
    feature: Phrase | None = None,
    map: Phrase | None = None,
    difficulty: Difficulty | None = None,
    sector: Sectors | None = None,
    at: Place | None = None,
    clue: AClue | None = None,
    when: When | None = None,
    restricted: Restricted | None = None,
) -> Text:
    """Raise an ad hoc task for Recon to assign. Priority 1 preempts other work, 2 goes before the
    preplanned tasks, 3 with them and 4 after them. type:, feature:, map:, difficulty: or sector:
    makes it a search task, with a Task Assignment Form."""
    task = _new(clerk, text_, priority, due)
    task.report, task.source = report, source
    given = {"type": type, "feature": feature, "map_name": map, "difficulty": difficulty}
    fill_in(clerk, task, **given, sectors=sector, place=at or (clue and clue.place))
    answer = lines(_enter(clerk, task, team, clue), misread(at))
    if when and task.assigned_at:
        task.assigned_at = when
    if report:
        link_task(clerk, report, task.ref)
    return answer


@command(
    "preplan", "preplan Survey the streets north of the creek", who="Anyone; team: needs Recon"
)
def preplan(
    clerk: Clerk,
    text_: Prose,
    *,
    team: ATeam | None = None,
    due: FutureTime | None = None,
    type: AType | None = None,
    feature: Phrase | None = None,
    map: Phrase | None = None,
    difficulty: Difficulty | None = None,
    sector: Sectors | None = None,
    at: Place | None = None,
    clue: AClue | None = None,
    restricted: Restricted | None = None,
) -> Text:
    """Add a preplanned task, such as a survey. It queues with priority 3."""
    task = _new(clerk, text_, None, due)
    given = {"type": type, "feature": feature, "map_name": map, "difficulty": difficulty}
    fill_in(clerk, task, **given, sectors=sector, place=at or (clue and clue.place))
    return lines(_enter(clerk, task, team, clue), misread(at))


def _new(clerk: Clerk, description: str, priority: int | None, due: datetime | None) -> Task:
    task = Task(
        incident_id=clerk.incident.id,
        number=clerk.file.next_number(Task),
        author=clerk.actor,
        created_at=clerk.happened,
        description=description,
        priority=priority,
        priority_set_at=clerk.now,
        due=due,
    )
    return clerk.store.add(task)


def _enter(clerk: Clerk, task: Task, team: Team | None, clue: Clue | None) -> Text:
    clerk.log(f"Raised {task.ref}, {priority_of(task)}: {task.description}", task)
    heard_from_actor(clerk, f"raised {task.ref}")
    urgent, recon = task.priority == 1, clerk.staff.alerted("recon")
    # A priority 1 is announced apart from its card, with the teams that could take it.
    to_personnel = not (urgent or team) and _personnel_finds_team(clerk, task)
    alert = [] if urgent or team or to_personnel else clerk.others(recon)
    show_card(clerk, task, Section.OPERATIONS, "task", alert=alert, urgent=urgent)
    show_card(clerk, task, Section.PLANNING, "task")
    answer = assign(clerk, task, team) if team else send_on(clerk, task) if to_personnel else None
    if clue:
        follow_up(clerk, clue, f"Task {task.ref}")
    if urgent:
        _raise_alarm(clerk, task)
    if answer:
        return answer
    place = clerk.file.open.place_in_queue(task)
    told = f" for Recon ({names(recon)})" if clerk.others(recon) else ""
    return text(item_id(task.ref), f" ({priority_of(task)}) is number {place} in the queue{told}.")


def _personnel_finds_team(clerk: Clerk, task: Task) -> bool:
    """For what Operations asks for now. A preplanned task waits until it is picked."""
    asked_for = task.priority and task.form and clerk.staff.has_rights(clerk.actor, "recon")
    return bool(asked_for and task.form and next_desk(clerk, task.form) is Stop.PERSONNEL)


def _raise_alarm(clerk: Clerk, task: Task) -> None:
    alert = clerk.staff.alerted("osc", "recon")
    if task.team and not task.needs_team_now:
        news, alert = text(f" is with {task.team.label}."), clerk.others(alert)
    else:
        news = lines(" needs a team now.", suggest_team(clerk, task))
    if alert:
        content = text(
            "🚨 Priority 1: ", named(task), news, buttons(task) if task.needs_team_now else None
        )
        clerk.tell.post(Section.OPERATIONS, content, "priority-1", alert=alert, urgent=True)


@command("task priority", "task priority T-2 2", who=RECON)
def reprioritise(clerk: Clerk, task: ATask, n: Priority) -> Text:
    """Change a task's priority."""
    clerk.require("recon", "change a task's priority")
    require_unfinished(task)
    if task.priority == n:
        raise Refusal(f"{task.ref} is already priority {n}.")
    task.priority, task.priority_set_at = n, clerk.now
    clerk.log(f"Set {task.ref} to priority {n}", task)
    news, relay = text(named(task), f" is now priority {n}."), None
    if n == 1:
        _raise_alarm(clerk, task)
        if task.team and task.status is TaskStatus.ASSIGNED:
            task.acknowledged_at = None
            words = lines(news, next_step(task))
            relay = order(clerk, task.team, task, words, "assigned", urgent=True)
    return sentences(news, relay)


@command("task due", "task due T-1 1400", title="New time for the task", who=RECON)
def retime(clerk: Clerk, task: ATask, time: FutureTime) -> Text:
    """Give a task a new time by which it must be done."""
    clerk.require("recon", "re-time a task")
    require_unfinished(task)
    sooner = task.due is None or time < task.due
    task.due, task.due_set_at = time, clerk.now
    clerk.log(f"Set {task.ref} due at {clerk.when(time)}", task)
    news, relay = text(named(task), f" is now due at {clerk.when(time)}."), None
    if sooner and task.team and task.status is TaskStatus.ASSIGNED:
        relay = order(clerk, task.team, task, news, "retimed")
    return sentences(news, relay)


@command("task cancel", "task cancel T-1 The county has done it", who=RECON)
def cancel(clerk: Clerk, task: ATask, why: Prose) -> Text:
    """Cancel a task. Its team is told to stop, and whoever raised it is told why."""
    clerk.require("recon", "cancel a task")
    require_unfinished(task)
    team = task.team if task.status is TaskStatus.ASSIGNED else None
    news = text(named(task), f" is cancelled by {speaker(clerk)}: {why}")
    told = clerk.file.members(team) if team else []
    if task.form and task.form.stop and task.form.stop in DESKS:
        desk = task.form.stop.desk
        section, alert = clerk.chart.desk(desk).section, clerk.others(clerk.staff.alerted(desk))
        clerk.tell.post(section, news, "task-form", alert=alert, thread=task.ref)
        told += alert
    if task.author not in told:
        tell_author(clerk, task, news, "cancelled")
    task.finish(TaskStatus.CANCELLED, why, clerk.now)
    clerk.log(f"Cancelled {task.ref}: {why}", task)
    return sentences(
        text(named(task), " is cancelled."),
        stand_down(clerk, team, task, f"cancelled. {why}") if team else None,
        free_those_held_for(clerk, task),
    )


@command("task list", "task list", also=["task queue"])
def list_tasks(clerk: Clerk) -> Text:
    """List the queue in order, and the tasks that teams have."""
    tasks = in_queue_order(clerk.file.items(Task, *UNFINISHED))
    queued = [task_line(clerk, task) for task in tasks if task.status is TaskStatus.QUEUED]
    taken = [task_line(clerk, task) for task in tasks if task.status is not TaskStatus.QUEUED]
    listed = lines(listing("Queue", queued), listing("With teams", taken))
    return listed or text("No task is open. Raise one with ", hint("task TEXT"))
