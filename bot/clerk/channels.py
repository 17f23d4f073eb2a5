"""An incident's section channels: making them, and who is let in with what standing."""

from functools import cached_property

from bot.chat.events import Address, Standing, User
from bot.chat.text import Text
from bot.clerk.letters import Letter, channel_row, loose_row
from bot.ics.incident import Incident
from bot.ics.people import Person
from bot.ics.positions import CHIEFS, Section
from bot.ics.staffing import Staff
from storage.bookkeeping import Action, Channel, Rank
from storage.store import Store


class Channels:
    def __init__(self, store: Store, incident: Incident) -> None:
        self._store, self._incident = store, incident

    @cached_property
    def _all(self) -> list[Channel]:
        return self._store.file(self._incident).channels()

    def of(self, *sections: Section, platform: str | None = None) -> list[Channel]:
        """A section has one on each platform that the incident is on."""
        return [x for x in self._all if x.section in sections and platform in (None, x.platform)]

    def open(
        self, platform: str, origin: Address, notes: dict[Section, Text], *, threaded: bool
    ) -> list[Channel]:
        """Each section's channel or thread, with its note; and then a list of them."""
        for section, note in notes.items():
            channel = Channel(
                incident_id=self._incident.id,
                section=section,
                platform=platform,
                origin=origin.channel,
                threaded=threaded,
            )
            self._all.append(self._store.add(channel))
            self._greet(channel, note)
        letter = Letter(event="channels", tz=self._incident.tz, to=origin)
        listing = loose_row(platform, letter, Rank.ALERT, self._incident.id)
        listing.action, listing.lane = Action.LIST_CHANNELS, self._opening_lane(platform)
        self._store.outbox.put(listing)
        return self.of(*notes, platform=platform)

    def move(self, channel: Channel, address: str, note: Text) -> None:
        """Nothing that was posted in the old one is in the new, and nobody has been invited."""
        channel.ready, channel.thread = False, None
        if channel.threaded:
            channel.origin = address
        channel.address = None if channel.threaded else address
        self._store.outbox.start_afresh(channel)
        self._greet(channel, note)

    def _greet(self, channel: Channel, note: Text) -> None:
        letter = Letter(note, "welcome", tz=self._incident.tz)
        row = channel_row(Action.OPEN_CHANNEL, channel, letter, Rank.ALERT)
        row.lane = self._opening_lane(channel.platform)
        self._store.outbox.put(row)

    def _opening_lane(self, platform: str) -> str:
        """So that the sections appear in order, and their list last."""
        return f"opening:{self._incident.id}:{platform}"

    def invite(
        self, person: Person, *sections: Section, rank: int = Rank.ALERT, again: bool = False
    ) -> None:
        for account in person.accounts:
            for channel in self.of(*sections, platform=account.platform):
                self.invite_account(User(account.user_id, person.name), channel, rank, again=again)

    def invite_account(
        self, user: User, channel: Channel, rank: int, *, again: bool = False
    ) -> None:
        if self._store.outbox.first_invitation(channel, user.id) or again:
            self._store.outbox.put(channel_row(Action.INVITE, channel, Letter(to=user), rank))

    def set_standing(self, staff: Staff, *sections: Section) -> None:
        for channel in self.of(*sections):
            standing: dict[str, Standing] = {}
            for seat in staff.seats:
                level = _standing(staff, seat.position, channel.section)
                for account in seat.person.accounts:
                    if level and account.platform == channel.platform:
                        standing[account.user_id] = max(level, standing.get(account.user_id, level))
            row = channel_row(Action.STANDING, channel, Letter(standing=standing), Rank.EDIT)
            row.lane = f"standing:{channel.id}"
            self._store.outbox.supersede(row)


def _standing(staff: Staff, position: str, section: Section) -> Standing | None:
    if position == "ic":
        return Standing.COMMANDER
    if position == CHIEFS[section]:
        return Standing.CHIEF
    return Standing.STAFF if staff.chart.positions[position].section is section else None
