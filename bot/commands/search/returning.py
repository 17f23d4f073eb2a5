"""A team comes back: its people are counted, its equipment checked in, and it is kept or not."""

from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import Refusal, nearest, quoted
from bot.chat.text import Text, bold, hint, item_id, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.checkins.contact import contact_of, heard_from
from bot.commands.lateness import When
from bot.commands.phrases import named, names, verb
from bot.commands.references import ATeam, People
from bot.commands.resources.stock import change, held_by, lots_called, portions, put_back
from bot.commands.search.desks import read_items, require_desk
from bot.commands.search.forms import task_of
from bot.commands.search.operations_log import log_operation
from bot.commands.tasks.fieldwork import finish
from bot.ics.people import Person, Team
from bot.ics.positions import Section
from bot.ics.resources import ResourceStatus
from bot.ics.task_forms import TaskForm
from bot.ics.tasks import TaskStatus

# A task's result, until its debrief gives a better one.
BACK_AT_BASE = "The team is back at base."
_Items = Annotated[list[tuple[int | None, str]], Kind("ITEMS", read_items, is_list=True)]


def _forms(clerk: Clerk, team: Team) -> list[TaskForm]:
    return [x for x in clerk.file.all(TaskForm, team_id=team.id) if x.dispatched_at and not x.stop]


def came_back(clerk: Clerk, team: Team) -> str | None:
    """Ends its check-ins. None if it was not out."""
    contact = contact_of(clerk, team)
    if not contact.out_since:
        return None
    forms, at = [form for form in _forms(clerk, team) if not form.returned_at], clerk.happened
    left = max(filter(None, [contact.out_since, *(form.dispatched_at for form in forms)]))
    if at < min(left.replace(second=0, microsecond=0), clerk.now):
        raise Refusal(f"{clerk.when(at)} is before {team.label} went out, at {clerk.when(left)}.")
    tasks = [task_of(clerk, form) for form in forms]
    for form, task in zip(forms, tasks, strict=True):
        form.returned_at = at
        clerk.touch(task)
    where = f" from {', '.join(task.ref for task in tasks)}" if tasks else ""
    log_operation(
        clerk, "Return", f"{team.label} is back{where}", tasks[-1] if tasks else None, team, at
    )
    contact.out_since = contact.fix = contact.fix_at = None
    contact.ask(None, by_supervisor=False)
    heard_from(clerk, team, "back at base", "base")
    news = f"{team.label} is back at base, and its check-ins end."
    if clerk.others(clerk.staff.at_desk("coml")) and clerk.caller.section is not Section.LOGISTICS:
        clerk.tell.post(Section.LOGISTICS, text(news), "returned")
    return news


def what_next(clerk: Clerk, team: Team) -> Text:
    forms, name = _forms(clerk, team), team.name
    if held_by(clerk, team) or any(form.needs_accounting for form in forms):
        return text("Count its people and equipment: ", hint(f"team return {name}"))
    tasks = (task_of(clerk, form) for form in forms if form.needs_debrief)
    if owed := [task for task in tasks if task.status is TaskStatus.DONE]:
        return text("Next: ", verb("debrief", owed[0], "TEXT pod:PERCENT"))
    if not any(form.is_search for form in forms):
        return ()
    return text("Next: ", hint(f"team keep {name}"), " or ", hint(f"team dissolve {name}"))


@command(
    "team return",
    "team return Bravo",
    "team return Bravo missing:@bea",
    also=["team back"],
    title="Team back at base",
    who="The team, Personnel, Equipment or Recon",
)
def team_return(
    clerk: Clerk,
    team: ATeam,
    *,
    missing: People | None = None,
    damaged: _Items | None = None,
    lost: _Items | None = None,
    when: When | None = None,
) -> Text:
    """A team is back at base. Everyone is accounted for but those missing:, and its equipment is
    checked in but for what is damaged: or lost:. A search task that it still had is finished."""
    if clerk.actor.team is not team and not clerk.staff.has_rights(clerk.actor, "eo"):
        require_desk(clerk, "po", "check a team in")
    members = clerk.file.members(team)
    if strangers := [person for person in missing or [] if person not in members]:
        raise Refusal(f"Not on {team.label}: {names(strangers)}.")
    back = came_back(clerk, team)
    ended = _leave_work(clerk, team)
    present = [person for person in members if person not in (missing or [])]
    for person in present:
        if (contact := clerk.file.contact(person)) and contact.wanted_since:
            heard_from(clerk, person, "back at base")
    counted = [
        f"Accounted for: {names(present)}." if present else None,
        f"NOT accounted for: {names(missing)}." if missing else None,
        *_check_in(clerk, team, damaged or [], lost or []),
    ]
    outcome = " ".join(filter(None, counted)) or "Everyone is accounted for."
    for form in _forms(clerk, team):
        if form.returned_at and not form.accounted_at:
            form.accounted_at, form.accounting = clerk.happened, outcome
            clerk.touch(task_of(clerk, form))
    log_operation(clerk, "Count", f"{team.label}: {outcome}", None, team, clerk.happened)
    if missing:
        _raise_alarm(clerk, team, missing)
    return lines(back or f"{team.label} is at base.", outcome, ended, what_next(clerk, team))


def _leave_work(clerk: Clerk, team: Team) -> Text:
    active, said = clerk.file.active_task(team), []
    if active and not (active.form and active.form.is_search):
        advice = text("First: ", verb("done", active, "RESULT"))
        raise Refusal(text(f"{team.label} still has ", named(active), "."), advice)
    for held in clerk.file.tasks_of(team, TaskStatus.HELD):
        held.status, held.team = TaskStatus.QUEUED, None
        clerk.log(f"{held.ref} is back in the queue, as {team.label} has returned", held)
        said.append(text(item_id(held.ref), " is back in the queue."))
    if active:
        said.append(finish(clerk, active, BACK_AT_BASE, None))
    return lines(*said)


def _check_in(
    clerk: Clerk,
    team: Team,
    damaged: list[tuple[int | None, str]],
    lost: list[tuple[int | None, str]],
) -> list[str]:
    said = []
    for items, remark in ((damaged, "damaged"), (lost, "lost")):
        status = ResourceStatus.LOST if items is lost else ResourceStatus.OUT
        for quantity, typed in items:
            _write_off(clerk, team, typed, quantity or 1, status, remark)
        if items:
            listed = ", ".join(f"{n} × {name}" if n else name for n, name in items)
            said.append(f"{remark.capitalize()}: {listed}.")
    if lots := held_by(clerk, team):
        listed = ", ".join(f"{x.quantity} × {x.name}" if x.quantity > 1 else x.name for x in lots)
        said.append(f"Checked in: {listed}.")
    for lot in lots:
        put_back(clerk, lot)
    return said


def _write_off(
    clerk: Clerk, team: Team, typed: str, quantity: int, status: ResourceStatus, remark: str
) -> None:
    known, held = lots_called(clerk, typed), held_by(clerk, team)
    # Otherwise a slip of the thumb would put a broken radio back on the shelf.
    if not known and (meant := nearest(typed, [lot.name for lot in held])):
        raise Refusal(f"{team.label} has no “{typed}”. It has {meant}.")
    lots = [lot for lot in known if lot in held]
    if known and (has := sum(lot.quantity for lot in lots)) < quantity:
        raise Refusal(f"{known[0].name}: {team.label} has {has}, not {quantity}.")
    for lot in portions(clerk, lots, quantity):
        change(clerk, lot, status, remark=f"{remark}, {team.label}")


def _raise_alarm(clerk: Clerk, team: Team, missing: list[Person]) -> None:
    """Each is then chased as for a missed check-in, until somebody hears from them."""
    told = clerk.staff.alerted("recon", "osc", "sofr", "ic")
    for person in missing:
        contact = contact_of(clerk, person)
        contact.wanted_since = contact.wanted_since or clerk.now
        contact.alerted = [each.id for each in told]
        clerk.touch(contact)
    news = lines(
        text("🚨 ", bold(f"{team.label} is back without {names(missing)}.")),
        text("When you reach them: ", hint(f"checkin name:{quoted(missing[0].name)} STATUS")),
    )
    clerk.tell.post(Section.OPERATIONS, news, "unaccounted", alert=clerk.others(told), urgent=True)


def _afterwards(clerk: Clerk, team: Team, fate: str) -> None:
    for form in _forms(clerk, team)[-1:]:
        form.afterwards = fate
        clerk.touch(task_of(clerk, form))
    log_operation(clerk, "Team", f"{team.label} is {fate}", None, team)


@command("team keep", "team keep Bravo", who="The Personnel Officer or Recon")
def keep(clerk: Clerk, team: ATeam) -> Text:
    """Keep a team together for another task."""
    require_desk(clerk, "po", "keep a team together")
    _afterwards(clerk, team, "kept together")
    return text(f"{team.label} is kept together.")


@command("team dissolve", "team dissolve Bravo", who="The Personnel Officer or Recon")
def dissolve(clerk: Clerk, team: ATeam) -> Text:
    """Dissolve a team that is back and accounted for. Its people are free for other teams."""
    require_desk(clerk, "po", "dissolve a team")
    contact, members = contact_of(clerk, team), clerk.file.members(team)
    coming = [task_of(clerk, x) for x in clerk.file.all(TaskForm, team_id=team.id) if x.stop]
    working = (clerk.file.tasks_of(team, x) for x in (TaskStatus.ASSIGNED, TaskStatus.HELD))
    if tasks := [*(task for each in working for task in each), *coming]:
        raise Refusal(text(f"{team.label} still has ", named(tasks[0]), "."))
    uncounted = any(form.needs_accounting for form in _forms(clerk, team))
    if contact.out_since or contact.is_late(clerk.now) or held_by(clerk, team) or uncounted:
        advice = text("First: ", hint(f"team return {team.name}"))
        raise Refusal(f"The people and equipment of {team.label} are not accounted for.", advice)
    if missing := [x for x in members if (own := clerk.file.contact(x)) and own.wanted_since]:
        raise Refusal(f"Not accounted for: {names(missing)}.")
    _afterwards(clerk, team, "dissolved")
    for person in members:
        person.team, person.leads_team = None, False
    team.dissolved_at, contact.call_sign = clerk.now, None
    contact.ask(None, by_supervisor=False)
    heard_from(clerk, team, "dissolved")
    return text(f"{team.label} is dissolved.", f" Free: {names(members)}." if members else None)
