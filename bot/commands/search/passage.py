"""A form's way round the desks that are staffed, and what going out means for its team."""

from bot.chat.refusal import Refusal
from bot.chat.text import Text, hint, item_id, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.tracking import buttons, show_card
from bot.commands.checkins.contact import contact_of
from bot.commands.phrases import named, names
from bot.commands.search.forms import crew, form_of, form_step, ground, task_of
from bot.commands.search.operations_log import log_operation
from bot.commands.search.personnel import list_crew, warnings
from bot.ics.people import Team
from bot.ics.task_forms import DESKS, FORMS, Stop, TaskForm
from bot.ics.tasks import Task, TaskStatus


def forms_under_way(clerk: Clerk) -> list[TaskForm]:
    return clerk.file.all(TaskForm, stop=tuple(Stop)) if FORMS in clerk.incident.uses else []


def is_out(clerk: Clerk, team: Team) -> bool:
    return bool(contact_of(clerk, team).out_since or clerk.file.active_task(team))


def next_desk(clerk: Clerk, form: TaskForm) -> Stop | None:
    """A team in the field has its people and equipment, and needs only to be reached."""
    desks = [Stop.COMMUNICATIONS] if form.team and is_out(clerk, form.team) else list(DESKS)
    to_come = (stop for stop in desks if stop not in form.passed)
    return next((x for x in to_come if form.is_search and clerk.staff.at_desk(x.desk)), None)


def require_not_held(task: Task) -> None:
    if task.form and task.form.stop is Stop.HELD:
        why = f"{task.ref} is held until T-{task.form.held_for} is in place."
        raise Refusal(why, form_step(task))


def goes_round(clerk: Clerk, task: Task, team: Team) -> Text | None:
    """Names the form's team, and sends it round. None if the team should go at once."""
    form = task.form
    if form is None or task.priority == 1 or task.team:
        return None
    require_not_held(task)
    if form.stop in (*DESKS, Stop.BRIEFING) and form.team is team:
        advice = text("To send the team out now: ", hint(f"task brief {task.ref}"))
        raise Refusal(f"{task.ref} is already for {team.label}.", advice)
    name_team(clerk, task, team)
    if form.stop in DESKS:
        clerk.log(f"Named {team.label} for {task.ref}", task)
        return text(named(task), f" is for {team.label}, and is still with {form.stop.label}.")
    return send_on(clerk, task) if next_desk(clerk, form) else None


def name_team(clerk: Clerk, task: Task, team: Team) -> None:
    form = form_of(clerk, task)
    for other in forms_under_way(clerk):
        # One with a snag does not keep its team from other work, such as the relay it needs.
        if other.team is team and other is not form and not other.snag:
            raise Refusal(f"{team.label} is being made ready for {task_of(clerk, other).ref}.")
    form.give_to(team)
    list_crew(clerk, form)


def send_on(clerk: Clerk, task: Task, why: str = "") -> Text:
    """The answer also has the next step, for one who sits at the next desk too."""
    said, form = move_on(clerk, task, why), form_of(clerk, task)
    is_theirs = form.stop and clerk.actor in clerk.staff.alerted(form.stop.desk)
    return lines(said, form_step(task) if is_theirs else None)


def move_on(clerk: Clerk, task: Task, why: str) -> Text:
    """To the next desk, and after the last to Operations for the briefing."""
    form = form_of(clerk, task)
    if form.stop in DESKS and form.stop_since:
        spent = int((clerk.now - form.stop_since).total_seconds())
        form.passed = form.passed | {form.stop.value: max(spent, 0)}
    stop = next_desk(clerk, form) or Stop.BRIEFING
    task.status = TaskStatus.QUEUED
    form.move(stop, clerk.now)
    whose = f" for {form.team.label}" if form.team else ""
    clerk.log(f"{task.ref}{whose} went to {stop.label}", task)
    turn = "is ready to brief" if stop is Stop.BRIEFING else f"is with {stop.label}"
    people = tell_desk(clerk, task, stop, text(why, named(task), f"{whose} {turn}."))
    return text(item_id(task.ref), f"{whose} {turn} ({people}).")


def tell_desk(clerk: Clerk, task: Task, stop: Stop, news: Text) -> str:
    """Returns who is there."""
    people, section = clerk.staff.alerted(stop.desk), clerk.chart.desk(stop.desk).section
    if alert := clerk.others(people):
        content = text(lines(news, form_step(task)), buttons(task))
        show_card(clerk, task, section, "task-form", alert=alert, news=content)
    return names(people)


def went_out(clerk: Clerk, task: Task, team: Team, redeployed: bool) -> Text:
    """Called as the task is given to the team. Returns warnings that no desk has seen."""
    form, contact = form_of(clerk, task), contact_of(clerk, team)
    earlier = [x for x in clerk.file.all(TaskForm, team_id=team.id, last=2) if x is not form]
    form.give_to(team)
    # `when:` is the time of the task that was typed of, and not of one that it sets going.
    typed_of = bool(clerk.logged) and clerk.logged[0].item == task.ref
    left = task.assigned_at = form.dispatched_at = clerk.happened if typed_of else clerk.now
    form.returned_at = form.accounted_at = form.in_place_at = None
    form.move(None, clerk.now)
    for before in earlier[-1:] if redeployed else ():
        form.roles, form.every = form.roles or before.roles, form.every or before.every
        form.channel, form.relay = form.channel or before.channel, form.relay or before.relay
    contact.call_sign = form.call_sign = form.call_sign or contact.call_sign
    list_crew(clerk, form)
    if form.every:
        contact.ask(form.every, by_supervisor=True)
    if not form.is_search:
        clerk.log(f"Assigned {task.ref} to {team.label}", task)
        return ()
    if not contact.out_since and not contact.is_late(clerk.now):
        contact.counted_from = clerk.now
    contact.out_since = contact.out_since or left
    event, did = ("Redeployment", "Redeployed") if redeployed else ("Dispatch", "Dispatched")
    details = "; ".join(filter(None, [task.headline, ground(form), crew(form)]))
    log_operation(clerk, event, f"{did} {team.label} on {task.ref}: {details}", task, team, left)
    return () if Stop.PERSONNEL in form.passed else warnings(clerk, form)
