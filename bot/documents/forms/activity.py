"""The ICS 214: a sheet for each operational period of a person or a position."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from bot.chat.refusal import nearest
from bot.documents.binder import Binder, CannotExport, Period
from bot.documents.forms.form import Choice, form, late, period_block
from bot.documents.journal import Line
from bot.documents.pdf import Sheet
from bot.ics import logged
from bot.ics.people import Person

_SIGNING = (logged.SIGNED_IN, logged.SIGNED_OUT, logged.SIGNED_OUT_ON_CLOSING)


@form("214", "[PERSON|POSITION]", by_period=True)
def activity_log(binder: Binder, choice: Choice) -> list[Sheet]:
    typed = choice.subject
    position = typed and not typed.startswith("@") and binder.chart.find(typed)
    if position:
        code = binder.chart.desk(position).code
        logs = position_logs(binder, code, [x for x in binder.journal if x.position == code])
    else:
        people = binder.people if typed is None else _named(binder, typed.removeprefix("@"))
        logs = [log for x in people for log in person_logs(binder, x, binder.lines_by(x))]
    sheets = [sheet for period, sheet in logs if choice.period in (None, period)]
    if not sheets:
        whose = f" for {typed}" if typed else ""
        when = f" in the period from {binder.stamp(choice.period.start)}" if choice.period else ""
        raise CannotExport(f"Nothing is logged{whose}{when}.")
    return sheets


def _named(binder: Binder, name: str) -> list[Person]:
    if people := [each for each in binder.people if each.name.casefold() == name.casefold()]:
        return people
    meant = nearest(name, [*(each.name for each in binder.people), *binder.chart.positions])
    advice = f" Try {meant}." if meant else ""
    raise CannotExport(f"“{name}” is no person or position in {binder.incident.name}.{advice}")


def person_logs(binder: Binder, person: Person, entries: list[Line]) -> list[tuple[Period, Sheet]]:
    lines = list(entries)
    # Somebody else signs in those without chat, and their hours count all the same.
    own = {line.at for line in lines if any(each.fits(line.text) for each in _SIGNING)}
    for shift in person.shifts:
        for at, words in ((shift.start, "Signed in"), (shift.end, "Signed out")):
            if at and at not in own:
                lines.append(Line(0, at, at, person.id, person.name, None, None, words, ""))
    logs = []
    for period, its_lines in _by_period(binder, lines).items():
        held = _each_once(line.position for line in its_lines)
        if len(held) > 1:
            its_lines = [_tagged(x, x.position and x.position.upper()) for x in its_lines]
        sheet = _sheet(binder, period, its_lines, held, [person])
        logs.append((period, sheet | {"name": person.name}))
    return logs


def position_logs(binder: Binder, code: str, lines: list[Line]) -> list[tuple[Period, Sheet]]:
    logs = []
    for period, its_lines in _by_period(binder, lines).items():
        names, ids = _each_once(x.by for x in its_lines), {x.person_id for x in its_lines}
        if len(names) > 1:
            its_lines = [_tagged(line, line.by) for line in its_lines]
        holders = [person for person in binder.people if person.id in ids]
        sheet = _sheet(binder, period, its_lines, [code], holders)
        logs.append((period, sheet | {"name": ", ".join(names)}))
    return logs


def _each_once(values: Iterable[str | None]) -> list[str]:
    return list(dict.fromkeys(filter(None, values)))


def _tagged(line: Line, tag: str | None) -> Line:
    return replace(line, text=f"({tag}) {line.text}") if tag else line


def _by_period(binder: Binder, lines: list[Line]) -> dict[Period, list[Line]]:
    periods: dict[Period, list[Line]] = defaultdict(list)
    period = None
    for line in sorted(lines, key=lambda each: each.at):
        period = period if period and period.holds(line.at) else binder.period_at(line.at)
        periods[period].append(line)
    return periods


def _sheet(
    binder: Binder, period: Period, lines: list[Line], held: list[str], people: list[Person]
) -> Sheet:
    # The record has only today's staffing, which says nothing of an earlier period.
    current = period.holds(binder.now)
    return period_block(binder, period) | {
        "position": ", ".join(map(binder.title, held)),
        "agency": ", ".join(_each_once(person.agency for person in people)),
        "resources": _assigned_to(binder, held, people) if current else [],
        "rows": [[binder.stamp(x.at), x.text + late(binder, x)] for x in lines],
    }


def _assigned_to(binder: Binder, held: list[str], people: list[Person]) -> list[list[str]]:
    rows = [
        [seat.person.name, binder.title(seat.position), seat.person.agency or ""]
        for seat in binder.staff.seats
        if binder.chart.positions[seat.position].reports_to in held and seat.person not in people
    ]
    led = {person.team for person in people if person.leads_team}
    for each in binder.people:
        under = each.team in led or ("recon" in held and each.leads_team)
        if each.team and under and each not in people:
            rows.append([each.name, each.team.label, each.agency or ""])
    return rows
