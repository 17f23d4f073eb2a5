"""The ICS 211: a line for each time that somebody signed in."""

from datetime import timedelta

from bot.documents.binder import Binder
from bot.documents.forms.form import Choice, form
from bot.documents.pdf import Sheet
from bot.ics.people import Person, Shift


def shifts_in_order(binder: Binder) -> list[tuple[Person, Shift]]:
    shifts = [(person, shift) for person in binder.people for shift in person.shifts]
    return sorted(shifts, key=lambda each: each[1].start)


def assignment(binder: Binder, person: Person) -> str:
    titles = [position.title for position in binder.staff.positions_of(person)]
    return ", ".join([*titles, *([person.team.label] if person.team else [])])


def hours(shift: Shift) -> float | None:
    return round((shift.end - shift.start) / timedelta(hours=1), 2) if shift.end else None


@form("211", by_period=True, archived_as=("Incident Check-In List", None))
def check_in_list(binder: Binder, choice: Choice) -> list[Sheet]:
    shifts, start = shifts_in_order(binder), binder.incident.opened_at
    if period := choice.period:
        begun = (each for each in shifts if each[1].start < period.end)
        shifts = [each for each in begun if (each[1].end or period.end) > period.start]
        start = max(start, period.start)
    leaders = {person.team: person.name for person in binder.people if person.leads_team}
    rows = [
        {
            "name": person.name,
            "agency": person.agency or "",
            "in": binder.stamp(shift.start),
            "leader": leaders.get(person.team, "") if person.team else "",
            "assignment": assignment(binder, person),
            "skills": ", ".join(person.skills),
            "out": f"{binder.stamp(shift.end)}, {hours(shift):.2f} h" if shift.end else "",
        }
        for person, shift in shifts
    ]
    return [{"date": binder.date(start), "time": binder.clock(start), "rows": rows}]
