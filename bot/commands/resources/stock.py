"""Every change to a T-card goes through here, and so reaches the journal and the ICS 210."""

from datetime import datetime

from bot.chat.refusal import Refusal, nearest, quoted
from bot.chat.text import hint, text
from bot.clerk.clerk import Clerk
from bot.ics.people import Person, Team
from bot.ics.resources import (
    ON_HAND,
    ON_THE_RACK,
    Resource,
    ResourceStatus,
    StatusChange,
    singular,
)

RESOURCES = "resources"


def rack(clerk: Clerk, *statuses: ResourceStatus) -> list[Resource]:
    if RESOURCES not in clerk.incident.uses:
        return []
    return clerk.file.all(Resource, status=statuses or ON_THE_RACK)


def lots_called(clerk: Clerk, name: str, *statuses: ResourceStatus) -> list[Resource]:
    wanted = singular(name)
    return [lot for lot in rack(clerk, *statuses) if singular(lot.name) == wanted]


def held_by(clerk: Clerk, party: Team | Person) -> list[Resource]:
    return [lot for lot in rack(clerk, ResourceStatus.ASSIGNED) if party in (lot.team, lot.person)]


def check_in(clerk: Clerk, lot: Resource) -> Resource:
    clerk.incident.take_up(RESOURCES)
    if lot.status is not ResourceStatus.EN_ROUTE:
        lot.checked_in_at = clerk.happened
    return _record(clerk, clerk.store.add(lot), None, None)


def portions(clerk: Clerk, lots: list[Resource], quantity: int) -> list[Resource]:
    """Cards for just so many, taken from the lots in their order."""
    taken = []
    for lot in lots:
        if quantity <= 0:
            break
        taken.append(lot if lot.quantity <= quantity else clerk.store.add(lot.split(quantity)))
        quantity -= taken[-1].quantity
    return taken


def take(
    clerk: Clerk,
    name: str,
    quantity: int = 1,
    *,
    team: Team | None = None,
    person: Person | None = None,
    assignment: str | None = None,
    place: str | None = None,
) -> list[Resource]:
    """Assign so many of those that are available."""
    lots = lots_called(clerk, name)
    if not lots:
        meant = nearest(name, [lot.name for lot in rack(clerk)])
        advice = text("Add it with ", hint(f"resource add {quoted(name)} qty:{quantity}"))
        raise Refusal(f"The rack has no “{name}”.", f"It has {meant}." if meant else advice)
    free = [lot for lot in lots if lot.status is ResourceStatus.AVAILABLE]
    if (count := sum(lot.quantity for lot in free)) < quantity:
        rest = (f"{x.label}: {standing(x)}." for x in lots if x not in free)
        raise Refusal(f"{lots[0].name}: {count} available, not {quantity}.", *rest)
    status = ResourceStatus.ASSIGNED
    return [
        change(clerk, lot, status, team=team, person=person, assignment=assignment, place=place)
        for lot in portions(clerk, free, quantity)
    ]


def put_back(clerk: Clerk, lot: Resource) -> Resource:
    return change(clerk, lot, ResourceStatus.AVAILABLE)


def change(
    clerk: Clerk,
    lot: Resource,
    status: ResourceStatus,
    *,
    team: Team | None = None,
    person: Person | None = None,
    assignment: str | None = None,
    place: str | None = None,
    expected_at: datetime | None = None,
    remark: str | None = None,
) -> Resource:
    """Returns its card, which is another's if it has joined a like lot."""
    before, came_from = lot.status, lot.user or lot.place
    if place or ResourceStatus.ASSIGNED in (before, status):
        lot.place = place
    lot.status, lot.team, lot.person, lot.assignment = status, team, person, assignment
    lot.expected_at, lot.remark, lot.changed_at = expected_at, remark, clerk.happened
    lot.ended_at = None if status in ON_THE_RACK else clerk.happened
    if status in (*ON_HAND, ResourceStatus.OUT):
        lot.checked_in_at = lot.checked_in_at or clerk.happened
    return _record(clerk, lot, before, came_from)


def standing(lot: Resource) -> str:
    user, place = lot.user and f" to {lot.user}", lot.place and f" at {lot.place}"
    remark = lot.remark and f" ({lot.remark})"
    return f"{lot.status.label}{user or ''}{place or ''}{remark or ''}"


def _record(
    clerk: Clerk, lot: Resource, before: ResourceStatus | None, came_from: str | None
) -> Resource:
    expected = f", expected {clerk.when(lot.expected_at)}" if lot.expected_at else ""
    clerk.log(f"{'Resource' if before else 'New resource'} {lot.label}: {standing(lot)}{expected}")
    clerk.store.add(
        StatusChange(
            incident_id=clerk.incident.id,
            at=clerk.happened,
            by=clerk.actor.name,
            what=lot.label,
            before=before,
            after=lot.status,
            came_from=came_from,
            went_to=", ".join(filter(None, [lot.user, lot.place])) or None,
            remark=lot.remark,
        )
    )
    clerk.touch(lot)
    like = next((each for each in rack(clerk, lot.status) if each.can_absorb(lot)), None)
    if like is None:
        return lot
    like.quantity += lot.quantity
    # Its timer must go before it does.
    for timer in clerk.file.timers(lot.ref):
        clerk.store.remove(timer)
    del clerk.changed[lot.ref]
    clerk.store.remove(lot)
    return like
