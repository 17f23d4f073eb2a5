"""The whole rack, in which those signed in and the teams have a card without anyone's making it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from bot.ics.people import Person, Team
from bot.ics.resources import (
    ON_HAND,
    ON_THE_RACK,
    Need,
    Resource,
    ResourceKind,
    ResourceStatus,
    singular,
)
from bot.ics.staffing import Staff
from bot.ics.tasks import Task


@dataclass(frozen=True)
class TCard:
    name: str
    kind: ResourceKind
    quantity: int
    status: ResourceStatus
    assignment: str = ""
    place: str = ""
    agency: str = ""
    identifier: str = ""
    remark: str = ""
    expected_at: datetime | None = None
    since: datetime | None = None
    skills: tuple[str, ...] = ()


def card_for(party: Person | Team, lots: Iterable[Resource]) -> Resource | None:
    """The newest card that someone made in that name."""
    is_team = isinstance(party, Team)
    kind = ResourceKind.CREW if is_team else ResourceKind.PERSON
    names = {party.name.casefold(), party.label.casefold() if isinstance(party, Team) else None}
    return next(
        (x for x in reversed([*lots]) if x.kind is kind and x.name.casefold() in names), None
    )


def t_cards(
    lots: list[Resource], people: list[Person], teams: list[Team], work: list[Task], staff: Staff
) -> list[TCard]:
    """`work` is the tasks that teams have. A card of their own overrules only an absence."""
    lots, cards = list(lots), []
    tasks = {task.team: task for task in work}
    parties: list[Person | Team] = [*teams, *(x for x in people if x.on_duty)]
    for party in parties:
        own = card_for(party, lots)
        if own and own.status not in ON_HAND and (isinstance(party, Team) or not own.ended_at):
            continue
        if own:
            lots.remove(own)
        if isinstance(party, Team):
            doing = f"{tasks[party].ref}" if party in tasks else ""
            name, kind, agency, skills, since = party.label, ResourceKind.CREW, None, [], None
        else:
            jobs = [each.title for each in staff.positions_of(party)]
            doing = ", ".join([*jobs, *([party.team.label] if party.team else [])])
            name, kind, agency, skills = party.name, ResourceKind.PERSON, party.agency, party.skills
            since = party.shifts[-1].start
        told = own is not None and own.status is ResourceStatus.ASSIGNED
        status = ResourceStatus.ASSIGNED if doing or told else ResourceStatus.AVAILABLE
        doing = doing or (own and own.user) or ""
        cards.append(
            TCard(name, kind, 1, status, doing, agency=agency or "", since=since, skills=(*skills,))
        )
    cards += [_of_lot(lot) for lot in lots if lot.status in ON_THE_RACK]
    kinds, statuses = list(ResourceKind), list(ResourceStatus)
    return sorted(
        cards, key=lambda x: (kinds.index(x.kind), x.name.casefold(), statuses.index(x.status))
    )


def _of_lot(lot: Resource) -> TCard:
    texts = (lot.user, lot.place, lot.agency, lot.identifier, lot.remark)
    assignment, place, agency, identifier, remark = (each or "" for each in texts)
    return TCard(
        *(lot.name, lot.kind, lot.quantity, lot.status, assignment, place, agency, identifier),
        *(remark, lot.expected_at, lot.checked_in_at),
    )


@dataclass(frozen=True)
class Balance:
    need: Need
    have: int

    @property
    def short(self) -> int:
        return self.need.quantity - self.have


def balances(needs: list[Need], cards: list[TCard]) -> list[Balance]:
    """What is on hand is shared out in the order of the needs, so that nothing counts twice.

    A need names a resource, a kind ("crews") or a skill ("EMTs").
    """
    left = Counter({n: x.quantity for n, x in enumerate(cards) if x.status in ON_HAND})
    found = []
    for need in needs:
        wanted, have = singular(need.item), 0
        for n in left:
            card = cards[n]
            names = (card.name, *card.skills, *_GENERAL.get(card.kind, ()))
            if wanted in map(singular, names):
                share = min(left[n], need.quantity - have)
                left[n], have = left[n] - share, have + share
        found.append(Balance(need, have))
    return found


_GENERAL = {
    ResourceKind.PERSON: ("person", "people", "personnel", "staff"),
    ResourceKind.CREW: ("crew", "team"),
    ResourceKind.VEHICLE: ("vehicle",),
}
