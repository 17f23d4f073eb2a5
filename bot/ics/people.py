"""The people and teams of an incident."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from bot.ics.positions import Section


@dataclass(eq=False, kw_only=True)
class Team:
    id: int = field(init=False)
    incident_id: int
    name: str
    dissolved_at: datetime | None = None

    @property
    def label(self) -> str:
        return self.name if self.name.casefold().startswith("team") else f"Team {self.name}"


@dataclass(eq=False, kw_only=True)
class Shift:
    """One line of the ICS 211: from signing in to signing out."""

    id: int = field(init=False)
    start: datetime
    end: datetime | None = None


@dataclass(eq=False, kw_only=True)
class Account:
    id: int = field(init=False)
    incident_id: int
    platform: str
    user_id: str


@dataclass(eq=False, kw_only=True)
class Person:
    """Someone on one incident. Those without chat have no account."""

    id: int = field(init=False)
    incident_id: int
    name: str
    accounts: list[Account] = field(default_factory=list)
    # The account that they last used, which is where they are alerted.
    platform: str | None = None
    user_id: str | None = None
    agency: str | None = None
    skills: list[str] = field(default_factory=list)
    team: Team | None = None
    leads_team: bool = False
    # Where they last checked in. Its chief supervises them if they have no position or team.
    section: Section = Section.OPERATIONS
    # Not the opposite of `on_duty`: someone who never signed in is neither, and still gets alerts.
    signed_out: bool = False
    shifts: list[Shift] = field(default_factory=list)
    # Set once they have turned out to be another record's person. The journal still names this one.
    merged_into: int | None = None

    @property
    def has_chat(self) -> bool:
        return self.user_id is not None

    @property
    def on_duty(self) -> bool:
        return bool(self.shifts) and self.shifts[-1].end is None

    def sign_in(self, now: datetime) -> None:
        self.signed_out = False
        self.shifts.append(Shift(start=now))

    def sign_out(self, now: datetime) -> None:
        self.signed_out = True
        if self.on_duty:
            self.shifts[-1].end = max(now, self.shifts[-1].start)

    def absorb(self, other: "Person") -> None:
        """The two are one person. Time on duty under both names counts once."""
        self.accounts.extend(list(other.accounts))
        self.agency, self.skills = self.agency or other.agency, self.skills or other.skills
        if self.team is None:
            self.team, self.leads_team = other.team, other.leads_team
        shifts: list[Shift] = []
        for each in sorted([*self.shifts, *other.shifts], key=lambda shift: shift.start):
            last = shifts[-1] if shifts else None
            if last is None or (last.end and last.end < each.start):
                shifts.append(Shift(start=each.start, end=each.end))
            else:
                last.end = last.end and each.end and max(last.end, each.end)
        self.shifts, other.shifts, other.accounts = shifts, [], []
        self.signed_out = self.signed_out and not self.on_duty
        other.merged_into, other.team, other.platform, other.user_id = self.id, None, None, None

    def time_on_duty(self, now: datetime) -> timedelta:
        spans = (max((shift.end or now) - shift.start, timedelta()) for shift in self.shifts)
        return sum(spans, timedelta())
