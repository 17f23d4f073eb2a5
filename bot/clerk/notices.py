"""Everything that the bot says about an incident goes into the outbox through here."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Protocol

from bot.chat.events import User
from bot.chat.text import Text, to_json
from bot.clerk.channels import Channels
from bot.clerk.letters import Document, Letter, channel_row, loose_row
from bot.clerk.marking import Marker
from bot.ics.incident import Incident
from bot.ics.items import Item
from bot.ics.people import Person
from bot.ics.positions import Section
from storage.bookkeeping import Action, Alarm, Card, Channel, Outgoing, Rank
from storage.store import Store


class Subject(Protocol):
    """Whatever can have cards and timers."""

    @property
    def ref(self) -> str: ...


class Notices:
    def __init__(self, store: Store, incident: Incident) -> None:
        self._store, self._incident = store, incident
        self._file = store.file(incident)
        self.channels = Channels(store, incident)
        self.mark = Marker(incident, self._file)
        # An emergency raises it, to go ahead of priority 1 too.
        self.urgent_rank = Rank.URGENT
        # The cards that this transaction posts, by their ids. Nobody can have seen them yet.
        self._unsent: dict[int, Outgoing] = {}

    def post(
        self,
        section: Section,
        content: Text,
        event: str,
        *,
        alert: Iterable[Person] = (),
        thread: str | None = None,
        urgent: bool = False,
        platform: str | None = None,
    ) -> None:
        """In the thread of the subject `thread`, if that has a card in this section."""
        cards = {card.channel: card for card in self._file.cards(thread)} if thread else {}
        people, content = list(alert), self.mark(content, thread)
        for channel in self.channels.of(section, platform=platform):
            self._say(Action.POST, channel, cards.get(channel), content, event, people, urgent)

    def direct(
        self,
        person: Person,
        content: Text,
        event: str,
        *,
        or_in: Section | None = None,
        urgent: bool = False,
    ) -> None:
        """If it fails, they are mentioned in the section `or_in`."""
        assert person.platform
        content = self.mark(content)
        letter = Letter(content, event, tz=self._incident.tz, to=_user(person), or_in=or_in)
        rank = Rank.URGENT if urgent else Rank.ALERT
        self._store.outbox.put(loose_row(person.platform, letter, rank, self._incident.id))

    def upload(
        self, to: Section | Person, document: Document, caption: Text, event: str = "file"
    ) -> None:
        """A person's copy has the restricted words that they may read, and a section's has none."""
        letter = Letter(self.mark(caption), event, tz=self._incident.tz, document=document)
        if isinstance(to, Section):
            for channel in self.channels.of(to):
                self._store.outbox.put(channel_row(Action.POST, channel, letter, Rank.NOTICE))
        elif to.platform:
            letter = replace(letter, to=_user(to))
            self._store.outbox.put(loose_row(to.platform, letter, Rank.NOTICE, self._incident.id))

    def sections_with_card(self, subject: Subject) -> list[Section]:
        return list(dict.fromkeys(card.channel.section for card in self._file.cards(subject.ref)))

    def new_card(
        self,
        subject: Subject,
        channel: Channel,
        content: Text,
        event: str = "card",
        alert: Iterable[Person] = (),
        urgent: bool = False,
    ) -> None:
        """Or afresh, in a channel that has moved. The card of anything but an item is pinned."""
        card = self._file.put_card(channel, subject.ref, to_json(content))
        row = self._say(Action.CARD, channel, card, content, event, list(alert), urgent)
        self._unsent[card.id] = row
        if not isinstance(subject, Item):
            self._store.outbox.put(channel_row(Action.PIN, channel, Letter(), Rank.EDIT, card))

    def update_card(self, card: Card, content: Text) -> None:
        if card.shown == to_json(content):
            return
        card.shown = to_json(content)
        if row := self._unsent.get(card.id):
            self._store.outbox.rewrite(row, {**row.payload, "text": card.shown})
        else:
            letter = Letter(content, "card", tz=self._incident.tz)
            self._store.outbox.supersede(
                channel_row(Action.EDIT, card.channel, letter, Rank.EDIT, card)
            )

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

        `thread` applies only when it goes alone, and `advice` only when they all agree on it.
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

    def _say(
        self,
        action: Action,
        channel: Channel,
        card: Card | None,
        content: Text,
        event: str,
        alert: list[Person],
        urgent: bool,
    ) -> Outgoing:
        here = [person for person in dict.fromkeys(alert) if person.platform == channel.platform]
        rank = self.urgent_rank if urgent else Rank.ALERT if here else Rank.NOTICE
        # A mention does not reach someone who is not in the channel.
        for person in here:
            self.channels.invite_account(_user(person), channel, rank)
        letter = Letter(content, event, tuple(map(_user, here)), self._incident.tz)
        row = channel_row(action, channel, letter, rank, card)
        self._store.outbox.put(row)
        if row.lane and action is Action.POST:
            self._store.outbox.hurry_lane(row.lane, rank)
        return row


def _user(person: Person) -> User:
    assert person.user_id
    return User(person.user_id, person.name)
