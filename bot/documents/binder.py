"""The record of one incident, open for reading at one moment."""

from collections import defaultdict
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from bot.chat.ids import read_id
from bot.chat.times import show_time
from bot.clerk.policy import Policy
from bot.clerk.safe import Safe
from bot.documents.contact_details import without_contacts
from bot.documents.journal import Line, line_of
from bot.ics.exercises import EXERCISE_MARK, REAL_MARK, is_exercise
from bot.ics.incident import Incident
from bot.ics.items import Holder, Item
from bot.ics.journal import Entry
from bot.ics.messages import Message
from bot.ics.people import Person, Team
from bot.ics.restricted import Secret, veiled
from bot.ics.staffing import Staff
from storage.kinds.exercises import real_items
from storage.kinds.strikes import struck_entries
from storage.standing import Standing
from storage.store import Store

AnItem = TypeVar("AnItem", bound=Item)

_FORESIGHT = timedelta(days=366)


class CannotExport(Exception):
    """The message names the cause."""


class Period(NamedTuple):
    start: datetime
    end: datetime

    def holds(self, moment: datetime) -> bool:
        return self.start <= moment < self.end


class Binder:
    def __init__(self, store: Store, policy: Policy, incident: Incident, now: datetime) -> None:
        self.store, self.incident, self.playbook = store, incident, policy.playbook
        self.chart, self.timing = policy.chart.with_units(incident.units), policy.timing
        self.file, self.standing = store.file(incident), Standing(store, incident)
        latest = self.standing.latest_entry()
        self.journal_length = latest.number if latest else 0
        # A closed incident stands as it was at closing, and a drill may be set in the future.
        self.now = incident.closed_at or max(now, latest.at if latest else now)
        self._histories: dict[str | None, list[Line]] | None = None
        # Restricted words stay sealed until the binder is opened to somebody.
        self._safe, self._is_open = Safe(self.file, lambda: self.staff), False
        self._reader: Person | None = None
        # For the public, contact details are withheld too.
        self.public = False

    def open_to(self, reader: Person | None) -> None:
        """None is whoever has the database, and so can read it all."""
        self._is_open, self._reader = True, reader

    def is_only_for(self, people: list[Person]) -> bool:
        """Whether it goes to one of them alone, or to whoever has the database."""
        return self._is_open and not self.public and self._reader in (None, *people)

    def read(self, words: str) -> str:
        """As this binder's reader may see them. Every writer of a file passes its text by here."""
        if self.public:
            return without_contacts(veiled(words))
        return self._safe.read(words, self._reader) if self._is_open else veiled(words)

    def secrets(self) -> list[Secret]:
        """Those that its reader may see."""
        return [each for each in self.file.all(Secret) if self.read(each.seal) == each.words]

    def read_all(self, value: Any) -> Any:
        """Each string in it, however deep."""
        if isinstance(value, dict):
            return {key: self.read_all(each) for key, each in value.items()}
        if isinstance(value, list | tuple):
            return [self.read_all(each) for each in value]
        return self.read(value) if isinstance(value, str) else value

    def mark(self, ref: str | None = None) -> str | None:
        """For every file of an exercise: that it is one, or that the item `ref` is real."""
        if not is_exercise(self.incident):
            return None
        return REAL_MARK if ref in self._real_items else EXERCISE_MARK

    @cached_property
    def _real_items(self) -> set[str]:
        return real_items(self.incident, self.file)

    @cached_property
    def staff(self) -> Staff:
        return Staff(self.chart, self.file.seats())

    @cached_property
    def people(self) -> list[Person]:
        return self.file.people()

    @cached_property
    def messages(self) -> list[Message]:
        return self.standing.messages()

    @cached_property
    def journal(self) -> list[Line]:
        lines = [self._line(entry) for entry in self.file.journal()]
        self._histories = defaultdict(list)
        for line in lines:
            self._histories[line.item].append(line)
        return lines

    @cached_property
    def struck(self) -> dict[int, int]:
        return struck_entries(self.file)

    def _line(self, entry: Entry) -> Line:
        return line_of(entry, self.struck.get(entry.number))

    def lines_by(self, person: Person) -> list[Line]:
        return [self._line(entry) for entry in self.file.entries_by(person)]

    def history(self, item: Item) -> list[Line]:
        """One form need not read the whole journal, and thousands need not query it each."""
        if self._histories is not None:
            return self._histories[item.ref]
        return [self._line(entry) for entry in self.file.entries_on(item)]

    def item(self, kind: type[AnItem], typed: str | None) -> AnItem:
        found = read_id(typed or "")
        if typed is None:
            raise CannotExport(f"Say which {kind.NOUN}, such as {kind.PREFIX}-1.")
        if found is None or found.prefix not in ("", kind.PREFIX):
            raise CannotExport(
                f"“{typed}” is not the id of a {kind.NOUN}, such as {kind.PREFIX}-1."
            )
        if item := self.file.item(kind, found.number):
            return item
        newest = self.file.next_number(kind) - 1
        known = f"The newest is {kind.PREFIX}-{newest}." if newest else f"It has no {kind.NOUN}."
        raise CannotExport(f"{self.incident.name} has no {kind.PREFIX}-{found.number}. {known}")

    def period_at(self, moment: datetime) -> Period:
        return Period(*self.incident.period_at(moment))

    def period_named(self, typed: str) -> Period:
        """The one that holds a time, which is in the incident's zone unless it has an offset."""
        if typed.lower() == "now":
            return self.period_at(self.now)
        try:
            # A date alone would be read as midnight, which is in the night before.
            date, _, clock = typed.upper().replace(" ", "T").partition("T")
            moment = datetime.fromisoformat(f"{date}T{clock}")
            period = self.period_at(moment.replace(tzinfo=moment.tzinfo or self.incident.zone))
        except (ValueError, OverflowError):
            example = f"{self.date(self.now)}T{self.incident.period_start:%H:%M}"
            raise CannotExport(f"“{typed}” is not a date and time, such as {example}.") from None
        if period.end <= (opened := self.incident.opened_at):
            raise CannotExport(f"{self.incident.name} was not opened until {self.stamp(opened)}.")
        if period.start > (self.incident.closed_at or self.now + _FORESIGHT):
            state = (
                "was closed at"
                if self.incident.closed_at
                else "is planned no more than a year past"
            )
            raise CannotExport(f"{self.incident.name} {state} {self.stamp(self.now)}.")
        return period

    def date(self, moment: datetime) -> str:
        return moment.astimezone(self.incident.zone).date().isoformat()

    def clock(self, moment: datetime) -> str:
        return show_time(moment, moment, self.incident.zone)

    def stamp(self, moment: datetime | None) -> str:
        """Paperwork is read years later, so every time has its whole date."""
        return f"{self.date(moment)} {self.clock(moment)}" if moment else ""

    def title(self, position: str | None) -> str:
        known = self.chart.positions.get(position or "")
        return known.title if known else position or ""

    def signed(self, name: str, position: str | None) -> str:
        return f"{name}, {self.title(position)}" if position else name

    def holder(self, holder: Holder) -> str:
        """A desk is named with whoever now answers for it."""
        if isinstance(holder, str):
            people = ", ".join(person.name for person in self.staff.cover(holder).people)
            return f"{self.chart.label(holder)} ({people})"
        return holder.label if isinstance(holder, Team) else holder.name
