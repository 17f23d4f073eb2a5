"""Job action sheets: sent to whoever takes a position, ticked by them, seen by those above."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import Annotated, Any

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue, Refusal
from bot.chat.text import Text, bold, hint, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.holders import in_hand
from bot.commands.phrases import listing
from bot.commands.references import APosition
from bot.ics import logged
from bot.ics.checklists import Checklist
from bot.ics.people import Person
from bot.ics.positions import Position

_COMMAND = re.compile(r"(?<=[( ])/(?:ics )?([a-z0-9][^,)]*)(?=[,)])")


def _read_numbers(typed: str, context: Any) -> list[int]:
    numbers: list[int] = []
    for each in re.findall(r"[^\s,]+", typed) or [typed]:
        found = re.fullmatch(r"([0-9]{1,3})(?:-([0-9]{1,3}))?", each)
        if not found or int(found[2] or found[1]) < int(found[1]):
            raise BadValue(f"“{each}” is not a number on the list, such as 2 or 1-3.")
        numbers += range(int(found[1]), int(found[2] or found[1]) + 1)
    return list(dict.fromkeys(numbers))


Numbers = Annotated[
    list[int], Kind("N", _read_numbers, take=lambda words, _: len(words), shape="N…", is_list=True)
]


def chosen(steps: Sequence[str], numbers: list[int]) -> list[str]:
    if beyond := [each for each in numbers if not 1 <= each <= len(steps)]:
        raise Refusal(f"There is no step {beyond[0]}: the list has {len(steps)}.")
    return [steps[each - 1] for each in numbers]


def step_line(clerk: Clerk, number: int, step: str, ticks: Checklist | None) -> Text:
    at = ticks.done_at(step) if ticks else None
    # A command in a step is spelt as each platform spells it.
    words = (hint(x) if n % 2 else x for n, x in enumerate(_COMMAND.split(step)))
    return text(f"{'☑' if at else '☐'} {number}. ", *words, f" · {clerk.when(at)}" if at else None)


def _ticks(clerk: Clerk, position: Position, person: Person) -> Checklist | None:
    return clerk.file.one(Checklist, position=position.code, person_id=person.id)


def _new_ticks(clerk: Clerk, position: Position, person: Person) -> Checklist:
    ticks = Checklist(incident_id=clerk.incident.id, position=position.code, person=person)
    return clerk.store.add(ticks)


def progress(clerk: Clerk, position: Position, person: Person) -> str:
    ticks = _ticks(clerk, position, person)
    done = sum(step in ticks.done for _, step in position.steps) if ticks else 0
    return f"{done} of {len(position.steps)} done"


def _sheet(clerk: Clerk, position: Position, person: Person | None) -> Text:
    ticks = _ticks(clerk, position, person) if person else None
    above = position.reports_to
    rows = enumerate(position.steps, start=1)
    whose = f" · {person.name}, {progress(clerk, position, person)}" if person else ""
    return lines(
        text(bold(f"{position.title} · {clerk.incident.name}"), whose),
        position.purpose,
        f"Reports to: {in_hand(clerk, above).label if above else 'the responsible agency'}",
        *(
            lines(bold(phase.capitalize()), *(step_line(clerk, n, x, ticks) for n, (_, x) in steps))
            for phase, steps in groupby(rows, key=lambda row: row[1][0])
        ),
    )


def _ticking(clerk: Clerk, position: Position, person: Person) -> Text:
    which = f" position:{position.code}" if clerk.staff.positions_of(person)[1:] else ""
    return text("Tick one off: ", hint(f"checklist done N{which}"))


def send_sheet(clerk: Clerk, position: Position, person: Person, news: Text = ()) -> bool:
    """Once: someone who comes back for another shift has it already. Returns whether it went."""
    if not person.has_chat or _ticks(clerk, position, person):
        return False
    _new_ticks(clerk, position, person)
    sheet = lines(news, _sheet(clerk, position, person), _ticking(clerk, position, person))
    clerk.tell.direct(person, sheet, "job-sheet", or_in=position.section)
    return True


def _own(clerk: Clerk, position: Position | None) -> Position:
    held = clerk.staff.positions_of(clerk.actor)
    if position and position not in held:
        raise Refusal(f"You are not the {position.title}. Each ticks their own sheet.")
    if not held:
        raise Refusal(text("You hold no position. To read a sheet: ", hint("checklist POSITION")))
    return position or clerk.chart.positions[clerk.actor_position or held[0].code]


@command("checklist show", "checklist", "checklist ops chief", also=["checklist"])
def show(clerk: Clerk, position: APosition | None = None) -> Text:
    """Show a position's job action sheet, by default your own. Its holder and those above see what
    is ticked off, and your own ends with how far those under you have got."""
    staff, me = clerk.staff, clerk.actor
    position = position or _own(clerk, None)
    holders = staff.seated(position.code)
    if me not in holders:
        may_see = holders and staff.has_rights(me, position.code)
        return lines(*(_sheet(clerk, position, x) for x in (holders if may_see else [None])))
    under = [
        f"{each.title}, {seat.person.name}: {progress(clerk, each, seat.person)}"
        for seat in staff.seats
        for each in [clerk.chart.positions[seat.position]]
        if each.reports_to and staff.cover(each.reports_to).position == position
    ]
    return lines(
        _sheet(clerk, position, me), _ticking(clerk, position, me), listing("Yours", under)
    )


@command("checklist done", "checklist done 2", "checklist done 1-3 5", who="The position's holder")
def done(clerk: Clerk, n: Numbers, *, position: APosition | None = None) -> Text:
    """Tick steps off your job action sheet. position: says which, if you hold several."""
    position = _own(clerk, position)
    ticks = _ticks(clerk, position, clerk.actor) or _new_ticks(clerk, position, clerk.actor)
    steps = [step for _, step in position.steps]
    for step in chosen(steps, n):
        if step not in ticks.done:
            ticks.tick(step, clerk.now)
            clerk.log(logged.STEP_TICKED(title=position.title, step=step))
    left = (step_line(clerk, x, y, ticks) for x, y in enumerate(steps, 1) if y not in ticks.done)
    coming = next(left, None)
    state = f"{position.title}: {progress(clerk, position, clerk.actor)}."
    return lines(state, coming and text("Next: ", coming))


@command("checklist undo", "checklist undo 2", who="The position's holder")
def undo(clerk: Clerk, n: Numbers, *, position: APosition | None = None) -> Text:
    """Take ticks back."""
    position = _own(clerk, position)
    ticks = _ticks(clerk, position, clerk.actor)
    for step in chosen([step for _, step in position.steps], n):
        if ticks and step in ticks.done:
            ticks.untick(step)
            clerk.log(f"Checklist of the {position.title}, not done after all: {step}")
    return text(f"{position.title}: {progress(clerk, position, clerk.actor)}.")
