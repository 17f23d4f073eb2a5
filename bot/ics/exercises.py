"""An exercise: its clock, its injects, and anything real that happens during it."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import StrEnum
from zoneinfo import ZoneInfo

from bot.ics import wallclock
from bot.ics.incident import Incident

# The features that an incident takes up.
EXERCISE, REAL = "exercise", "real"
EXERCISE_MARK, REAL_MARK = "EXERCISE", "REAL, NOT AN EXERCISE"

# How late and how early a start may be, and still keep a list's times of day.
_LATE, _EARLY = timedelta(minutes=15), timedelta(hours=12)


def is_exercise(incident: Incident) -> bool:
    return EXERCISE in incident.uses


def exercise_except(real: list[str]) -> str:
    """The mark of something that tells of several items, of which these are real."""
    return f"{EXERCISE_MARK}, except {', '.join(real)}: REAL" if real else EXERCISE_MARK


def marked_name(incident: Incident) -> str:
    return f"{EXERCISE_MARK} · {incident.name}" if is_exercise(incident) else incident.name


class Phase(StrEnum):
    READY = "ready"
    RUNNING = "running"
    PAUSED = "paused"
    ENDED = "ended"


class InjectStatus(StrEnum):
    WAITING = "waiting"
    SENT = "sent"
    SKIPPED = "skipped"


@dataclass(eq=False, kw_only=True)
class Inject:
    id: int = field(init=False)
    incident_id: int
    number: int
    # On the exercise's clock. While `by_clock`, it counts from midnight of the list's first day.
    after: timedelta
    by_clock: bool = False
    sender: str
    # None for a report.
    to: str | None
    subject: str | None = None
    text: str
    expected: str | None = None
    priority: int = 3
    place: str | None = None
    status: InjectStatus = InjectStatus.WAITING
    sent_at: datetime | None = None
    # The report or message that it became.
    item: str | None = None


@dataclass(eq=False, kw_only=True)
class Exercise:
    id: int = field(init=False)
    incident_id: int
    phase: Phase = Phase.READY
    # The ids of those who may see what is to come.
    controllers: list[int] = field(default_factory=list)
    # Whoever last started it stands in for the injects' senders, and so hears the replies.
    voice_id: int | None = None
    # Its clock read `elapsed` at `since`, and has run from then if `since` is set.
    elapsed: timedelta = timedelta()
    since: datetime | None = None
    # As YYYY-MM-DD, if the list has dates.
    first_day: str | None = None

    @property
    def ref(self) -> str:
        return "exercise"

    def reading(self, now: datetime) -> timedelta:
        return self.elapsed + (max(now - self.since, timedelta()) if self.since else timedelta())

    def due(self, inject: Inject) -> datetime | None:
        return self.since and self.since + max(inject.after - self.elapsed, timedelta())

    def run(self, now: datetime, from_: timedelta | None = None) -> None:
        self.elapsed = max(self.reading(now), from_ or timedelta())
        self.phase, self.since = Phase.RUNNING, now

    def stop(self, now: datetime, phase: Phase) -> None:
        self.elapsed, self.since, self.phase = self.reading(now), None, phase

    def set_clock_times(self, injects: list[Inject], now: datetime, zone: ZoneInfo) -> bool:
        """Puts times of day on its own clock. False if they had to slide, to begin now."""
        timed = [each for each in injects if each.by_clock]
        if not timed:
            return True
        first, today = min(each.after for each in timed), now.astimezone(zone).date()
        days = [self.first_day or str(today + timedelta(n)) for n in (-1, 0, 1)]
        for midnight in map(datetime.fromisoformat, days):
            lead = wallclock.instant(midnight + first, zone) - now
            if lead >= -_LATE and (self.first_day or lead <= _EARLY):
                waits = [wallclock.instant(midnight + x.after, zone) - now for x in timed]
                kept = True
                break
        else:
            waits, kept = [each.after - first for each in timed], False
        for each, wait in zip(timed, waits, strict=True):
            each.after, each.by_clock = self.reading(now) + wait, False
        return kept


@dataclass(eq=False, kw_only=True)
class RealEvent:
    """Something that was sent with `real:yes`."""

    id: int = field(init=False)
    incident_id: int
    item: str | None
    text: str
    by: str
    at: datetime
    # When play was taken up again.
    over_at: datetime | None = None


def in_order(injects: list[Inject]) -> list[Inject]:
    return sorted(injects, key=lambda each: (each.by_clock, each.after, each.number))


def is_revealed(incident: Incident, exercise: Exercise) -> bool:
    """Once play is over, the expected actions are for everyone to learn from."""
    return exercise.phase is Phase.ENDED or incident.closed_at is not None


def show_offset(after: timedelta) -> str:
    minutes = max(round(after.total_seconds()), 0) // 60
    return f"+{minutes // 60}:{minutes % 60:02}"
