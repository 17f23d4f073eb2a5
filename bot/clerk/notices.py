"""Everything that the bot says about an incident goes into the outbox through here."""

from collections.abc import Iterable
from functools import cached_property
from typing import Protocol

from bot.chat.events import Address, User
from bot.chat.text import Text, to_json
from bot.clerk.letters import Letter
from bot.ics.incident import Incident, Layout
from bot.ics.people import Person
from bot.ics.positions import Section
from storage.bookkeeping import Action, Alarm, Card, Channel, Outgoing, Rank
from storage.store import Store


class Subject(Protocol):
    """Whatever can have cards and timers."""

    @property
    def ref(self) -> str: ...


def loose_row(platform: str, letter: Letter, rank: int, incident_id: int | None) -> Outgoing:
    """A post to a person, or to wherever somebody typed."""
    to = letter.to
    assert to is not None
    place = f"user:{to.id}" if isinstance(to, User) else f"address:{to.channel}"
    return Outgoing(
        incident_id=incident_id,
        platform=platform,
        action=Action.POST,
        rank=rank,
        place=place,
        lane=f"{platform}:{place}:{rank}",
        payload=letter.to_json(),
    )


class Notices:
    def __init__(self, store: Store, incident: Incident) -> None:
        self._store, self._incident = store, incident
        self._file = store.file(incident)

    @cached_property
    def _channels(self) -> list[Channel]:
        return self._file.channels()

    def open_channels(self, platform: str, origin: Address, notes: dict[Section, Text]) -> None:
        """Each section's channel or thread, with its note; and then a list of them."""
        threaded = self._incident.layout is Layout.THREADS
        # One lane, so that the sections appear in order and the list comes last.
        lane = f"opening:{self._incident.id}:{platform}"
        for section, note in notes.items():
            channel = Channel(
                incident_id=self._incident.id,
                section=section,
                platform=platform,
                origin=origin.channel,
                threaded=threaded,
            )
            self._channels.append(self._store.add(channel))
            letter = Letter(note, "welcome", tz=self._incident.tz)
            self._queue(Action.OPEN_CHANNEL, channel, letter, Rank.ALERT).lane = lane
        letter = Letter(event="channels", tz=self._incident.tz, to=origin)
        listing = loose_row(platform, letter, Rank.ALERT, self._incident.id)
        listing.action, listing.lane = Action.LIST_CHANNELS, lane
        self._store.outbox.put(listing)

    def invite(self, person: Person, *sections: Section, again: bool = False) -> None:
        for channel in self._channels_of(*sections):
            self._invite(person, channel, again=again)

    def post(
        self,
        section: Section,
        content: Text,
        event: str,
        *,
        alert: Iterable[Person] = (),
        thread: str | None = None,
        urgent: bool = False,
    ) -> None:
        """In the thread of the subject `thread`, if that has a card in this section."""
        cards = {card.channel: card for card in self._file.cards(thread)} if thread else {}
        people = list(alert)
        for channel in self._channels_of(section):
            self._say(Action.POST, channel, cards.get(channel), content, event, people, urgent)

    def direct(self, person: Person, content: Text, event: str, *, urgent: bool = False) -> None:
        assert person.platform
        letter = Letter(content, event, tz=self._incident.tz, to=_user(person))
        rank = Rank.URGENT if urgent else Rank.ALERT
        self._store.outbox.put(loose_row(person.platform, letter, rank, self._incident.id))

    def sections_with_card(self, subject: Subject) -> list[Section]:
        return list(dict.fromkeys(card.channel.section for card in self._file.cards(subject.ref)))

    def new_card(
        self,
        subject: Subject,
        section: Section,
        content: Text,
        event: str,
        alert: list[Person],
        urgent: bool,
    ) -> None:
        for channel in self._channels_of(section):
            card = Card(
                incident_id=self._incident.id,
                subject=subject.ref,
                channel=channel,
                shown=to_json(content),
            )
            self._say(Action.CARD, channel, self._store.add(card), content, event, alert, urgent)

    def update_card(self, card: Card, content: Text) -> None:
        """Edits that are still waiting give way to this one."""
        if card.shown == to_json(content):
            return
        card.shown = to_json(content)
        lane = f"card:{card.id}"
        self._store.outbox.drop_edits(lane)
        letter = Letter(content, "card", tz=self._incident.tz)
        self._queue(Action.EDIT, card.channel, letter, Rank.EDIT, card)

    def alarm(
        self,
        section: Section,
        line: Text,
        event: str,
        *,
        heading: str,
        alert: Iterable[Person],
        advice: Text = (),
        thread: str | None = None,
        direct: bool = False,
        urgent: bool = False,
    ) -> None:
        """A post that may share one message, under `heading`, with others of the same event.

        `advice` and `thread` apply only when it goes alone.
        """
        self._store.add(
            Alarm(
                incident_id=self._incident.id,
                event=event,
                heading=heading,
                line=to_json(line),
                advice=to_json(advice),
                people=[person.id for person in alert],
                section=section,
                thread=thread,
                direct=direct,
                urgent=urgent,
            )
        )

    def _channels_of(self, *sections: Section) -> list[Channel]:
        return [channel for channel in self._channels if channel.section in sections]

    def _say(
        self,
        action: Action,
        channel: Channel,
        card: Card | None,
        content: Text,
        event: str,
        alert: list[Person],
        urgent: bool,
    ) -> None:
        here = [person for person in dict.fromkeys(alert) if person.platform == channel.platform]
        rank = Rank.URGENT if urgent else Rank.ALERT if here else Rank.NOTICE
        # A mention does not reach someone who is not in the channel.
        for person in here:
            self._invite(person, channel, rank)
        letter = Letter(content, event, tuple(map(_user, here)), self._incident.tz)
        row = self._queue(action, channel, letter, rank, card)
        if row.lane and action is Action.POST:
            self._store.outbox.hurry_lane(row.lane, rank)

    def _invite(
        self, person: Person, channel: Channel, rank: int = Rank.ALERT, *, again: bool = False
    ) -> None:
        if person.platform != channel.platform:
            return
        user = _user(person)
        if self._store.outbox.first_invitation(channel, user.id) or again:
            self._queue(Action.INVITE, channel, Letter(to=user), rank)

    def _queue(
        self, action: Action, channel: Channel, letter: Letter, rank: int, card: Card | None = None
    ) -> Outgoing:
        row = Outgoing(
            incident_id=self._incident.id,
            platform=channel.platform,
            action=action,
            rank=rank,
            place=f"channel:{channel.id}",
            lane=f"card:{card.id}" if card else None,
            channel=channel,
            card=card,
            payload=letter.to_json(),
        )
        self._store.outbox.put(row)
        return row


def _user(person: Person) -> User:
    assert person.user_id
    return User(person.user_id, person.name)
