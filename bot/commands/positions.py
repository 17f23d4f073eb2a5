"""Filling positions, and taking command."""

from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import Refusal
from bot.chat.text import Text, bold, hint, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.channels import sections_of
from bot.commands.messages.review import release_if_unstaffed
from bot.commands.phrases import named, names
from bot.commands.plans.periods import PERIODS
from bot.commands.references import APosition, read_account
from bot.commands.staffing.checklists import send_sheet
from bot.commands.values import Prose, one_of
from bot.ics.checklists import Handover, HandoverStatus
from bot.ics.people import Person
from bot.ics.positions import COMMAND_AND_GENERAL_STAFF, Position, Section
from bot.ics.span import MOST_SUPERVISED, span_warnings
from bot.ics.staffing import Capacity, Seat


def _read_holder(typed: str, clerk: Clerk) -> Person | None:
    return None if typed.lower() in ("none", "nobody") else read_account(typed, clerk)


@command(
    "role",
    "role sitl @kim",
    "role ops chief @kim as:deputy",
    "role lsc none",
    who="Those above the position, and its holder",
)
def role(
    clerk: Clerk,
    position: APosition,
    person: Annotated[
        Person | None, Kind("@person", _read_holder, shape="@person|none", hint="@name, or none")
    ],
    *,
    as_: Annotated[str, one_of({"deputy": "deputy", "joint": "joint"})] | None = None,
) -> Text:
    """Assign, share or vacate a position. A deputy has its rights, and its alerts when the holder
    is signed out; joint holders all get both."""
    clerk.require(position.code, "assign that position")
    before = clerk.staff.seated(position.code)
    if person is None:
        _vacate(clerk, position, deputies_only=as_ == "deputy")
    else:
        _seat(clerk, position, person, as_)
    if not clerk.staff.at_desk("ic") or not clerk.staff.seated("ic", Capacity.HOLDER):
        raise Refusal(
            "There must be an Incident Commander who is not signed out.",
            text("Pass command on with ", hint("role ic @person")),
        )
    relieved = [each for each in before if each not in clerk.staff.seated(position.code)]
    news = _news(clerk, position, person, as_, relieved)
    clerk.log(news)
    _announce(clerk, position, person, relieved, news)
    away = person and person.signed_out and f"{person.name} is signed out, and gets no alerts yet."
    wide = _too_wide(clerk, position) if person else None
    return lines(sentences(news, away or None, release_if_unstaffed(clerk)), wide)


def _announce(
    clerk: Clerk, position: Position, person: Person | None, relieved: list[Person], news: str
) -> None:
    """The new holder is alerted once: by their job action sheet, or if they have it, a mention."""
    advised = lines(news, text("What waits on you: ", hint("mine")))
    has_heard = person is not None and send_sheet(clerk, position, person, advised)
    concerned = clerk.others([*filter(None, [person]), *relieved])
    alert = [each for each in concerned if not (has_heard and each is person)]
    if concerned:
        clerk.tell.post(
            position.section, advised if person in alert else text(news), "role", alert=alert
        )


def _too_wide(clerk: Clerk, position: Position) -> Text:
    """Only of this position's supervisor: the chart shows the rest."""
    teams = clerk.file.teams()
    if not position.reports_to or len(clerk.staff.seats) + len(teams) <= MOST_SUPERVISED:
        return ()
    above = clerk.staff.alerted(position.reports_to)
    return lines(*(f"⚠️ {each}" for each in span_warnings(clerk.staff, teams, above)))


def _vacate(clerk: Clerk, position: Position, *, deputies_only: bool) -> None:
    seats = [seat for seat in clerk.staff.seats if seat.position == position.code]
    if deputies_only:
        seats = [seat for seat in seats if seat.capacity is Capacity.DEPUTY]
    if not seats:
        raise Refusal(f"There is no {'deputy ' if deputies_only else ''}{position.title}.")
    _unseat(clerk, _own_share(clerk, position, seats))
    _set_standing(clerk, position)
    _drop_offers(clerk, position)


def _own_share(clerk: Clerk, position: Position, seats: list[Seat]) -> list[Seat]:
    """One of several joint holders gives up only their own seat."""
    holders = clerk.staff.seated(position.code, Capacity.HOLDER)
    above = position.reports_to and clerk.staff.has_rights(clerk.actor, position.reports_to)
    own = [seat for seat in seats if seat.person is clerk.actor]
    return own if own and len(holders) > 1 and not above else seats


def _seat(clerk: Clerk, position: Position, person: Person, sharing: str | None) -> None:
    seats = [seat for seat in clerk.staff.seats if seat.position == position.code]
    leaving = [] if sharing else [seat for seat in seats if seat.capacity is Capacity.HOLDER]
    if person is not clerk.actor:
        leaving = _own_share(clerk, position, leaving)
    _unseat(clerk, [seat for seat in seats if seat in leaving or seat.person is person])
    _sit(clerk, position, person, Capacity.DEPUTY if sharing == "deputy" else Capacity.HOLDER)


def relieve(clerk: Clerk, position: Position, outgoing: Person | None, incoming: Person) -> None:
    seats = [seat for seat in clerk.staff.seats if seat.position == position.code]
    _unseat(clerk, [seat for seat in seats if seat.person in (outgoing, incoming)])
    _sit(clerk, position, incoming, Capacity.HOLDER)
    send_sheet(clerk, position, incoming)


def _sit(clerk: Clerk, position: Position, person: Person, capacity: Capacity) -> None:
    seat = Seat(
        incident_id=clerk.incident.id, position=position.code, person=person, capacity=capacity
    )
    clerk.staff.seats.append(clerk.store.add(seat))
    clerk.channels.invite(person, *sections_of(clerk, person))
    _set_standing(clerk, position)
    if position.section is Section.FINANCE:
        clerk.touch(PERIODS)
    _drop_offers(clerk, position)


def offers(clerk: Clerk) -> list[Handover]:
    used = Handover.PREFIX in clerk.incident.uses
    return clerk.file.items(Handover, HandoverStatus.OFFERED) if used else []


def _drop_offers(clerk: Clerk, position: Position) -> None:
    """An offer is good only while the position stands as it did."""
    holders = clerk.staff.seated(position.code, Capacity.HOLDER)
    for each in offers(clerk):
        stands = each.outgoing in holders if each.outgoing else not holders
        if each.position == position.code and (each.incoming in holders or not stands):
            withdraw(clerk, each, "the position has changed hands")


def withdraw(clerk: Clerk, handover: Handover, why: str) -> Text:
    handover.status, handover.finished_at = HandoverStatus.CANCELLED, clerk.now
    handover.remark = why
    clerk.log(f"Cancelled {handover.ref}: {why}", handover)
    news = text(named(handover), f" is cancelled: {why}")
    alert = clerk.others([handover.incoming, handover.outgoing or handover.author])
    section = clerk.chart.desk(handover.position).section
    clerk.tell.post(section, news, "cancelled", alert=alert, thread=handover.ref)
    return news


def _unseat(clerk: Clerk, seats: list[Seat]) -> None:
    for seat in seats:
        clerk.staff.seats.remove(seat)
        clerk.store.remove(seat)


def _set_standing(clerk: Clerk, position: Position) -> None:
    clerk.desks_changed = True
    clerk.channels.set_standing(
        clerk.staff, *(Section if position.code == "ic" else [position.section])
    )


def _news(
    clerk: Clerk, position: Position, person: Person | None, as_: str | None, relieved: list[Person]
) -> str:
    if person:
        title = f"{as_} {position.title}" if as_ else position.title
        return (
            f"{person.name} is now {title}{f', relieving {names(relieved)}' if relieved else ''}."
        )
    cover = names(clerk.staff.alerted(position.code))
    return f"{names(relieved)} left the {position.title} desk. Its alerts go to {cover}."


@command(
    "assume",
    "assume The IC has been out of reach for an hour",
    who="Command and general staff, or an administrator",
)
def assume(clerk: Clerk, why: Prose) -> Text:
    """Take command from an Incident Commander who cannot be reached. Everyone is told."""
    actor, staff = clerk.actor, clerk.staff
    if not (
        staff.in_command_or_general_staff(actor)
        or clerk.caller.event.user.id in clerk.policy.admins
    ):
        raise Refusal("Only command and general staff, or an administrator, may assume command.")
    relieved = staff.seated("ic", Capacity.HOLDER)
    if actor in relieved:
        raise Refusal("You are already the Incident Commander.")
    if actor.signed_out:
        actor.sign_in(clerk.now)
    _seat(clerk, clerk.chart.positions["ic"], actor, None)
    send_sheet(clerk, clerk.chart.positions["ic"], actor)
    clerk.log(f"Assumed command from {names(relieved)}: {why}")
    news = text(bold(f"{actor.name} has assumed command"), f" from {names(relieved)}: {why}")
    seniors = clerk.others([*relieved, *staff.alerted(*COMMAND_AND_GENERAL_STAFF)])
    for section in Section:
        alert = seniors if section is Section.COMMAND else []
        clerk.tell.post(section, news, "assumed-command", alert=alert, urgent=True)
    return text("You are now the Incident Commander. Every section has been told.")
