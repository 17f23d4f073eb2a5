"""When a person or a team must next be heard from."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from bot.ics.people import Person, Team
from bot.ics.places import looks_like_coordinates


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
    place_at: datetime | None = None
    # The last place given as coordinates, which a later "at the creek" does not take off the map.
    fix: str | None = None
    fix_at: datetime | None = None
    call_sign: str | None = None
    # A search team is out, and checks in, until it is back at base, even if its task has ended.
    out_since: datetime | None = None
    # The latest roll call that it was on.
    called_at: datetime | None = None
    answered_at: datetime | None = None
    # When word was asked for out of turn, until it comes.
    wanted_since: datetime | None = None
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
    def on_roll(self) -> bool:
        """Whether it has yet to answer a roll call."""
        return self.called_at is not None and self.answered_at is None

    @property
    def due(self) -> datetime | None:
        scheduled = self.counted_from + self.every if self.every and self.counted_from else None
        return min(filter(None, [scheduled, self.wanted_since]), default=None)

    def is_late(self, now: datetime) -> bool:
        return self.due is not None and self.due <= now

    def hear(self, now: datetime, words: str | None, place: str | None) -> None:
        self.heard_at = self.counted_from = now
        self.heard = words
        if place:
            self.place, self.place_at = place, now
        if place and looks_like_coordinates(place):
            self.fix, self.fix_at = place, now
        if self.wanted_since and self.wanted_since <= now:
            self.wanted_since = None
            self.answered_at = self.answered_at or now

    def call_roll(self, now: datetime) -> None:
        # A second roll must not start the clock of their silence again.
        self.wanted_since = self.wanted_since or now
        self.called_at, self.answered_at = now, None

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
