"""A snag sends a form back to Operations, or holds it until another task is in place."""

from bot.chat.refusal import Refusal
from bot.chat.text import Text, hint, item_id, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.checkins.contact import heard_from
from bot.commands.lateness import When, require_after
from bot.commands.phrases import named, speaker
from bot.commands.references import ATask
from bot.commands.search.forms import form_of, form_step, task_of
from bot.commands.search.operations_log import log_operation
from bot.commands.search.passage import forms_under_way, next_desk, send_on, tell_desk
from bot.commands.tasks.card import require_unfinished
from bot.commands.tasks.dispatching import can_go, dispatch, stand_down
from bot.commands.teams import RECON
from bot.commands.values import Prose, RelayedFor
from bot.ics.positions import Section
from bot.ics.task_forms import DESKS, Stop, TaskForm
from bot.ics.tasks import UNFINISHED, Task, TaskStatus


@command(
    "task snag",
    "task snag T-3 No radio reaches the valley until:T-2",
    "task snag T-3 No climber is free; try the ridge trail",
    title="Snag",
    who="Its team, Personnel, Equipment, Communications or Recon",
)
def snag(clerk: Clerk, task: ATask, why: Prose, *, until: ATask | None = None) -> Text:
    """Send a task back to Operations with a suggestion. With until:, hold it until that task, such
    as a relay, is in place or done; it then resumes by itself."""
    require_unfinished(task)
    at_a_desk = any(clerk.staff.has_rights(clerk.actor, desk) for desk in DESKS.values())
    if not (at_a_desk or (task.team and clerk.actor.team is task.team)):
        clerk.require("recon", "report a snag", or_else="its team, a desk that its form passes")
    if until:
        _require_worth_waiting_for(clerk, task, until)
    form, working = form_of(clerk, task), task.status is TaskStatus.ASSIGNED
    team, task.team, task.acknowledged_at = task.team, None, None
    task.status = TaskStatus.HELD if until else TaskStatus.QUEUED
    form.move(Stop.HELD if until else Stop.SENT_BACK, clerk.now)
    form.snag, form.held_for = why, until.number if until else None
    fate = f"is held until {until.ref} is in place" if until else "is back with Operations"
    clerk.log(f"Snag: {task.ref} {fate}: {why}", task)
    news = text(named(task), f" {fate}. From {speaker(clerk)}: {why}")
    if until and until.status is TaskStatus.ASSIGNED:
        # Nobody need act.
        clerk.tell.post(Section.OPERATIONS, news, "snag", thread=task.ref)
    else:
        lacking = text(item_id(until.ref), " has not gone out yet.") if until else None
        tell_desk(clerk, task, Stop.SENT_BACK, lines(news, lacking))
    return sentences(
        text(item_id(task.ref), f" {fate}."),
        stand_down(clerk, team, task, f"it {fate}. {why}") if team and working else None,
    )


def _require_worth_waiting_for(clerk: Clerk, task: Task, other: Task) -> None:
    if other.status not in UNFINISHED or (other.form and other.form.in_place_at):
        state = "in place" if other.status in UNFINISHED else other.status
        raise Refusal(f"{other.ref} is already {state}, so there is nothing to wait for.")
    ahead: Task | None = other
    while ahead and ahead is not task:
        number = ahead.form.held_for if ahead.form else None
        ahead = clerk.file.item(Task, number) if number else None
    if ahead:
        raise Refusal(f"{task.ref} would be waiting for itself, and would never resume.")


@command("task resume", "task resume T-2", also=["task prepare"], who=f"{RECON} or Communications")
def resume(clerk: Clerk, task: ATask) -> Text:
    """Send a task's form round the desks: a preplanned one, one that came back with a snag, or one
    whose hold is to be lifted."""
    require_unfinished(task)
    form = form_of(clerk, task)
    if not (form.stop is Stop.HELD and clerk.staff.has_rights(clerk.actor, "coml")):
        clerk.require("recon", "send a form round")
    if task.team or form.stop in (*DESKS, Stop.BRIEFING):
        raise Refusal(f"{task.ref} is already under way.", form_step(task))
    if form.stop is None and not form.team and next_desk(clerk, form) is not Stop.PERSONNEL:
        advice = hint(f"task assign {task.ref} TEAM")
        raise Refusal(text(f"There is no Personnel desk to find {task.ref} a team: ", advice))
    if form.stop is Stop.SENT_BACK:
        # The assignment may have changed, so every desk sees it again.
        form.passed = {}
    clerk.log(f"Resumed {task.ref}" if form.stop else f"Sent {task.ref} round", task)
    return _go_on(clerk, task, form, "")


def _go_on(clerk: Clerk, task: Task, form: TaskForm, why: str) -> Text:
    desk = next_desk(clerk, form)
    if desk is Stop.PERSONNEL or (form.team and (desk or not form.dispatched_at)):
        return send_on(clerk, task, why)
    task.status = TaskStatus.QUEUED
    if form.team and can_go(clerk, form.team):
        return dispatch(clerk, task, form.team)
    form.move(None, clerk.now)
    news = text(named(task), " is back in the queue: ", hint(f"task assign {task.ref} TEAM"))
    tell_desk(clerk, task, Stop.BRIEFING, text(why, news))
    return news


@command("task inplace", "task inplace T-1", also=["task in-place"], who="Anyone")
def in_place(
    clerk: Clerk, task: ATask, *, from_: RelayedFor | None = None, when: When | None = None
) -> Text:
    """Say that a relay or a block is in place. Its team stays there, and the tasks that were held
    for it resume."""
    if task.status is not TaskStatus.ASSIGNED or task.team is None:
        raise Refusal(f"No team is working on {task.ref}, so it cannot be in place.")
    form = form_of(clerk, task)
    if form.in_place_at:
        raise Refusal(f"{task.ref} has been in place since {clerk.when(form.in_place_at)}.")
    require_after(clerk, task, when)
    form.in_place_at = clerk.happened
    task.acknowledged_at = task.acknowledged_at or clerk.happened
    log_operation(
        clerk, "In place", f"{task.team.label} is in place on {task.ref}", task, task.team
    )
    # Paper traffic says nothing of how the team is now.
    if (from_ and not when) or clerk.actor.team is task.team:
        heard_from(clerk, task.team, f"in place on {task.ref}")
    return lines(text(item_id(task.ref), " is in place."), free_those_held_for(clerk, task))


def free_those_held_for(clerk: Clerk, task: Task) -> Text:
    """It is in place, done or cancelled."""
    said = []
    for form in [each for each in forms_under_way(clerk) if each.held_for == task.number]:
        held = task_of(clerk, form)
        if task.status is TaskStatus.CANCELLED:
            held.status = TaskStatus.QUEUED
            form.move(Stop.SENT_BACK, clerk.now)
            clerk.log(f"{held.ref} is back with Operations: {task.ref} was cancelled", held)
            said.append(
                text(named(held), f" was held for {task.ref}, and is back with Operations.")
            )
            tell_desk(clerk, held, Stop.SENT_BACK, said[-1])
        else:
            clerk.log(f"{held.ref} resumed, as {task.ref} is in place", held, by_bot=True)
            said.append(_go_on(clerk, held, form, f"{task.ref} is in place. "))
    return lines(*said)
