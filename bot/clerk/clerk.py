"""The clerk of one incident, for the length of one command or timer."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from bot.chat.events import Event, User
from bot.chat.refusal import Refusal
from bot.chat.text import Text
from bot.chat.times import show_time
from bot.clerk.letters import Document, Letter, loose_row
from bot.clerk.notices import Notices, Subject
from bot.clerk.policy import Policy
from bot.clerk.safe import Safe
from bot.ics.incident import Incident
from bot.ics.items import Item
from bot.ics.journal import Entry
from bot.ics.people import Account, Person
from bot.ics.positions import Section
from bot.ics.restricted import Secret
from bot.ics.staffing import Staff
from storage.bookkeeping import Rank
from storage.store import Store

_BOT = "icsbot"
# The feature that an incident takes up when people are listed before they come.
ROSTER = "roster"


@dataclass(frozen=True)
class Caller:
    event: Event
    # The section in whose channel they typed, and the subject in whose thread.
    section: Section | None
    thread: str | None


class Clerk:
    def __init__(
        self,
        store: Store,
        policy: Policy,
        incident: Incident,
        now: datetime,
        caller: Caller | None = None,
    ) -> None:
        self.store, self.policy, self.incident, self.now = store, policy, incident, now
        self.chart, self.timing = policy.chart.with_units(incident.units), policy.timing
        self.file = store.file(incident)
        self.tell = Notices(store, incident)
        self.channels = self.tell.channels
        self._caller = caller
        # Their cards and timers are brought up to date before the transaction ends.
        self.changed: dict[str, Subject] = {}
        # Whether a position has been filled or left, or its holder has signed in or out.
        self.desks_changed = False
        # The true time of what is being entered, which for paper traffic is before `now`.
        self.happened = now
        # For whoever has the database itself.
        self.has_all_rights = False
        # Whether the handler has dealt with the files that came with the command.
        self.took_files = False
        self.logged: list[Entry] = []
        self.safe = Safe(self.file, lambda: self.staff)
        self.sealed: list[Secret] = []
        # Set where the answer is itself a notice that everyone in the channel should see.
        self.answer_event: str | None = None

    @property
    def caller(self) -> Caller:
        assert self._caller, "a timer has no caller"
        return self._caller

    @property
    def recorded(self) -> bool:
        return bool(self.logged)

    @cached_property
    def actor(self) -> Person:
        return self.person_for(self.caller.event.user)

    def notice_caller(self) -> None:
        """Someone known is alerted where they last typed, under the name they have there."""
        event = self.caller.event
        if person := self.file.person(event.platform, event.user.id):
            here = event.platform, event.user.id, event.user.name
            # Assigning even the same values would cost a flush.
            if (person.platform, person.user_id, person.name) != here:
                person.platform, person.user_id, person.name = here
            self.actor = person

    @property
    def actor_position(self) -> str | None:
        """Their most senior position in the section for which they speak."""
        positions = self.staff.positions_of(self.actor)
        return next((each.code for each in positions if each.section is self.home), None)

    @property
    def home(self) -> Section:
        return self.staff.home(self.actor, self.caller.section)

    @cached_property
    def staff(self) -> Staff:
        return Staff(self.chart, self.file.seats())

    def person_for(self, user: User) -> Person:
        platform = self.caller.event.platform
        if person := self.file.person(platform, user.id):
            return person
        account = Account(incident_id=self.incident.id, platform=platform, user_id=user.id)
        person = self._rostered(user.name) or Person(incident_id=self.incident.id, name=user.name)
        person.accounts.append(account)
        person.platform, person.user_id = platform, user.id
        return self.store.add(person)

    def _rostered(self, name: str) -> Person | None:
        """Only somebody who is merely listed, so that a name alone gains no hours and no team."""
        people = self.file.people() if ROSTER in self.incident.uses else []
        found = [each for each in people if each.name.casefold() == name.casefold()]
        if len(found) != 1 or found[0].has_chat or found[0].shifts or found[0].team:
            return None
        return None if self.staff.positions_of(found[0]) else found[0]

    def others(self, people: list[Person]) -> list[Person]:
        """Whoever typed reads the answer, and needs no alert as well."""
        return [each for each in people if self._caller is None or each is not self.actor]

    def require(self, position: str, act: str, *, or_else: str = "") -> None:
        """Refuses unless the actor holds the position or stands above it."""
        if self.has_all_rights or self.staff.has_rights(self.actor, position):
            return
        title = self.chart.label(position) + ("" if position == "ic" else " (or above)")
        names = " or ".join(person.name for person in self.staff.alerted(position))
        raise Refusal(f"Only {or_else and or_else + ' or '}the {title} may {act}. Ask {names}.")

    def log(self, words: str, item: Item | None = None, *, by_bot: bool = False) -> None:
        """Write the journal. Every change goes through here, so a closed incident admits none."""
        if self.incident.closed_at:
            raise Refusal(f"{self.incident.name} is closed, so nothing was recorded.")
        person = None if by_bot or self._caller is None else self.actor
        self.logged.append(
            Entry(
                incident_id=self.incident.id,
                number=0,
                # What follows from paper traffic, such as an assignment, happens now.
                at=self.now if by_bot or self.logged else self.happened,
                recorded_at=self.now + (self._caller.event.age if self._caller else timedelta()),
                person_id=person.id if person else None,
                by=person.name if person else _BOT,
                position=self.actor_position if person else None,
                item=item.ref if item else None,
                text=words,
            )
        )
        self.file.append(self.logged[-1])
        if item:
            self.touch(item)

    def seal(self, words: str) -> str:
        """Restricts the words, and returns what stands for them in the record.

        They belong to the first item that is changed, if any, and are sent to their readers when a
        line of the journal has their seal.
        """
        secret = Secret(incident_id=self.incident.id, words=words, author_id=self.actor.id)
        self.sealed.append(self.store.add(secret))
        return secret.seal

    def upload(self, document: Document, caption: Text) -> None:
        """To where the command was typed. Only in a direct message has it restricted words."""
        self.tell_caller(caption, "file", document)

    def tell_caller(self, content: Text, event: str, document: Document | None = None) -> None:
        """Where they typed, apart from any answer."""
        typed = self.caller.event
        to = typed.user if typed.direct else typed.address
        # If the bot cannot post there, whoever is alerted is sent it directly.
        alerts = () if typed.direct else (typed.user,)
        content = self.tell.mark(content)
        letter = Letter(content, event, alerts, self.incident.tz, to, document=document)
        self.store.outbox.put(loose_row(typed.platform, letter, Rank.NOTICE, self.incident.id))

    def touch(self, subject: Subject) -> None:
        self.changed[subject.ref] = subject

    def when(self, moment: datetime) -> str:
        return show_time(moment, self.now, self.incident.zone)
