"""What the board shows, in words. The page only lays it out."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

from bot.chat.text import printable
from bot.chat.times import show_length, show_time
from bot.documents.actions import Action, completed_actions, open_actions
from bot.documents.binder import Binder
from bot.documents.sittings import attendance, coming_sittings
from bot.documents.wording import wording_of
from bot.ics.checkins import Contact
from bot.ics.exercises import EXERCISE_MARK, REAL_MARK, is_exercise
from bot.ics.items import shorten
from bot.ics.messages import Message
from bot.ics.people import Team
from bot.ics.positions import COMMAND_AND_GENERAL_STAFF
from bot.ics.restricted import veiled
from bot.ics.staffing import Capacity, Seat
from bot.ics.tasks import Task, TaskStatus
from storage.kinds.exercises import real_events_of, real_items
from storage.standing import completed_at

_MOST_COMPLETED = 20


class Tone(StrEnum):
    LATE = "late"
    PENDING = "pending"
    COMPLETED = "completed"
    PLAIN = "plain"


# A row's "ref", "text", "state", "detail" and "tone".
Row = dict[str, str]


def _row(ref: str, text: str, state: str, *details: str | None, tone: Tone = Tone.PLAIN) -> Row:
    row = {"ref": ref, "text": text, "state": state, "detail": " · ".join(filter(None, details))}
    return {key: printable(shorten(veiled(each), 300)) for key, each in row.items()} | {
        "tone": tone
    }


@dataclass(frozen=True)
class View:
    content: dict[str, object]
    # When it will be wrong even if nothing is recorded: the next minute, or a due time before it.
    good_until: datetime


class Panels:
    def __init__(self, binder: Binder) -> None:
        self._binder, self._now = binder, binder.now
        # Held so that each author and member is found without a query of their own.
        self._people = binder.people
        self._real = real_items(binder.incident, binder.file)
        self._actions = open_actions(binder)
        self._contacts = binder.file.contacts()

    def view(self, lost_at: Mapping[str, datetime] = {}) -> View:
        binder, incident = self._binder, self._binder.incident
        closed, period = incident.closed_at, binder.period_at(self._now)
        due = {} if closed else {each: each.due for each in self._contacts if each.due}
        expected = [self._check_in(each, due[each]) for each in sorted(due, key=due.__getitem__)]
        in_time = [each for each in self._actions if not each.overdue]
        letters = [each for each in in_time if not isinstance(each.item, Task)]
        letters.sort(key=lambda each: each.due or self._now)
        panels = {
            # Somebody who has gone silent comes before any late paper.
            "overdue": [row for row in expected if row["tone"] is Tone.LATE]
            + [self._open(each) for each in self._actions if each.overdue],
            "pending": [self._open(each) for each in letters],
            "tasks": [self._open(x) for x in in_time if isinstance(x.item, Task)],
            "teams": [self._team(team) for team in binder.file.teams()],
            "checkins": [row for row in expected if row["tone"] is not Tone.LATE],
            "meetings": [] if closed else self._meetings(),
            "completed": [self._done(x) for x in completed_actions(binder, _MOST_COMPLETED)],
            "positions": self._positions(),
        }
        span = f"Period {self._when(period.start)} to {self._when(period.end)}"
        but = ", except what is marked REAL" if self._real else ""
        content: dict[str, object] = {
            "incident": printable(incident.name),
            "exercise": EXERCISE_MARK + but if is_exercise(incident) else "",
            "real": self._real_emergency(),
            "cut_off": self._cut_off(lost_at) if lost_at and not closed else "",
            "period": "CLOSED. This is how it stood at closing." if closed else span,
            "clock": show_time(self._now, None, incident.zone),
            "panels": panels,
        }
        next_minute = self._now.replace(second=0, microsecond=0) + timedelta(minutes=1)
        dues = [*due.values(), *(each.due for each in self._actions)]
        return View(content, min([next_minute, *(at for at in dues if at and at > self._now)]))

    def _cut_off(self, lost_at: Mapping[str, datetime]) -> str:
        ours = {channel.platform for channel in self._binder.file.channels()} & set(lost_at)
        lost = [f"{each.capitalize()} since {self._when(lost_at[each])}" for each in sorted(ours)]
        advice = "Commands and alerts may not be getting through."
        return f"icsbot is CUT OFF from {' and '.join(lost)}. {advice}" if lost else ""

    def _real_emergency(self) -> str:
        """The latest, until play goes on."""
        events = real_events_of(self._binder.incident, self._binder.file)
        if not events or events[-1].over_at or self._binder.incident.closed_at:
            return ""
        return printable(f"{REAL_MARK} · {events[-1].by}: {shorten(events[-1].text, 200)}")

    def _when(self, moment: datetime) -> str:
        return show_time(moment, self._now, self._binder.incident.zone)

    def _deadline(self, due: datetime | None) -> str | None:
        if due and due <= self._now:
            return f"{show_length(self._now - due)} late"
        return f"due {self._when(due)}" if due else None

    def _open(self, action: Action) -> Row:
        item, urgent = action.item, action.priority == 1
        tone = Tone.PLAIN if isinstance(item, Task) and not urgent else Tone.PENDING
        return _row(
            item.ref,
            ("REAL: " if item.ref in self._real else "") + action.words.headline,
            "Overdue" if action.overdue else action.state,
            self._deadline(action.due),
            f"priority {action.priority}" if action.priority in (1, 2) else None,
            action.holder,
            f"from {item.sender}" if isinstance(item, Message) and not item.restricted else None,
            tone=Tone.LATE if action.overdue else tone,
        )

    def _done(self, action: Action) -> Row:
        item, words = action.item, action.words
        details = (
            self._when(completed_at(item)),
            action.holder,
            None if item.restricted else words.result,
        )
        return _row(item.ref, words.headline, action.state, *details, tone=Tone.COMPLETED)

    def _heard(self, contact: Contact | None) -> list[str | None]:
        if contact is None or contact.heard_at is None:
            return []
        return [f"heard {self._when(contact.heard_at)}", contact.place]

    def _check_in(self, contact: Contact, due: datetime) -> Row:
        if contact.is_late(self._now):
            details = self._deadline(due), *self._heard(contact)
            return _row("", contact.label, "Missed check-in", *details, tone=Tone.LATE)
        return _row("", contact.label, f"Due {self._when(due)}")

    def _team(self, team: Team) -> Row:
        tasks = (each.item for each in self._actions if isinstance(each.item, Task))
        task = next((x for x in tasks if x.team is team and x.status is TaskStatus.ASSIGNED), None)
        members = sorted(
            (x for x in self._people if x.team is team), key=lambda x: not x.leads_team
        )
        contact = next((each for each in self._contacts if each.team is team), None)
        names = ", ".join(each.name for each in members)
        state = (
            f"On {task.ref}" if task else "Returning" if contact and contact.out_since else "Free"
        )
        return _row("", team.label, state, *self._heard(contact), names)

    def _meetings(self) -> list[Row]:
        rows = []
        for each in coming_sittings(self._binder, self._now):
            words, attending = wording_of(each.meeting), attendance(self._binder, each.meeting)
            rows.append(_row("", words.headline, self._when(each.at), words.place, attending))
        return rows

    def _positions(self) -> list[Row]:
        binder = self._binder
        names: dict[str, list[str]] = {code: [] for code in COMMAND_AND_GENERAL_STAFF}
        for seat in binder.staff.seats:
            names.setdefault(seat.position, []).append(_seated(seat))
        return [_row(code.upper(), ", ".join(each) or "vacant", "") for code, each in names.items()]


def _seated(seat: Seat) -> str:
    facts = {"deputy": seat.capacity is Capacity.DEPUTY, "signed out": seat.person.signed_out}
    notes = [note for note, holds in facts.items() if holds]
    return f"{seat.person.name} ({', '.join(notes)})" if notes else seat.person.name
