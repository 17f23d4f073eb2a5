"""What a team says about its task: that it has heard, how it is going, and the result."""

from bot.chat.refusal import Refusal, quoted
from bot.chat.text import Text, hint, item_id, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.checkins.contact import heard_from, heard_from_actor
from bot.commands.lateness import When, require_after
from bot.commands.notes import add_note, noted
from bot.commands.phrases import BLUE, named, speaker
from bot.commands.references import ATask
from bot.commands.search.forms import form_step
from bot.commands.search.radio import station
from bot.commands.search.snags import free_those_held_for
from bot.commands.tasks.card import require_unfinished
from bot.commands.tasks.dispatching import head_of_queue, release
from bot.commands.values import Prose, RelayedFor, Restricted
from bot.ics.people import Person
from bot.ics.positions import Section
from bot.ics.tasks import UNFINISHED, Task, TaskStatus

_THE_TEAM = "Its team, Recon, or anyone who relays for the team with from:"


def require_voice(clerk: Clerk, task: Task, relayed_for: str | None, act: str) -> None:
    team = task.team
    if team is None:
        clerk.require("recon", f"{act} a task that has no team")
    elif not (
        relayed_for
        or clerk.actor.team is team
        or clerk.staff.has_rights(clerk.actor, "recon")
        or clerk.staff.has_rights(clerk.actor, clerk.chart.desk_over(team.id))
    ):
        raise Refusal(
            f"Only {team.label} or Recon may {act} {task.ref}. If you are relaying, say so.",
            corrections=[f"{clerk.caller.event.text} from:{quoted(team.name)}"],
        )


@noted.register
def _noted(task: Task, clerk: Clerk, words: str, relayed_for: str | None) -> None:
    """A note may relay anyone, and a caller's word must not pass for a silent team's."""
    source = station(clerk, relayed_for) if relayed_for else None
    team = source.team if isinstance(source, Person) else source
    _hear(task, clerk, words, relayed_for if team is task.team else None)


def _hear(task: Task, clerk: Clerk, words: str, relayed_for: str | None) -> None:
    """Word from the team about its task is contact, and shows that it has the assignment."""
    if task.team is None:
        return
    if clerk.actor.team is task.team:
        heard_from_actor(clerk, words)
    # Paper traffic says nothing of how the team is now.
    elif relayed_for and task.status in UNFINISHED and clerk.happened == clerk.now:
        heard_from(clerk, task.team, words)
    else:
        return
    if task.status is TaskStatus.ASSIGNED:
        task.acknowledged_at = task.acknowledged_at or clerk.now


@command("task ack", "task ack T-1", also=["task acknowledge"], who=_THE_TEAM)
def acknowledge(clerk: Clerk, task: ATask, *, from_: RelayedFor | None = None) -> Text:
    """Say that the team has its assignment."""
    require_unfinished(task)
    if task.status is not TaskStatus.ASSIGNED:
        raise Refusal(f"No team is working on {task.ref}, so there is nothing to acknowledge.")
    require_voice(clerk, task, from_, "acknowledge")
    if task.acknowledged_at:
        _hear(task, clerk, f"acknowledged {task.ref}", from_)
        return text(item_id(task.ref), f" was acknowledged at {clerk.when(task.acknowledged_at)}.")
    task.acknowledged_at = clerk.now
    clerk.log(f"Acknowledged {task.ref}{f' for {from_}' if from_ else ''}", task)
    _hear(task, clerk, f"acknowledged {task.ref}", from_)
    return text(item_id(task.ref), " acknowledged.")


@command("task note", "task note T-1 Half of the streets are done", also=["task reply"])
def note(
    clerk: Clerk,
    task: ATask,
    text_: Prose,
    *,
    from_: RelayedFor | None = None,
    when: When | None = None,
    restricted: Restricted | None = None,
) -> Text:
    """Add a progress note, which goes to Operations and Planning."""
    return add_note(clerk, task, text_, from_)


@command("task done", "task done T-1 Three flooded basements", title="Task done", who=_THE_TEAM)
def done(
    clerk: Clerk,
    task: ATask,
    result: Prose,
    *,
    from_: RelayedFor | None = None,
    when: When | None = None,
    restricted: Restricted | None = None,
) -> Text:
    """Finish a task with its result, which goes to Operations and Planning."""
    require_unfinished(task)
    require_voice(clerk, task, from_, "finish")
    require_after(clerk, task, when)
    answer = finish(clerk, task, result, from_)
    return lines(answer, (owed := form_step(task)) and text("Still owed: ", owed))


def finish(clerk: Clerk, task: Task, result: str, from_: str | None, more: Text = ()) -> Text:
    """`more` is for Operations and Planning, besides the result."""
    _hear(task, clerk, f"finished {task.ref}", from_)
    team = task.team if task.status is TaskStatus.ASSIGNED else None
    task.finish(TaskStatus.DONE, result, clerk.happened)
    clerk.log(f"Finished {task.ref}{f' for {from_}' if from_ else ''}: {result}", task)
    news = lines(text(f"{BLUE} ", named(task), f" is done. From {speaker(clerk, from_)}:"), result)
    news = lines(news, more)
    clerk.tell.post(Section.PLANNING, news, "result", thread=task.ref)
    supervisor = clerk.chart.desk_over(team.id) if team else "recon"
    alert = clerk.staff.alerted(supervisor) if supervisor != "recon" else []
    afterwards = release(clerk, team) if team else None
    resumed = free_those_held_for(clerk, task)
    if team and not clerk.file.active_task(team) and (head := head_of_queue(clerk)):
        alert += clerk.staff.alerted(supervisor)
        waiting = f"{team.label} is free, and {head.ref} heads the queue: "
        news = lines(news, text(waiting, hint(f"!task next {team.name}")))
    # One reader is enough for an ad hoc task, and a survey's result can wait until they look.
    if task.priority and not task.is_search and (task.priority == 1 or not alert):
        alert += clerk.staff.alerted("osc")
    clerk.tell.post(Section.OPERATIONS, news, "result", alert=clerk.others(alert), thread=task.ref)
    return lines(sentences(text(item_id(task.ref), " is done."), afterwards), resumed)
