"""Span of control: how many people and teams answer to each supervisor."""

from collections import defaultdict

from bot.ics.people import Person, Team
from bot.ics.staffing import Staff

MOST_SUPERVISED = 7


def too_wide(staff: Staff, teams: list[Team]) -> dict[Person, int]:
    """Empty desks count for nothing, so those under them answer to the next one up."""
    under: dict[Person, set[Person | Team]] = defaultdict(set)
    for code in {seat.position for seat in staff.seats}:
        if above := staff.chart.positions[code].reports_to:
            for supervisor in staff.cover(above).people:
                under[supervisor] |= set(staff.at_desk(code)) - {supervisor}
    for team in teams:
        for supervisor in staff.cover(staff.chart.desk_over(team.id)).people:
            under[supervisor].add(team)
    counts = sorted(((x, len(them)) for x, them in under.items()), key=lambda pair: pair[0].id)
    return {person: count for person, count in counts if count > MOST_SUPERVISED}


def span_warnings(staff: Staff, teams: list[Team], only: list[Person] | None = None) -> list[str]:
    return [
        f"{person.name} supervises {count}, which is more than {MOST_SUPERVISED}."
        for person, count in too_wide(staff, teams).items()
        if only is None or person in only
    ]
