"""The record as tables, for spreadsheets."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from bot.documents.actions import all_actions, state_of
from bot.documents.binder import Binder, CannotExport
from bot.documents.forms.checkins import assignment, hours, shifts_in_order
from bot.documents.sittings import attendance, coming_sittings, past_sittings
from bot.documents.wording import wording_of
from bot.ics.reports import Report
from bot.ics.tasks import Task

Cell = str | int | float | datetime | None
Row = list[Cell]


@dataclass(frozen=True)
class Table:
    name: str
    headings: list[str]
    rows: Callable[[Binder], Iterable[Row]]
    # The form that shows the same facts.
    form: str | None = None
    # The heading of the column that has the id of each row's item.
    ids: str = "ID"

    def marked(self, binder: Binder) -> "Table":
        """An exercise's has one more column, at the end, so that the others keep their places."""
        if (heading := binder.mark()) is None:
            return self

        def rows(binder: Binder) -> Iterator[Row]:
            for row in self.rows(binder):
                ref = row[self.headings.index(self.ids)] if self.ids in self.headings else None
                yield [*row, binder.mark(str(ref))]

        return replace(self, headings=[*self.headings, heading], rows=rows)


TABLES: dict[str, Table] = {}
_Rows = Callable[[Binder], Iterator[Row]]


def _table(
    name: str, headings: str, form: str | None = None, ids: str = "ID"
) -> Callable[[_Rows], _Rows]:
    def declare(rows: _Rows) -> _Rows:
        TABLES[name] = Table(name, headings.split(", "), rows, form, ids)
        return rows

    return declare


def table_named(typed: str | None) -> Table:
    for table in TABLES.values():
        if typed and typed.lower() in (table.name, table.form):
            return table
    why = f"There is no table “{typed}”." if typed else "Say which table."
    raise CannotExport(f"{why} There are: {', '.join(TABLES)}.")


@_table(
    "messages",
    "ID, Sent, From, From position, To, Priority, Subject, Message, Due, Status, Finished, Remark",
    "213",
)
def _messages(binder: Binder) -> Iterator[Row]:
    for each in binder.messages:
        words, position = wording_of(each), None if each.relayed_for else each.from_position
        yield [
            *(each.ref, each.created_at, each.sender, binder.title(position)),
            *(binder.chart.label(each.to), each.priority, words.text, words.body),
            each.due if each.wants_reply else None,
            *(state_of(each), each.finished_at, words.outcome),
        ]


@_table("replies", "Message, Time, By, Position, Reply", ids="Message")
def _replies(binder: Binder) -> Iterator[Row]:
    for message in binder.messages:
        for each in wording_of(message).answers:
            yield [message.ref, each.at, each.by, binder.title(each.position), each.text]


@_table("reports", "ID, Received, From, Place, Report, Status, Outcome")
def _reports(binder: Binder) -> Iterator[Row]:
    for each in binder.file.items(Report):
        words, sender = wording_of(each), each.relayed_for or each.author.name
        yield [
            *(each.ref, each.created_at, sender),
            *(words.place, words.text, state_of(each), words.outcome),
        ]


@_table(
    "tasks",
    "ID, Raised, By, Priority, Task, Report, Source, Team, Assigned, Due, Finished, Status, Result",
    "tracking",
)
def _tasks(binder: Binder) -> Iterator[Row]:
    for each in binder.file.items(Task):
        words = wording_of(each)
        yield [
            *(each.ref, each.created_at, each.author.name, each.priority or "Preplanned"),
            *(words.text, each.report.ref if each.report else None, words.source),
            *(each.team.name if each.team else None, each.assigned_at, each.due),
            *(each.finished_at, state_of(each), words.outcome),
        ]


@_table("actions", "ID, Item, For, Start, Status, Overdue, Target, Actual", "233")
def _actions(binder: Binder) -> Iterator[Row]:
    for each in all_actions(binder):
        yield [
            *(each.item.ref, each.words.text, each.holder, each.item.created_at),
            *(each.state, "yes" if each.overdue else "no", each.due, each.ended),
        ]


@_table("checkins", "Name, Agency, Skills, Assignment, In, Out, Hours", "211")
def _checkins(binder: Binder) -> Iterator[Row]:
    for person, shift in shifts_in_order(binder):
        yield [
            *(person.name, person.agency, ", ".join(person.skills), assignment(binder, person)),
            *(shift.start, shift.end, hours(shift)),
        ]


@_table("positions", "Position, Title, Name, As, Agency", "203")
def _positions(binder: Binder) -> Iterator[Row]:
    for seat in binder.staff.seats:
        code, person = seat.position, seat.person
        yield [code.upper(), binder.title(code), person.name, seat.capacity.value, person.agency]


@_table("meetings", "ID, Time, Meeting, Attendees, Place", "230")
def _meetings(binder: Binder) -> Iterator[Row]:
    coming = [] if binder.incident.closed_at else coming_sittings(binder, binder.now)
    for each in [*past_sittings(binder), *coming]:
        words = wording_of(each.meeting)
        yield [each.meeting.ref, each.at, words.text, attendance(binder, each.meeting), words.place]


@_table("journal", "Number, Time, Recorded, By, Position, Item, Entry, Hash", "214", ids="Item")
def _journal(binder: Binder) -> Iterator[Row]:
    for x in binder.journal:
        position = binder.title(x.position)
        yield [x.number, x.at, x.recorded_at, x.by, position, x.item, x.text, x.hash]
