"""When a person or a team must next be heard from."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from bot.ics.people import Person, Team


@dataclass(eq=False, kw_only=True)
class Contact:
    """The last word from one team or one person, and their check-in schedule."""

    id: int = field(init=False)
    incident_id: int
    team: Team | None = None
    person: Person | None = None
    heard_at: datetime | None = None
    heard: str | None = None
    # Their last status check-in, which often says where they are, and the last place given.
    status: str | None = None
    place: str | None = None
    # What `every:` asked for. Only a supervisor's word can exceed the default for a working team.
    asked: timedelta | None = None
    asked_by_supervisor: bool = False
    # The schedule in force.
    every: timedelta | None = None
    counted_from: datetime | None = None
    # The ids of those alerted to the present silence, to be told when it ends.
    alerted: list[int] = field(default_factory=list)

    @property
    def ref(self) -> str:
        return f"contact:{self.id}"

    @property
    def party(self) -> Team | Person:
        party = self.team or self.person
        assert party
        return party

    @property
    def label(self) -> str:
        party = self.party
        return party.label if isinstance(party, Team) else party.name

    @property
    def due(self) -> datetime | None:
        return self.counted_from + self.every if self.every and self.counted_from else None

    def is_late(self, now: datetime) -> bool:
        return self.due is not None and self.due <= now

    def hear(self, now: datetime, words: str | None, place: str | None) -> None:
        self.heard_at = self.counted_from = now
        self.heard = words
        self.place = place or self.place

    def ask(self, every: timedelta | None, *, by_supervisor: bool) -> None:
        self.asked, self.asked_by_supervisor = every, by_supervisor

    def settle(self, now: datetime, default: timedelta | None) -> None:
        """Put the right schedule in force. `default` is None for whoever has no task."""
        every = self.asked
        if default and not self.asked_by_supervisor:
            every = min(every or default, default)
        if every and not (self.every and self.counted_from):
            self.counted_from = now
        elif every and self.counted_from and not self.is_late(now):
            # A shorter interval may fall due at once, but nobody is late before being asked.
            self.counted_from = max(self.counted_from, now - every)
        self.every = every

    def would_relax(self, every: timedelta | None) -> bool:
        return self.every is not None and (every is None or every > self.every)
