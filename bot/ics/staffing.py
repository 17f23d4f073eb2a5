"""Who holds which position, and so who is alerted and who may act."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from bot.ics.people import Person
from bot.ics.positions import CHIEFS, COMMAND_AND_GENERAL_STAFF, Chart, Position, Section


class Capacity(StrEnum):
    HOLDER = "holder"
    DEPUTY = "deputy"


@dataclass(eq=False, kw_only=True)
class Seat:
    """One person in one position. Joint holders have a holder's seat each."""

    id: int = field(init=False)
    incident_id: int
    position: str
    person: Person
    capacity: Capacity


@dataclass(frozen=True)
class Cover:
    """The position that an alert has fallen to, and those on duty in it."""

    position: Position
    people: list[Person]


class Staff:
    def __init__(self, chart: Chart, seats: Iterable[Seat]) -> None:
        self.chart = chart
        self.seats = list(seats)

    def seated(self, code: str, capacity: Capacity | None = None) -> list[Person]:
        return [
            seat.person
            for seat in self.seats
            if seat.position == code and capacity in (None, seat.capacity)
        ]

    def at_desk(self, code: str) -> list[Person]:
        """The holders who have not signed out, or failing them such deputies."""
        for capacity in Capacity:
            if present := [one for one in self.seated(code, capacity) if not one.signed_out]:
                return present
        return []

    def cover(self, addressee: str, passing_over: Collection[Person] = ()) -> Cover:
        """Who answers for a desk: an empty one falls to the one above, and the IC is the last."""
        chain = self.chart.chain(addressee)
        for position in chain:
            if people := [one for one in self.at_desk(position.code) if one not in passing_over]:
                return Cover(position, people)
        return Cover(chain[-1], self.seated("ic", Capacity.HOLDER))

    def alerted(self, *addressees: str) -> list[Person]:
        return list(dict.fromkeys(one for each in addressees for one in self.cover(each).people))

    def above(self, cover: Cover) -> Cover:
        """The nearest supervisors who are not these same people in another position."""
        return self.cover(cover.position.reports_to or "ic", passing_over=cover.people)

    def positions_of(self, person: Person) -> list[Position]:
        """Most senior first."""
        codes = [seat.position for seat in self.seats if seat.person is person]
        codes.sort(key=lambda code: len(self.chart.chain(code)))
        return [self.chart.positions[code] for code in codes]

    def has_rights(self, person: Person, addressee: str) -> bool:
        """Whether they hold the position, deputise in it or stand above it."""
        return any(person in self.seated(each.code) for each in self.chart.chain(addressee))

    def covers(self, person: Person, addressee: str) -> bool:
        """Whether the desk's work is theirs, as opposed to merely standing above it."""
        return person in self.seated(self.cover(addressee).position.code)

    def in_command_or_general_staff(self, person: Person) -> bool:
        return any(person in self.seated(code) for code in COMMAND_AND_GENERAL_STAFF)

    def reports_to(self, person: Person) -> str:
        if positions := self.positions_of(person):
            return positions[0].reports_to or "ic"
        return self.chart.desk_over(person.team.id) if person.team else CHIEFS[person.section]

    def home(self, person: Person, typed_in: Section | None) -> Section:
        """The section for which a person speaks."""
        if sections := [position.section for position in self.positions_of(person)]:
            return typed_in if typed_in in sections else sections[0]
        if person.team:
            return Section.OPERATIONS
        return typed_in or person.section
