"""`/ics resource`: the T-card rack."""

from collections.abc import Sequence
from datetime import datetime
from itertools import groupby
from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import Refusal, nearest, quoted
from bot.chat.text import Text, bold, facts, hint, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command, on_timer
from bot.clerk.tracking import Watch, watches
from bot.commands.lateness import When
from bot.commands.overdue import flag
from bot.commands.phrases import listing
from bot.commands.references import find_team, people_called, read_person
from bot.commands.resources import stock
from bot.commands.resources.amounts import AKind, Count, Money, Thing, read_thing
from bot.commands.tasks.dispatching import go_back_to_work
from bot.commands.values import FutureTime, Name, Place, Prose, one_of
from bot.ics.rack import TCard
from bot.ics.resources import ON_THE_RACK, Resource, ResourceKind, ResourceStatus, singular
from storage.bookkeeping import Timer
from storage.kinds.resources import whole_rack

_EXPECTED = "expected"
_STATUSES = {x.value: x for x in ResourceStatus if x is not ResourceStatus.RELEASED} | {
    "out-of-service": ResourceStatus.OUT,
    "en-route": ResourceStatus.EN_ROUTE,
}
_Status = Annotated[ResourceStatus, one_of(_STATUSES, "available|assigned|out|enroute|lost")]
# Which cards a change most likely means, where a name has several.
_FIRST_FROM = {
    ResourceStatus.AVAILABLE: ("assigned", "enroute", "out", "lost", "available"),
    ResourceStatus.ASSIGNED: ("available", "enroute", "assigned", "out"),
}
_OTHERWISE_FROM = ("available", "assigned", "enroute", "out")


def _take_name(words: Sequence[str], clerk: Clerk) -> int:
    """Up to the status."""
    return next((n for n, word in enumerate(words) if n and word.lower() in _STATUSES), 1)


@command(
    "resource add",
    "resource add Cots qty:50 kind:supplies at:Depot",
    'resource add Truck 7 kind:vehicle agency:"Public Works" id:PW-0417 rate:45',
    "resource add Swiftwater crew kind:crew eta:1400",
    title="New T-card",
)
def add(
    clerk: Clerk,
    name: Thing,
    *,
    qty: Count = 1,
    kind: AKind | None = None,
    at: Place | None = None,
    agency: Name | None = None,
    eta: FutureTime | None = None,
    id: Name | None = None,
    rate: Money | None = None,
    when: When | None = None,
) -> Text:
    """Check a resource in, or with eta: note that it is en route. id: is a plate or serial number,
    and rate: what one costs an hour. Those signed in and the teams have a card already."""
    like = stock.lots_called(clerk, name)
    lot = Resource(
        incident_id=clerk.incident.id,
        name=like[0].name if like else name,
        kind=kind or (like[0].kind if like else ResourceKind.EQUIPMENT),
        quantity=qty,
        status=ResourceStatus.EN_ROUTE if eta else ResourceStatus.AVAILABLE,
        place=at,
        expected_at=eta,
        agency=agency,
        identifier=id,
        rate=rate,
        changed_at=clerk.happened,
    )
    added = text(bold(lot.label), f" ({lot.kind}): {_standing(clerk, lot)}.")
    stock.check_in(clerk, lot)
    total = qty + sum(each.quantity for each in like)
    return text(added, f" That makes {total} in all." if like else None)


@command(
    "resource status",
    "resource status Radios assigned qty:2 to:Alpha",
    "resource status Truck 4 out Flat tire until:1500",
    "resource status Radios available from:Bravo",
    title="Status change (210)",
)
def set_status(
    clerk: Clerk,
    name: Annotated[str, Kind("NAME", read_thing, take=_take_name)],
    status: _Status,
    why: Prose | None = None,
    *,
    qty: Count | None = None,
    to: Name | None = None,
    from_: Name | None = None,
    at: Place | None = None,
    until: FutureTime | None = None,
    when: When | None = None,
) -> Text:
    """Change the status of a resource, a team or a person. qty: changes part of a lot; to: says who
    gets it and from: who had it; until: is when one that is out or en route is expected."""
    away = status in (ResourceStatus.OUT, ResourceStatus.EN_ROUTE)
    if until and not away:
        raise Refusal("until: is only for what is out or enroute.")
    if to and status is not ResourceStatus.ASSIGNED:
        raise Refusal("to: is only for what is assigned.")
    lots = _meant(clerk, name, status, from_, qty)
    team = find_team(clerk, to) if to else None
    is_person = to and not team and (to.startswith("@") or people_called(clerk, to))
    person = read_person(to, clerk) if to and is_person else None
    answers = []
    for lot in stock.portions(clerk, lots, qty) if qty else lots:
        label = lot.label
        now = stock.change(
            *(clerk, lot, status),
            team=team,
            person=person,
            assignment=None if team or person else to,
            place=at,
            expected_at=until,
            remark=why,
        )
        answers.append(text(bold(label), f": {_standing(clerk, now)}."))
    back = find_team(clerk, name) if status is ResourceStatus.AVAILABLE else None
    return lines(*answers, go_back_to_work(clerk, back) if back else None)


def _meant(
    clerk: Clerk, name: str, status: ResourceStatus, user: str | None, quantity: int | None
) -> list[Resource]:
    lots = stock.lots_called(clerk, name, *ON_THE_RACK, ResourceStatus.LOST)
    lots = lots or own_card(clerk, name)
    if user:
        party = find_team(clerk, user) or (user.startswith("@") and read_person(user, clerk))
        names = {user.casefold(), party.name.casefold() if party else ""}
        theirs = [x for x in lots if (x.team.name if x.team else x.user or "").casefold() in names]
        if not theirs:
            raise Refusal(f"{user} has no {lots[0].name}.", *_states(lots))
        lots = theirs
    order = _FIRST_FROM.get(status, _OTHERWISE_FROM)
    first = next((each for each in order if any(lot.status == each for lot in lots)), None)
    chosen = [lot for lot in lots if lot.status == first]
    if len({lot.user for lot in chosen}) > 1:
        typed = clerk.caller.event.text
        corrections = [f"{typed} from:{quoted(x.user)}" for x in chosen if x.user]
        raise Refusal("Whose?", *_states(chosen), corrections=corrections)
    count = sum(lot.quantity for lot in chosen)
    if not chosen or count < (quantity or 0):
        raise Refusal(f"There are only {count} to change.", *_states(lots))
    if first == status == ResourceStatus.ASSIGNED and not user and chosen[0].user:
        # So that nothing is taken from a team by mistake.
        mended = f"{clerk.caller.event.text} from:{quoted(chosen[0].user)}"
        raise Refusal("None is available.", *_states(chosen), corrections=[mended])
    return chosen


def own_card(clerk: Clerk, name: str) -> list[Resource]:
    """A team or a person gets a stored card only once there is something to say on it."""
    if team := find_team(clerk, name):
        name, kind = team.label, ResourceKind.CREW
    elif name.startswith("@") or people_called(clerk, name):
        name, kind = read_person(name, clerk).name, ResourceKind.PERSON
    else:
        meant = nearest(name, [lot.name for lot in stock.rack(clerk)])
        mended = [clerk.caller.event.text.replace(name, meant, 1)] if meant else []
        advice = None if meant else text("Add it with ", hint(f"resource add {name}"))
        raise Refusal(f"There is no resource “{name}”.", advice, corrections=mended)
    if lots := stock.lots_called(clerk, name):
        return lots
    clerk.incident.take_up(stock.RESOURCES)
    card = Resource(incident_id=clerk.incident.id, name=name, kind=kind, changed_at=clerk.now)
    return [clerk.store.add(card)]


def _states(lots: list[Resource]) -> list[str]:
    return [f"{lot.label}: {stock.standing(lot)}." for lot in lots]


def _standing(clerk: Clerk, lot: Resource) -> str:
    return stock.standing(lot) + _expected(clerk, lot.expected_at)


def _expected(clerk: Clerk, at: datetime | None) -> str:
    return f", expected {clerk.when(at)}{' (LATE)' * (at < clerk.now)}" if at else ""


@command("resource list", "resource list", "resource list kind:vehicle", also=["resource"])
def list_rack(
    clerk: Clerk,
    name: Thing | None = None,
    *,
    kind: AKind | None = None,
    status: _Status | None = None,
) -> Text:
    """Show the T-card rack (ICS 219), or the cards with a word in their name or skills."""
    wanted = singular(name or "")
    cards = [
        card
        for card in whole_rack(clerk.file, clerk.staff)
        if kind in (None, card.kind)
        and status in (None, card.status)
        and wanted in singular(" ".join([card.name, *card.skills, card.kind]))
    ]
    racks = (
        listing(each.capitalize(), [_line(clerk, card) for card in same])
        for each, same in groupby(cards, key=lambda card: card.kind)
    )
    return lines(*racks) or text("No such resource. Add one with ", hint("resource add NAME qty:N"))


def _line(clerk: Clerk, card: TCard) -> Text:
    return facts(
        card.name if card.quantity == 1 else f"{card.quantity} {card.name}",
        card.status.label + _expected(clerk, card.expected_at),
        *(card.assignment, card.place, card.agency, card.remark),
    )


@watches.register
def _watches(lot: Resource, clerk: Clerk) -> list[Watch]:
    return [Watch(_EXPECTED, lot.expected_at, lot.expected_at)] if lot.expected_at else []


def _lot(clerk: Clerk, timer: Timer) -> Resource:
    return clerk.store.get(Resource, int(timer.subject.partition(":")[2]))


def _lapse(clerk: Clerk, timer: Timer) -> str:
    lot, expected = _lot(clerk, timer), clerk.when(timer.anchor)
    return f"{lot.label} is overdue: expected {expected}, still {lot.status.label}."


@on_timer(_EXPECTED)
def _is_late(clerk: Clerk, timer: Timer) -> None:
    words, name = _lapse(clerk, timer), quoted(_lot(clerk, timer).name)
    clerk.log(words)
    advice = text("When it is: ", hint(f"resource status {name} available"))
    flag(clerk, text(words), clerk.staff.alerted("resl", "psc"), advice=advice)


def late_resources(clerk: Clerk) -> list[Text]:
    if stock.RESOURCES not in clerk.incident.uses:
        return []
    timers = clerk.file.open.timers_past(_EXPECTED, clerk.now, None).first
    return [text(_lapse(clerk, timer)) for timer in timers]
