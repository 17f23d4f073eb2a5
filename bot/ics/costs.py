"""Hours by person and agency, and cost to date. Money is in hundredths."""

from collections import defaultdict
from datetime import datetime, timedelta

from bot.ics.people import Person
from bot.ics.requests import Request
from bot.ics.resources import Resource

_NO_AGENCY = "No agency given"


class Costs:
    def __init__(
        self, people: list[Person], requests: list[Request], lots: list[Resource], now: datetime
    ) -> None:
        self.hours = [(x, x.time_on_duty(now) / timedelta(hours=1)) for x in people if x.shifts]
        self.orders = [(x, x.committed) for x in requests if x.committed]
        self.unpriced = [x for x in requests if x.ordered and x.cost is None]
        self.hired = [(x, x.cost(now)) for x in lots if x.rate and x.checked_in_at]
        self.total_hours = sum(hours for _, hours in self.hours)
        self.total = sum(cost for _, cost in self.orders) + sum(cost for _, cost in self.hired)

    @property
    def by_agency(self) -> list[tuple[str, int, float]]:
        """Each with its number of people and their hours. "CERT" and "cert" are one agency."""
        agencies: dict[str, list[tuple[Person, float]]] = defaultdict(list)
        for person, hours in self.hours:
            agencies[(person.agency or "").casefold()].append((person, hours))
        return sorted(
            (rows[0][0].agency or _NO_AGENCY, len(rows), sum(hours for _, hours in rows))
            for rows in agencies.values()
        )
