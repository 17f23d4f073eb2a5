"""Field teams."""

from collections.abc import Sequence
from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue, Refusal
from bot.chat.text import Text, bold, facts, hint, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.phrases import listing, named, names
from bot.commands.references import APerson, ATeam, People, find_team, people_called
from bot.commands.search.forms import task_of
from bot.commands.search.personnel import list_crew
from bot.commands.values import read_name
from bot.ics.people import Person, Team
from bot.ics.positions import Section
from bot.ics.task_forms import FORMS, TaskForm
from bot.ics.tasks import UNFINISHED

RECON = "Recon"
_WHO = "Recon or the Personnel Officer"


def _require_recon(clerk: Clerk, act: str) -> None:
    if clerk.actor not in clerk.staff.seated("po"):
        clerk.require("recon", act)


def make_team(clerk: Clerk, name: str) -> Team:
    """A name that was dissolved can be used again."""
    for team in clerk.file.all(Team):
        if team.name.casefold() == name.casefold():
            team.dissolved_at = None
            return team
    return clerk.store.add(Team(incident_id=clerk.incident.id, name=name))


def take_team_name(words: Sequence[str], clerk: Clerk) -> int:
    """Up to the first person."""
    people = (
        place
        for place, word in enumerate(words)
        if word.startswith("@") or (place and people_called(clerk, word.rstrip(",")))
    )
    return next(people, len(words))


def read_team_name(typed: str, clerk: Clerk) -> str:
    if typed.startswith("@"):
        raise BadValue("The team's name comes before its people.")
    return read_name(typed)


@command("team add", "team add Charlie @kim @sam leader:@kim", who=_WHO)
def add(
    clerk: Clerk,
    name: Annotated[str, Kind("NAME", read_team_name, take=take_team_name)],
    people: People | None = None,
    *,
    leader: APerson | None = None,
) -> Text:
    """Make a field team. It may have nobody on chat."""
    _require_recon(clerk, "make a team")
    if existing := find_team(clerk, name):
        advice = text("To add people to it: ", hint(f"team join {existing.name} @person"))
        raise Refusal(f"There is already a {existing.label}.", advice)
    team = make_team(clerk, name)
    enrol(clerk, team, people or [], leader)
    clerk.log(f"Made {team.label}: {_roster(clerk, team)}")
    return text(bold(team.label), f" is ready: {_roster(clerk, team)}.")


@command("team join", "team join Alpha @kim", who=_WHO)
def join(
    clerk: Clerk, team: ATeam, people: People | None = None, *, leader: APerson | None = None
) -> Text:
    """Add people to a team, or give it a new leader."""
    _require_recon(clerk, "change a team")
    if not (people or leader):
        raise Refusal("Say who joins.", corrections=[f"{clerk.caller.event.text} @person"])
    enrol(clerk, team, people or [], leader)
    return _changed(clerk, team)


@command("team remove", "team remove Alpha @amir", who=_WHO)
def remove(clerk: Clerk, team: ATeam, people: People) -> Text:
    """Take people off a team."""
    _require_recon(clerk, "change a team")
    if strangers := [person for person in people if person.team is not team]:
        raise Refusal(f"Not on {team.label}: {names(strangers)}.")
    for person in people:
        person.team, person.leads_team = None, False
    return _changed(clerk, team)


def _changed(clerk: Clerk, team: Team) -> Text:
    forms = clerk.file.all(TaskForm, team_id=team.id) if FORMS in clerk.incident.uses else []
    for form in forms:
        if (task := task_of(clerk, form)).status in UNFINISHED:
            list_crew(clerk, form)
            clerk.touch(task)
    clerk.log(f"{team.label} is now: {_roster(clerk, team)}")
    return text(bold(team.label), f" is now: {_roster(clerk, team)}.")


def enrol(clerk: Clerk, team: Team, people: list[Person], leader: Person | None) -> None:
    for person in [*people, *filter(None, [leader])]:
        if person.team and person.team is not team:
            advice = text("First: ", hint(f"team remove {person.team.name} @person"))
            raise Refusal(f"{person.name} is on {person.team.label}.", advice)
        person.team = team
        clerk.channels.invite(person, Section.OPERATIONS)
    if leader:
        for member in clerk.file.members(team):
            member.leads_team = member is leader


def _roster(clerk: Clerk, team: Team) -> str:
    members = (each.name + " (leader)" * each.leads_team for each in clerk.file.members(team))
    return ", ".join(members) or "nobody on chat"


@command("team list", "team list", also=["team"])
def list_teams(clerk: Clerk) -> Text:
    """List the teams, what each is doing and when it was last heard."""
    return team_listing(clerk) or text("There are no teams. Make one: ", hint("team add NAME"))


def team_listing(clerk: Clerk, most: int | None = None) -> Text:
    teams = clerk.file.teams()
    rows = [_line(clerk, team) for team in teams[:most]]
    return listing("Teams", rows, most, "team list", total=len(teams))


def _line(clerk: Clerk, team: Team) -> Text:
    task, contact = clerk.file.active_task(team), clerk.file.contact(team)
    return facts(
        f"{team.name}: {_roster(clerk, team)}",
        text("on ", named(task)) if task else "free",
        "still in the field" if contact and contact.out_since and not task else None,
        f"call sign {contact.call_sign}" if contact and contact.call_sign else None,
        f"heard {clerk.when(contact.heard_at)}" if contact and contact.heard_at else None,
        f"check-in due {clerk.when(contact.due)}" if contact and contact.due else None,
    )
