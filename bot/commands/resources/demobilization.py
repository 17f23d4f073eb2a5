"""Releasing a person, a team or a resource: proposal, the IC's approval, check-out (ICS 221)."""

from typing import Annotated

from bot.chat.refusal import Refusal, quoted
from bot.chat.text import Text, bold, button, facts, hint, item_id, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.tracking import buttons, draw, show_card
from bot.commands import approvals
from bot.commands.checkins.contact import set_schedule
from bot.commands.checkins.leaving import sign_out
from bot.commands.handing import hand_to
from bot.commands.holders import in_hand
from bot.commands.lateness import When, require_after
from bot.commands.overdue import next_step
from bot.commands.phrases import BLUE, GREY, RED, CardPen, listing, named, speaker, verb
from bot.commands.references import find_team, item_kind, numbered, people_called, read_person
from bot.commands.resources import stock
from bot.commands.resources.amounts import Count, Thing
from bot.commands.resources.cards import own_card
from bot.commands.values import FutureTime, Place, Prose
from bot.ics.people import Person
from bot.ics.positions import Section
from bot.ics.rack import card_for
from bot.ics.releases import Release, ReleaseStatus
from bot.ics.resources import Resource, ResourceStatus
from bot.ics.tasks import Task, TaskStatus

_OPEN = (ReleaseStatus.PROPOSED, ReleaseStatus.APPROVED)
_DEMOBILIZATION = "The Demobilization Unit Leader"
ARelease = Annotated[Release, item_kind(Release, *_OPEN)]


@command(
    "demob add",
    "demob Team Bravo time:1800",
    "demob Radios qty:2 to:Depot",
    also=["demob"],
    title="Propose a release",
    who=_DEMOBILIZATION,
)
def propose(
    clerk: Clerk,
    name: Thing,
    *,
    qty: Count | None = None,
    time: FutureTime | None = None,
    to: Place | None = None,
    when: When | None = None,
) -> Text:
    """Propose the release of a person, a team or a resource, for the Incident Commander to approve.
    time: is when they leave, and to: where for."""
    clerk.require("dmob", "propose a release")
    release = Release(**numbered(clerk, Release), name=name, planned_at=time, destination=to)
    release.created_at = clerk.happened
    if team := find_team(clerk, name):
        release.team, release.name = team, team.label
    elif name.startswith("@") or people_called(clerk, name):
        release.person = read_person(name, clerk)
        release.name = release.person.name
    else:
        lots = stock.lots_called(clerk, name) or own_card(clerk, name)
        if qty and qty > (count := sum(lot.quantity for lot in lots)):
            raise Refusal(f"There are only {count} {lots[0].name}.")
        release.name, release.quantity = lots[0].name, qty
    for other in clerk.file.items(Release, *_OPEN):
        if other.name == release.name and not (other.quantity and release.quantity):
            raise Refusal(text(named(other), f" is already {other.status}."))
    clerk.store.add(release)
    clerk.log(f"Proposed {release.ref}: {release.wording}", release)
    answer = _APPROVAL.seek(clerk, release, "ic")
    show_card(clerk, release, Section.PLANNING, "release")
    return lines(answer, _before_check_out(clerk, release) if release.awaiting else None)


def _granted(clerk: Clerk, release: Release) -> Text:
    release.status, release.approved_at = ReleaseStatus.APPROVED, clerk.happened
    leaving = f" for {clerk.when(release.planned_at)}" if release.planned_at else ""
    news = lines(
        text(named(release), f" is approved{leaving} by {speaker(clerk)}."),
        _before_check_out(clerk, release),
    )
    hand_to(clerk, release, news, "approved")
    _tell_those_leaving(clerk, release, news, "approved")
    return lines(news, next_step(release))


def _tell_those_leaving(clerk: Clerk, release: Release, news: Text, event: str) -> None:
    """And their supervisor."""
    if party := release.team or release.person:
        reach = in_hand(clerk, party)
        if alert := clerk.others([*reach.people, *reach.supervisor.people]):
            clerk.tell.post(reach.section, news, event, alert=alert)


_APPROVAL = approvals.Approval(_granted, ReleaseStatus.DENIED)


@command("demob approve", "demob approve DM-1", who="The Incident Commander")
def approve(clerk: Clerk, release: ARelease, *, when: When | None = None) -> Text:
    """Approve a release."""
    require_after(clerk, release, when)
    return _APPROVAL.approve(clerk, release)


@command("demob deny", "demob deny DM-1 Needed for the night", who="The Incident Commander")
def deny(clerk: Clerk, release: ARelease, why: Prose) -> Text:
    """Keep them at the incident."""
    return _APPROVAL.deny(clerk, release, why)


def _leaving(clerk: Clerk, release: Release) -> list[Person]:
    return clerk.file.members(release.team) if release.team else [*filter(None, [release.person])]


def _lots(clerk: Clerk, release: Release) -> list[Resource]:
    """Those in nobody's hands first."""
    lots = stock.lots_called(clerk, release.name)
    return sorted(lots, key=lambda lot: lot.status is ResourceStatus.ASSIGNED)


def _left(clerk: Clerk, release: Release) -> list[Text]:
    """What must be given back or handed on first, each with the way to do it."""
    people = _leaving(clerk, release)
    out = [
        x for party in filter(None, [release.team, *people]) for x in stock.held_by(clerk, party)
    ]
    if not (release.team or release.person):
        lots = _lots(clerk, release)
        free = sum(x.quantity for x in lots if x.status is not ResourceStatus.ASSIGNED)
        enough = release.quantity and free >= release.quantity
        out = [] if enough else [x for x in lots if x.status is ResourceStatus.ASSIGNED]
    left = []
    for lot in out:
        whose = f" from:{quoted(lot.user)}" if lot.user else ""
        back = hint(f"resource status {quoted(lot.name)} available{whose}")
        left.append(text(f"{lot.label}, {stock.standing(lot)}: ", back))
    for person in people:
        for held in clerk.staff.positions_of(person):
            handing = hint(f"handover {held.code} @person")
            left.append(text(f"{person.name} is {held.title}: ", handing))
    # A team goes on without one member, unless that is its last.
    team = release.team or (release.person and release.person.team)
    if team and all(x in people or x.signed_out for x in clerk.file.members(team)):
        work = clerk.file.all(Task, team_id=team.id, status=(TaskStatus.ASSIGNED, TaskStatus.HELD))
        left += [text(named(x), " is unfinished: ", verb("assign", x, "TEAM")) for x in work]
        if (contact := clerk.file.contact(team)) and contact.out_since:
            back = hint(f"team return {team.name}")
            left.append(text(f"{team.label} is not back at base: ", back))
    return left


def _before_check_out(clerk: Clerk, release: Release) -> Text:
    return listing("Before check-out", _left(clerk, release))


@command("demob depart", "demob depart DM-2", also=["demob done"], who=_DEMOBILIZATION)
def check_out(clerk: Clerk, release: ARelease, *, when: When | None = None) -> Text:
    """Check an approved release out, once equipment is back and open work is handed on."""
    clerk.require("dmob", "check a release out")
    if release.status is not ReleaseStatus.APPROVED:
        raise Refusal(f"{release.ref} is {release.status}. Only an approved release checks out.")
    if left := _left(clerk, release):
        raise Refusal(lines(f"{release.what} cannot leave yet.", listing("First", left)))
    require_after(clerk, release, when)
    clerk.log(f"Checked out {release.ref}: {release.what}", release)
    for person in _leaving(clerk, release):
        if not person.signed_out:
            sign_out(clerk, person)
        person.team, person.leads_team = None, False
    if release.team:
        lots = own_card(clerk, release.name)
        if contact := clerk.file.contact(release.team):
            set_schedule(clerk, contact, None, by_supervisor=False)
    elif release.person:
        lots = [*filter(None, [card_for(release.person, stock.rack(clerk))])]
    else:
        lots = _lots(clerk, release)
    for lot in stock.portions(clerk, lots, release.quantity) if release.quantity else lots:
        stock.change(clerk, lot, ResourceStatus.RELEASED, place=release.destination)
    approvals.end(clerk, release, ReleaseStatus.RELEASED)
    release.checked_out_by = clerk.actor.name
    news = text(item_id(release.ref), f": {release.what} left at {clerk.when(clerk.happened)}.")
    clerk.tell.post(Section.FINANCE, news, "released")
    return sentences(news, "Equipment is back and no work is left open.")


@command("demob cancel", "demob cancel DM-1 The river is rising again", who=_DEMOBILIZATION)
def cancel(clerk: Clerk, release: ARelease, why: Prose) -> Text:
    """Withdraw a release before its check-out."""
    clerk.require("dmob", "cancel a release")
    news = approvals.cancel(clerk, release, ReleaseStatus.CANCELLED, why)
    if release.approved_at:
        _tell_those_leaving(clerk, release, news, "cancelled")
    return text(item_id(release.ref), " is cancelled.")


@command("demob list", "demob list")
def list_releases(clerk: Clerk) -> Text:
    """List the releases that are proposed or approved."""
    rows = [facts(named(x), x.status, next_step(x)) for x in clerk.file.items(Release, *_OPEN)]
    return listing("Releases", rows) or text(
        "No release is open. Propose one: ", hint("demob NAME")
    )


@draw.register
def _draw(release: Release, clerk: Clerk, whole: bool = False) -> Text:
    pen, is_open = CardPen(clerk, release, whole), release.status in _OPEN
    colour = RED if is_open else BLUE if release.status is ReleaseStatus.RELEASED else GREY
    return lines(
        pen.banner(colour, release.status.upper(), "demobilization"),
        bold(release.wording),
        facts(
            f"Proposed by {release.author.name}, {pen.created()}",
            f"leaves {pen.time(release.planned_at)}" if release.planned_at else None,
            release.destination and f"for {release.destination}",
        ),
        approvals.signature_lines(release, pen),
        # Not on the card, which would go stale as things are given back.
        _before_check_out(clerk, release) if whole and is_open and not release.awaiting else None,
        release.remark and text("Reason: ", pen.excerpt(release.remark, 300)),
        pen.latest_note(),
        next_step(release),
    )


@next_step.register
def _next_step(release: Release) -> Text:
    approved = release.status is ReleaseStatus.APPROVED
    return verb("depart", release) if approved else approvals.approval_step(release)


@buttons.register
def _buttons(release: Release) -> Text:
    if release.status is ReleaseStatus.APPROVED:
        return button("Check out", f"demob depart {release.ref}")
    return approvals.approval_buttons(release, "demob")
