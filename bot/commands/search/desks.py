"""What Personnel, Equipment, Communications and the briefer put on a form."""

import re
from collections.abc import Sequence
from datetime import timedelta
from typing import Annotated, Any

from bot.chat.declaration import Kind
from bot.chat.line import list_members
from bot.chat.refusal import BadValue, Refusal
from bot.chat.text import Text, lines, sentences, text
from bot.chat.times import read_length
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.checkins.contact import contact_of, set_schedule
from bot.commands.phrases import verb
from bot.commands.references import APerson, ATask, People, find_team, people_called
from bot.commands.resources.stock import lots_called, take
from bot.commands.search.forms import crew, fill_in, form_of, kit, signals
from bot.commands.search.passage import name_team, send_on
from bot.commands.search.personnel import list_crew, warnings
from bot.commands.search.radio import station
from bot.commands.tasks.card import require_unfinished
from bot.commands.tasks.dispatching import order
from bot.commands.teams import enrol, make_team, read_team_name, take_team_name
from bot.commands.values import Name, Phrase, read_name
from bot.ics.people import Team
from bot.ics.task_forms import Stop
from bot.ics.tasks import Task, TaskStatus

_MOST_ITEMS = 50


def require_desk(clerk: Clerk, desk: str, act: str) -> None:
    """Operations may do any desk's part, as it does where the desk is empty."""
    if not clerk.staff.has_rights(clerk.actor, "recon"):
        clerk.require(desk, act, or_else="Recon")


def team_of(task: Task) -> Team:
    team = task.team or (task.form and task.form.team)
    if not team:
        ways = verb("assign", task, "TEAM"), " or ", verb("crew", task, "TEAM @person")
        advice = text("First: ", *ways)
        raise Refusal(f"{task.ref} has no team yet.", advice)
    return team


def _passed_on(clerk: Clerk, task: Task, stop: Stop) -> Text | None:
    """A desk that does its part ahead of its turn is not asked again."""
    form = form_of(clerk, task)
    if form.stop is stop:
        return send_on(clerk, task)
    if not task.team and clerk.staff.at_desk(stop.desk):
        form.passed = {stop.value: 0} | form.passed
    return None


def _take_team(words: Sequence[str], clerk: Clerk) -> int:
    is_person = people_called(clerk, words[0].rstrip(",")) and not find_team(clerk, words[0])
    return 0 if is_person else take_team_name(words, clerk)


@command(
    "task crew",
    "task crew T-2 Charlie @sam leader:@kim medic:@sam",
    title="Personnel",
    who="The Personnel Officer or Recon",
)
def name_crew(
    clerk: Clerk,
    task: ATask,
    team: Annotated[str, Kind("TEAM", read_team_name, take=_take_team)] | None = None,
    people: People | None = None,
    *,
    leader: APerson | None = None,
    medic: APerson | None = None,
    radio: APerson | None = None,
    rescue: APerson | None = None,
    driver: APerson | None = None,
) -> Text:
    """Put people on a task's team, making it if need be, and name its leader, medic, radio
    operator, rescue specialist and driver. With no warning, the form goes on."""
    require_desk(clerk, "po", "name a team's people")
    require_unfinished(task)
    form = form_of(clerk, task)
    chosen = (find_team(clerk, team) or make_team(clerk, team)) if team else team_of(task)
    if task.team not in (None, chosen):
        raise Refusal(f"{task.ref} is with {team_of(task).label}.")
    name_team(clerk, task, chosen)
    given = {"medic": medic, "radio": radio, "rescue": rescue, "driver": driver}
    roles = {role: person for role, person in given.items() if person}
    enrol(clerk, chosen, [*(people or []), *roles.values()], leader)
    form.roles = form.roles | {role: person.id for role, person in roles.items()}
    list_crew(clerk, form)
    listed = f"{chosen.label}: {crew(form) or 'nobody listed'}"
    clerk.log(f"Crew for {task.ref}, {listed}", task)
    absent = [x.name for x in clerk.file.members(chosen) if not (x.on_duty or x.signed_out)]
    warned = warnings(clerk, form)
    stays = warned and form.stop is Stop.PERSONNEL
    return lines(
        f"{listed}.",
        f"Not signed in: {', '.join(absent)}." if absent else None,
        warned,
        text("It stays with you. To pass it on as it is: ", verb("ready", task)) if stays else None,
        None if warned else _passed_on(clerk, task, Stop.PERSONNEL),
        None
        if task.team or form.stop
        else text("To send it out: ", verb("assign", task, chosen.name)),
    )


def read_items(typed: str, clerk: Clerk) -> list[tuple[int | None, str]]:
    """`2 radios, Litter 1`: each with its number, if one was given."""
    items: list[tuple[int | None, str]] = []
    members = list_members(typed.replace("\n", ","))
    if not 0 < len(members) <= _MOST_ITEMS:
        raise BadValue(f"Name 1 to {_MOST_ITEMS} items, with commas between.")
    for each in map(read_name, members):
        found = re.fullmatch(r"([1-9][0-9]{0,3}) ?[x×]? (.+)", each)
        counted = found and not lots_called(clerk, each)
        items.append((int(found[1]), found[2]) if found and counted else (None, each))
    return items


def listed_as(clerk: Clerk, name: str) -> str | None:
    """Its name among the resources, in the singular or the plural."""
    return next((lot.name for lot in lots_called(clerk, name)), None)


@command(
    "task equip",
    'task equip T-1 2 radios, Litter transport:"Truck 4 to the gate"',
    title="Equipment",
    who="The Equipment Officer or Recon",
)
def equip(
    clerk: Clerk,
    task: ATask,
    items: Annotated[
        list[tuple[int | None, str]],
        Kind("ITEMS", read_items, free_text=True, hint="With commas between: 2 radios, Litter"),
    ]
    | None = None,
    *,
    transport: Phrase | None = None,
) -> Text:
    """Issue equipment and vehicles to a task's team, and say how it travels. What is among the
    resources is the team's until it is checked in."""
    require_desk(clerk, "eo", "issue equipment")
    require_unfinished(task)
    if not (items or transport):
        raise Refusal("Say what goes with the team.", text("If nothing: ", verb("ready", task)))
    team, form, untracked = team_of(task), form_of(clerk, task), []
    wanted = list(items or [])
    if transport and listed_as(clerk, transport) and transport not in (x for _, x in wanted):
        wanted.append((None, transport))
    for quantity, typed in wanted:
        if name := listed_as(clerk, typed):
            take(clerk, name, quantity or 1, team=team)
        else:
            untracked.append(typed)
        form.equipment = [*form.equipment, f"{f'{quantity} × ' if quantity else ''}{name or typed}"]
    form.transport = transport or form.transport
    clerk.log(f"Equipment for {task.ref}: {kit(form)}", task)
    return lines(
        f"{team.label} has {kit(form)}.",
        f"Not among the resources, so not tracked: {', '.join(untracked)}." if untracked else None,
        _passed_on(clerk, task, Stop.EQUIPMENT),
    )


def _read_every(typed: str, context: Any) -> timedelta:
    every = read_length(typed)
    if not timedelta(minutes=1) <= every <= timedelta(hours=24):
        raise BadValue(f"A schedule is from 1m to 24h, not “{typed}”.")
    return every


@command(
    "task comms",
    'task comms T-1 call:"Ground 1" channel:155.160 relay:Tower every:30m',
    title="Communications",
    who="The Communications Unit Leader or Recon",
)
def comms(
    clerk: Clerk,
    task: ATask,
    *,
    call: Name | None = None,
    channel: Name | None = None,
    relay: Name | None = None,
    every: Annotated[timedelta, Kind("LENGTH", _read_every, hint="Such as 30m")] | None = None,
) -> Text:
    """Give a task's team its call sign, channel, relay and check-in schedule, which starts when it
    goes out."""
    require_desk(clerk, "coml", "give radio instructions")
    require_unfinished(task)
    team = team_of(task)
    if call and isinstance(other := station(clerk, call), Team) and other is not team:
        raise Refusal(f"{other.label} already answers to {call}.")
    if not fill_in(clerk, task, call_sign=call, channel=channel, relay=relay, every=every):
        whole = f"{clerk.caller.event.text} call:SIGN channel:NAME every:30m"
        raise Refusal("Give a call sign, channel, relay or schedule.", corrections=[whole])
    form, contact, by_radio = form_of(clerk, task), contact_of(clerk, team), None
    contact.call_sign = call or contact.call_sign
    clerk.log(f"Radio for {task.ref}: {signals(form)}", task)
    if task.status is TaskStatus.ASSIGNED:
        if every:
            set_schedule(clerk, contact, every, by_supervisor=True)
        by_radio = order(clerk, team, task, text(signals(form)), "radio-instructions")
    said = sentences(f"{team.label}: {signals(form)}.", by_radio)
    return lines(said, _passed_on(clerk, task, Stop.COMMUNICATIONS))
