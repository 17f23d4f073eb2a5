"""Giving work to teams: assignment, preemption, and going back to what was held."""

from bot.chat.refusal import Refusal
from bot.chat.text import Text, bold, hint, item_id, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.tracking import buttons
from bot.commands.checkins.contact import contact_of, follow_work
from bot.commands.holders import in_hand
from bot.commands.overdue import next_step
from bot.commands.phrases import named, verb
from bot.commands.references import ATask, ATeam
from bot.commands.safety.guard import require_fit_for_work, unfit_for_work
from bot.commands.search.forms import instructions
from bot.commands.search.operations_log import log_operation
from bot.commands.search.passage import forms_under_way, goes_round, is_out, went_out
from bot.commands.tasks.card import priority_of, require_unfinished
from bot.commands.teams import RECON
from bot.ics.people import Team
from bot.ics.positions import Section
from bot.ics.tasks import Task, TaskStatus, in_queue_order, least_important


@command("task assign", "task assign T-2 Bravo", title="Assign a team", who=RECON)
def assign(clerk: Clerk, task: ATask, team: ATeam) -> Text:
    """Give a task to a team. Only priority 1 can take a team off other work, which is then held."""
    _require_dispatcher(clerk, team)
    require_unfinished(task)
    require_fit_for_work(clerk, team)
    return goes_round(clerk, task, team) or dispatch(clerk, task, team)


def _require_dispatcher(clerk: Clerk, team: Team) -> None:
    """A division's supervisor gives its own teams their tasks."""
    if not clerk.staff.has_rights(clerk.actor, clerk.chart.desk_over(team.id)):
        clerk.require("recon", "assign a task")


def can_go(clerk: Clerk, team: Team) -> bool:
    return not (team.dissolved_at or clerk.file.active_task(team) or unfit_for_work(clerk, team))


def dispatch(clerk: Clerk, task: Task, team: Team, *, redeploying: bool = False) -> Text:
    """The one way by which a team is sent out."""
    require_fit_for_work(clerk, team)
    if task.team is team and task.status is TaskStatus.ASSIGNED:
        raise Refusal(text(f"{team.label} is already on ", named(task), "."))
    interrupted = clerk.file.active_task(team)
    if interrupted and (interrupted.priority == 1 or not (redeploying or task.priority == 1)):
        urgent = redeploying or task.priority == 1
        why = "Priority 1 is never preempted." if urgent else "Only priority 1 preempts."
        moved = text("To move it anyway: ", verb("reassign", task, team.name))
        advice = moved if task.is_search and interrupted.priority != 1 else None
        raise Refusal(_busy(team, interrupted), why, _free_teams(clerk), advice)
    was_out = task.form is not None and is_out(clerk, team)
    previous = task.team if task.status is TaskStatus.ASSIGNED else None
    if interrupted:
        interrupted.status = TaskStatus.HELD
        words = f"Put {interrupted.ref} on hold for {task.ref}"
        if interrupted.is_search and not task.is_search:
            log_operation(clerk, "Redeployment", words, interrupted, team)
        else:
            clerk.log(words, interrupted)
    task.give_to(team, clerk.now)
    warned = went_out(clerk, task, team, was_out) if task.form else None
    if not task.form:
        clerk.log(f"Assigned {task.ref} to {team.label}", task)
    relay = _send_out(clerk, task, team, interrupted)
    follow_work(clerk, team)
    said = sentences(
        text(named(task), f" is assigned to {team.label}."),
        text(item_id(interrupted.ref), " is on hold.") if interrupted else None,
        relay,
        stand_down(clerk, previous, task, f"it went to {team.label}") if previous else None,
    )
    return lines(said, warned)


@command("task next", "task next Bravo", who=RECON)
def give_next(clerk: Clerk, team: ATeam) -> Text:
    """Give a free team the task at the head of the queue."""
    _require_dispatcher(clerk, team)
    head = head_of_queue(clerk)
    if active := clerk.file.active_task(team):
        preempt = head and head.preempts(active) and verb("assign", head, team.name)
        raise Refusal(_busy(team, active), text("To preempt it: ", preempt) if preempt else None)
    if head is None:
        raise Refusal(f"No task is waiting, so {team.label} stays free.")
    return assign(clerk, head, team)


def head_of_queue(clerk: Clerk) -> Task | None:
    """A held task waits for its own team, unless it has become a priority 1 since."""
    held = [each for each in clerk.file.items(Task, TaskStatus.HELD) if each.needs_team_now]
    queued = clerk.file.open.tasks([TaskStatus.QUEUED], 1).first
    if queued and queued[0].form and queued[0].form.stop:
        # It is on its way round the desks, or has a snag.
        waiting = clerk.file.items(Task, TaskStatus.QUEUED)
        queued = [x for x in waiting if x.needs_team_now or not (x.form and x.form.stop)]
    return next(iter(in_queue_order([*held, *queued])), None)


def _busy(team: Team, task: Task) -> Text:
    return text(f"{team.label} is busy with ", named(task), f" ({priority_of(task)}).")


def _free(clerk: Clerk) -> list[Team]:
    busy = [task.team for task in clerk.file.items(Task, TaskStatus.ASSIGNED)]
    busy += [form.team for form in forms_under_way(clerk)]
    return [team for team in clerk.file.teams() if team not in busy and _on_hand(clerk, team)]


def _on_hand(clerk: Clerk, team: Team) -> bool:
    members = clerk.file.members(team)
    gone = members and all(member.signed_out for member in members)
    return not gone and not unfit_for_work(clerk, team)


def _free_teams(clerk: Clerk) -> str:
    free = ", ".join(team.name for team in _free(clerk))
    return f"Free: {free}." if free else "No team is free."


def suggest_team(clerk: Clerk, task: Task) -> Text:
    if free := _free(clerk):
        return lines(_free_teams(clerk), verb("assign", task, free[0].name))
    least = least_important(clerk.file.items(Task, TaskStatus.ASSIGNED))
    if least and least.team:
        doing = f"{least.ref} “{least.headline}” ({priority_of(least)})"
        return lines(
            f"No team is free. {least.team.name} has the least important work, {doing}.",
            verb("assign", task, least.team.name),
        )
    return text("No team is free or can be preempted. Make one: ", hint("team add NAME"))


def order(
    clerk: Clerk, team: Team, task: Task, words: Text, event: str, *, urgent: bool = False
) -> str | None:
    """Tell a team, in a task's thread. Returns what the one who typed must do about it."""
    reach = in_hand(clerk, team)
    radio = f"{team.label} is not on chat: pass this on by radio." if reach.by_radio else None
    alert = clerk.others(reach.people) if reach.by_radio else reach.people
    content = lines(text(bold(team.label), ": ", words), radio)
    clerk.tell.post(Section.OPERATIONS, content, event, alert=alert, thread=task.ref, urgent=urgent)
    return radio


def _send_out(clerk: Clerk, task: Task, team: Team, interrupted: Task | None) -> str | None:
    due = task.due and f", due {clerk.when(task.due)}"
    work = text(item_id(task.ref), f" ({priority_of(task)}{due or ''}): {task.description}")
    work = lines(work, instructions(task.form) if task.form else None)
    if interrupted:
        stop = text(bold("STOP"), " ", named(interrupted), "; it is on hold.")
        words, event = lines(stop, text("Go now to ", work)), "preempted"
        event = event if task.priority == 1 else "reassigned"
    else:
        words, event = text("your task is ", work), "assigned"
    return order(
        clerk,
        team,
        task,
        text(lines(words, next_step(task)), buttons(task)),
        event,
        urgent=task.priority == 1,
    )


def stand_down(clerk: Clerk, team: Team, task: Task, why: str) -> Text:
    """Take a team off a task that it has not finished."""
    stop = text(bold("stop"), " ", named(task), f": {why}")
    relay = order(clerk, team, task, stop, "stood-down", urgent=task.priority == 1)
    return sentences(release(clerk, team), relay)


def release(clerk: Clerk, team: Team) -> Text:
    """The team's task has ended. It goes back to what was held, or else is free."""
    held = next(iter(in_queue_order(clerk.file.tasks_of(team, TaskStatus.HELD))), None)
    if held and unfit_for_work(clerk, team):
        follow_work(clerk, team)
        return text(item_id(held.ref), f" stays on hold until {team.label} may work again.")
    if held:
        held.give_to(team, clerk.now)
        if held.is_search:
            log_operation(clerk, "Redeployment", f"{team.label} resumed {held.ref}", held, team)
        else:
            clerk.log(f"{team.label} resumed {held.ref}", held, by_bot=True)
        words = lines(text("go back to ", named(held), "."), next_step(held))
        order(clerk, team, held, words, "resumed", urgent=held.priority == 1)
    follow_work(clerk, team)
    if held:
        return text(f"{team.label} goes back to ", item_id(held.ref), ".")
    if contact_of(clerk, team).out_since:
        back = hint(f"team return {team.name}")
        return text(f"{team.label} is free, and checks in until it is back at base: ", back)
    return text(f"{team.label} is free.")


def go_back_to_work(clerk: Clerk, team: Team) -> Text:
    """A team that could not work now can, and takes up what was held for it."""
    idle = not clerk.file.active_task(team)
    return release(clerk, team) if idle and clerk.file.tasks_of(team, TaskStatus.HELD) else ()
