"""The organisation chart, and splitting Operations into branches, divisions, groups and staging."""

from collections.abc import Iterator
from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.line import list_members
from bot.chat.refusal import BadValue, Refusal, nearest
from bot.chat.text import Text, bold, facts, hint, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.phrases import names
from bot.commands.positions import role
from bot.commands.references import APosition, ATeam, find_team, read_account
from bot.commands.staffing.desk_work import work_at
from bot.commands.values import one_of, read_name
from bot.ics.people import Person, Team
from bot.ics.positions import UNIT_KINDS, Position, Unit, new_unit, unit_label
from bot.ics.span import span_warnings
from bot.ics.staffing import Capacity

_OPERATIONS = "The Operations Section Chief"
_MOST_UNITS = 30


def _read_teams(typed: str, clerk: Clerk) -> list[Team]:
    teams = []
    for name in list_members(typed):
        if (team := find_team(clerk, name)) is None:
            known = [each.name for each in clerk.file.teams()]
            meant = nearest(name, known)
            raise BadValue(f"There is no team “{name}”.", meant and typed.replace(name, meant))
        teams.append(team)
    return teams


def _unit(clerk: Clerk, position: Position) -> Unit:
    if unit := next((x for x in clerk.incident.units if x["code"] == position.code), None):
        return unit
    known = ", ".join(each["code"] for each in clerk.incident.units)
    advice = f"There are: {known}." if known else text("Make one: ", hint("org add division A"))
    raise Refusal(f"{position.title} is no branch, division, group or staging area.", advice)


def _reorganise(clerk: Clerk, units: list[Unit]) -> None:
    clerk.incident.units = units
    clerk.chart = clerk.staff.chart = clerk.policy.chart.with_units(units)


def _without(units: list[Unit], teams: list[Team]) -> list[Unit]:
    ids = [team.id for team in teams]
    return [{**unit, "teams": [x for x in unit["teams"] if x not in ids]} for unit in units]


@command(
    "org add",
    "org add division B teams:Bravo supervisor:@kim",
    "org add group Medical under:north-branch",
    "org add staging Fairground",
    who=_OPERATIONS,
)
def add(
    clerk: Clerk,
    kind: Annotated[str, one_of({each: each for each in UNIT_KINDS})],
    name: Annotated[str, Kind("TEXT", lambda typed, _: read_name(typed, most=30), free_text=True)],
    *,
    under: APosition | None = None,
    teams: Annotated[list[Team], Kind("A,B", _read_teams, is_list=True)] | None = None,
    supervisor: Annotated[Person, Kind("@person", read_account)] | None = None,
) -> Text:
    """Split Operations. The new part's supervisor is a position like any other, takes its teams'
    alerts and gets a 204 of its own."""
    clerk.require("osc", "split Operations")
    if (
        under
        and under.code != "osc"
        and (_unit(clerk, under)["kind"] != "branch" or kind == "branch")
    ):
        raise Refusal("Only a division, group or staging area goes under a branch.")
    if len(clerk.incident.units) >= _MOST_UNITS:
        raise Refusal(f"Operations has {_MOST_UNITS} parts, which is the limit.")
    unit = new_unit(kind, name, under.code if under else "osc", [x.id for x in teams or []])
    try:
        _reorganise(clerk, [*_without(clerk.incident.units, teams or []), unit])
    except ValueError:
        raise Refusal(f"There is already a {unit_label(unit)}, or a position so called.") from None
    having = f", with {', '.join(team.label for team in teams)}" if teams else ""
    clerk.log(f"Set up {unit_label(unit)}{having}")
    made = text(bold(unit_label(unit)), f" is set up{having}.")
    if supervisor:
        return sentences(made, role(clerk, clerk.chart.positions[unit["code"]], supervisor))
    return sentences(made, text("Name its supervisor: ", hint(f"role {unit['code']} @person")))


@command("org team", "org team Bravo division A", "org team Alpha recon", who=_OPERATIONS)
def place_team(clerk: Clerk, team: ATeam, position: APosition) -> Text:
    """Put a team in a branch, division, group or staging area, or back under Recon."""
    clerk.require("osc", "move a team")
    units = _without(clerk.incident.units, [team])
    if position.code != "recon":
        code = _unit(clerk, position)["code"]
        next(unit for unit in units if unit["code"] == code)["teams"].append(team.id)
    _reorganise(clerk, units)
    supervisors = clerk.staff.alerted(position.code)
    news = f"{team.label} now reports to the {position.title} ({names(supervisors)})."
    clerk.log(news)
    members = [each for each in clerk.file.members(team) if each.has_chat and not each.signed_out]
    if alert := clerk.others([*supervisors, *members]):
        clerk.tell.post(position.section, text(news), "role", alert=alert)
    return lines(news, *_warnings(clerk))


@command("org remove", "org remove north branch", who=_OPERATIONS)
def remove(clerk: Clerk, position: APosition) -> Text:
    """Do away with a branch, division, group or staging area. Its teams go back to Recon."""
    clerk.require("osc", "change how Operations is split")
    unit = _unit(clerk, position)
    desk = clerk.staff.cover(position.code).position.code
    if waiting := [x.ref for x in work_at(clerk, desk) if x.holder == position.code]:
        raise Refusal(f"First answer or forward what waits on it: {', '.join(waiting)}.")
    vacated = role(clerk, position, None) if clerk.staff.seated(position.code) else None
    others = (each for each in clerk.incident.units if each is not unit)
    _reorganise(clerk, [{**x, "under": "osc"} if x["under"] == unit["code"] else x for x in others])
    clerk.log(f"Did away with {unit_label(unit)}")
    teams = "Its teams report to Recon." if unit["teams"] else None
    return sentences(f"{unit_label(unit)} is no more.", teams, vacated)


def _warnings(clerk: Clerk) -> list[str]:
    return [f"⚠️ {each}" for each in span_warnings(clerk.staff, clerk.file.teams())]


@command("org show", "org", also=["org", "207"])
def show(clerk: Clerk) -> Text:
    """Show the organisation chart, with a warning for anyone who supervises more than seven."""
    chart, staff, teams = clerk.chart, clerk.staff, clerk.file.teams()
    used = {seat.position for seat in staff.seats} | {x["code"] for x in clerk.incident.units}
    used |= {chart.desk_over(team.id) for team in teams}
    shown = {above.code for code in used for above in chart.chain(code)}

    def branch(position: Position, depth: int) -> Iterator[Text]:
        deputies = names(staff.seated(position.code, Capacity.DEPUTY))
        yield facts(
            text("· " * depth, bold(position.title)),
            names(staff.seated(position.code, Capacity.HOLDER)) or "empty",
            deputies and f"deputy {deputies}",
            ", ".join(x.label for x in teams if chart.desk_over(x.id) == position.code),
        )
        for each in chart.positions.values():
            if each.reports_to == position.code and each.code in shown:
                yield from branch(each, depth + 1)

    return lines(*branch(chart.positions["ic"], 0), *_warnings(clerk))
