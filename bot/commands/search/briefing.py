"""Passing a form on as it is, the briefing that sends its team out, and reassignment."""

from bot.chat.refusal import Refusal
from bot.chat.text import Text, hint, item_id, lines, plain, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.lateness import When, require_after
from bot.commands.phrases import named
from bot.commands.references import ATask, ATeam
from bot.commands.search.desks import require_desk, team_of
from bot.commands.search.forms import AMode, form_of, form_step
from bot.commands.search.passage import is_out, require_not_held, send_on
from bot.commands.search.personnel import warnings
from bot.commands.tasks.card import require_unfinished
from bot.commands.tasks.dispatching import dispatch
from bot.commands.teams import RECON
from bot.commands.values import RelayedFor
from bot.ics.positions import Section
from bot.ics.task_forms import DESKS, Mode, Stop
from bot.ics.tasks import TaskStatus


@command("task ready", "task ready T-3", who="The desk that has the form, or Recon")
def ready(clerk: Clerk, task: ATask) -> Text:
    """Pass a task's form on to the next desk as it is."""
    form = task.form
    if form is None or form.stop is None or form.stop not in DESKS:
        raise Refusal(f"{task.ref} is at no desk.", form_step(task))
    require_desk(clerk, form.stop.desk, f"pass {task.ref} on")
    team_of(task)
    if form.stop is Stop.PERSONNEL and (warned := warnings(clerk, form)):
        clerk.log(f"Passed {task.ref} on in spite of: {plain(warned)}", task)
    return send_on(clerk, task)


@command(
    "task brief",
    "task brief T-1 mode:radio",
    title="Briefing",
    who="Recon, or the Personnel Officer or a radio operator for them",
)
def brief(
    clerk: Clerk,
    task: ATask,
    *,
    mode: AMode | None = None,
    from_: RelayedFor | None = None,
    when: When | None = None,
) -> Text:
    """Record that a team has been briefed, how and by whom. If it has not gone out yet, it goes
    now, past any desk that the form has not reached."""
    if not clerk.staff.has_rights(clerk.actor, "po"):
        require_desk(clerk, "rado", "record a briefing")
    if task.status is not TaskStatus.DONE:
        require_unfinished(task)
    require_not_held(task)
    require_after(clerk, task, when)
    team, form = team_of(task), form_of(clerk, task)
    goes, skipped = task.status is TaskStatus.QUEUED, form.stop if form.stop in DESKS else None
    if goes and form.stop is not Stop.BRIEFING:
        clerk.require("recon", "send a team out before its form is ready")
    form.mode = mode or (Mode.RADIO if goes and is_out(clerk, team) else Mode.PERSON)
    form.briefed_at, form.briefed_by = clerk.happened, from_ or clerk.actor.name
    record = f"briefed {form.mode.label} by {form.briefed_by} at {clerk.when(clerk.happened)}"
    clerk.log(f"{team.label} was {record} on {task.ref}", task)
    sent = dispatch(clerk, task, team) if goes else None
    if task.status is TaskStatus.ASSIGNED:
        task.acknowledged_at = task.acknowledged_at or clerk.happened
    return lines(
        sentences(
            text(f"{team.label} was {record}."), skipped and f"{skipped.label} had not passed it."
        ),
        sent,
    )


@command("task reassign", "task reassign T-2 Alpha", also=["task redeploy"], who=RECON)
def reassign(clerk: Clerk, task: ATask, team: ATeam) -> Text:
    """Send a team that is in the field to another task, at once. What it was doing is held for it
    until that is debriefed, cancelled or given to another team."""
    clerk.require("recon", "reassign a team")
    require_unfinished(task)
    require_not_held(task)
    left = clerk.file.active_task(team)
    answer = dispatch(clerk, task, team, redeploying=True)
    if operators := clerk.others(clerk.staff.at_desk("coml")):
        news = text(f"{team.label} is reassigned to ", named(task), ".")
        clerk.tell.post(Section.LOGISTICS, news, "reassigned", alert=operators, thread=task.ref)
    if not (left and left.form and left.form.needs_debrief):
        return answer
    step = hint(f"task debrief {left.ref} TEXT pod:PERCENT covered:PERCENT")
    return lines(answer, text("If it will not go back to ", item_id(left.ref), ": ", step))
