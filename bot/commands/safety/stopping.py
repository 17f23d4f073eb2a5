"""Stopping all work, or one team's. Every team concerned must say that it has heard."""

from typing import Annotated

from bot.chat.refusal import Refusal, quoted
from bot.chat.text import Text, bold, button, facts, hint, item_id, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.tracking import buttons, draw, show_card
from bot.commands.checkins.contact import heard_from
from bot.commands.holders import in_hand
from bot.commands.overdue import next_step, owed_by
from bot.commands.phrases import BLUE, CardPen, listing, named, speaker, verb
from bot.commands.references import ATeam, find_team, item_kind, numbered
from bot.commands.safety.guard import stops_in_force, unfit_for_work
from bot.commands.safety.hazards import hazard_lines
from bot.commands.tasks.dispatching import go_back_to_work
from bot.commands.values import Prose, RelayedFor
from bot.ics.items import Holder, Wait
from bot.ics.people import Person, Team
from bot.ics.positions import Section
from bot.ics.safety import Stop, StoppedTeam, StopStatus

_SAFETY = "The Safety Officer"
AStop = Annotated[Stop, item_kind(Stop, StopStatus.STOPPED)]


def _concerned(clerk: Clerk, teams: list[Team], *desks: str) -> tuple[list[Person], str | None]:
    reaches = [in_hand(clerk, team) for team in teams]
    people = [x for each in reaches for x in (*each.people, *each.supervisor.people)]
    unreached = ", ".join(each.label for each in reaches if each.by_radio)
    radio = f"Not on chat, so call them by radio: {unreached}." if unreached else None
    return clerk.others(list(dict.fromkeys([*people, *clerk.staff.alerted(*desks)]))), radio


def _is_here(clerk: Clerk, team: Team) -> bool:
    """Whether it is out, or could be sent."""
    contact = clerk.file.contact(team)
    if clerk.file.active_task(team) or (contact and contact.out_since):
        return True
    if team.dissolved_at:
        return False
    members = clerk.file.members(team)
    gone = members and all(each.signed_out for each in members)
    return not gone and (
        any(x.holds(team) for x in stops_in_force(clerk)) or not unfit_for_work(clerk, team)
    )


@command(
    "safety stop",
    "safety stop Lightning within five miles",
    "safety stop The bank is giving way team:Bravo",
    title="Stop work",
    who=_SAFETY,
)
def stop_work(clerk: Clerk, why: Prose, *, team: ATeam | None = None) -> Text:
    """Stop all work, or one team's. Each team is told and must acknowledge, and is given no task
    until work resumes."""
    clerk.require("sofr", "stop work")
    teams = [team] if team else [each for each in clerk.file.teams() if _is_here(clerk, each)]
    notices = [StoppedTeam(team=each) for each in teams]
    stop = Stop(**numbered(clerk, Stop), why=why, all_work=team is None, teams=notices)
    clerk.store.add(stop)
    clerk.log(f"Ordered {stop.ref}. {stop.wording}", stop)
    people, radio = _concerned(clerk, teams, "osc", "ic", "sofr")
    show_card(clerk, stop, Section.OPERATIONS, "stop-work", alert=people, urgent=True)
    for section in Section if stop.all_work else ():
        if section not in (Section.OPERATIONS, clerk.caller.section):
            news = text("🛑 ", bold("STOP all work"), " (", item_id(stop.ref), f"): {why}")
            clerk.tell.post(section, news, "stop-work")
    waiting = ", ".join(each.label for each in teams)
    return lines(
        text("🛑 ", item_id(stop.ref), f": {stop.scope} is stopped."),
        waiting and f"To acknowledge: {waiting}.",
        radio,
        text("When it is safe: ", hint("safety resume")),
    )


@command(
    "safety ack",
    "safety ack SW-1 from:Alpha",
    also=["safety acknowledge"],
    who="The team, or anyone who relays for it with from:",
)
def acknowledge(
    clerk: Clerk, stop: AStop | None = None, *, from_: RelayedFor | None = None
) -> Text:
    """Say that your team has stopped."""
    stops = [stop] if stop else stops_in_force(clerk)
    team = find_team(clerk, from_) if from_ else clerk.actor.team
    theirs = [
        (x, notice) for x in stops if team and x.holds(team) and (notice := x.notice_to(team))
    ]
    if not (team and theirs):
        typed = clerk.caller.event.text.partition(" from:")[0]
        unheard = dict.fromkeys(x.team.name for each in stops for x in each.unheard)
        why = "Say which team has stopped." if unheard else "No team has a stop to acknowledge."
        raise Refusal(why, corrections=[f"{typed} from:{quoted(name)}" for name in unheard])
    for order, notice in theirs:
        if notice.acknowledged_at:
            continue
        notice.acknowledged_at = clerk.now
        clerk.log(f"{team.label} acknowledged {order.ref}", order)
        if not order.unheard and (alert := clerk.others(clerk.staff.alerted("sofr"))):
            news = text("Every team has acknowledged ", item_id(order.ref), ".")
            clerk.tell.post(Section.OPERATIONS, news, "stopped", alert=alert, thread=order.ref)
    heard_from(clerk, team, "stopped work")
    return text(f"{team.label} has stopped, under ", item_id(theirs[0][0].ref), ".")


@command(
    "safety resume", "safety resume", "safety resume The storm has passed team:Alpha", who=_SAFETY
)
def resume(clerk: Clerk, why: Prose | None = None, *, team: ATeam | None = None) -> Text:
    """Let work go on: one team's, or with no team: whatever was stopped for all. A team that was
    stopped by name as well stays stopped until you type it again."""
    clerk.require("sofr", "resume work")
    stops = [each for each in stops_in_force(clerk) if team is None or each.holds(team)]
    if not stops:
        raise Refusal(f"{team.label if team else 'Work'} is not stopped.")
    stops = stops if team else [each for each in stops if each.all_work] or stops
    teams = [team] if team else [x for x in clerk.file.teams() if any(y.holds(x) for y in stops)]
    for stop in stops:
        if team and not stop.notice_to(team):
            stop.teams.append(StoppedTeam(team=team))
        for notice in stop.teams:
            if team in (None, notice.team):
                notice.resumed_at = notice.resumed_at or clerk.now
        if not (team and stop.all_work):
            stop.status, stop.finished_at = StopStatus.RESUMED, clerk.now
        whose = f" for {team.label}" if team else ""
        clerk.log(f"Resumed work{whose} after {stop.ref}{f': {why}' if why else ''}", stop)
    return _announce(clerk, teams, why, everywhere=team is None and stops[0].all_work)


def _announce(clerk: Clerk, teams: list[Team], why: str | None, *, everywhere: bool) -> Text:
    left = stops_in_force(clerk)
    free = [team for team in teams if not any(each.holds(team) for each in left)]
    whose = "" if everywhere else f" for {', '.join(each.label for each in free)}"
    people, radio = _concerned(clerk, free, "osc", "sofr", *(["ic"] if everywhere else []))
    news = lines(
        sentences(text("✅ ", bold(f"Work resumes{whose}"), f", says {speaker(clerk)}."), why),
        listing("Still in force", [named(each) for each in left]),
    )
    clerk.tell.post(Section.OPERATIONS, lines(news, radio), "resume-work", alert=people)
    for section in Section if everywhere else ():
        if section not in (Section.OPERATIONS, clerk.caller.section):
            clerk.tell.post(section, news, "resume-work")
    return lines(news, radio, *(go_back_to_work(clerk, team) for team in free))


@command("safety show", "safety", also=["safety"])
def show(clerk: Clerk) -> Text:
    """Show what is stopped, and the hazards."""
    stopped = lines(*(draw(each, clerk) for each in stops_in_force(clerk)))
    return lines(stopped or "No work is stopped.", hazard_lines(clerk))


@draw.register
def _draw(stop: Stop, clerk: Clerk, whole: bool = False) -> Text:
    pen = CardPen(clerk, stop, whole)

    def state(notice: StoppedTeam) -> str:
        at = notice.resumed_at or notice.acknowledged_at
        did = "resumed" if notice.resumed_at else "acknowledged"
        radio = ", call by radio" if not at and in_hand(clerk, notice.team).by_radio else ""
        return f"{notice.team.name} " + (f"{did} {pen.time(at)}" if at else f"NOT HEARD{radio}")

    return lines(
        pen.banner(*((BLUE, "RESUMED") if stop.finished_at else ("🛑", "STOP WORK")), stop.scope),
        pen.excerpt(stop.why),
        f"Ordered by {stop.author.name}, {pen.created()}",
        facts(*map(state, stop.teams)),
        pen.latest_note(),
        next_step(stop),
    )


@next_step.register
def _next_step(stop: Stop) -> Text:
    return text("Stop, get safe, then: ", verb("ack", stop)) if stop.unheard else ()


@buttons.register
def _buttons(stop: Stop) -> Text:
    return button("Acknowledge", f"safety ack {stop.ref}") if stop.unheard else ()


@owed_by.register
def _owed_by(stop: Stop, wait: Wait, clerk: Clerk) -> Holder:
    return next(each.team for each in stop.teams if each.lacks == wait.lacks)
