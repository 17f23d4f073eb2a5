"""One event being handled, before it is known which incident it concerns."""

from dataclasses import dataclass, field
from datetime import datetime

from bot.chat.events import Event
from bot.clerk.clerk import Caller, Clerk
from bot.clerk.policy import Policy
from bot.ics.incident import Incident
from bot.ics.positions import Section
from storage.store import Store


@dataclass
class Visit:
    store: Store
    policy: Policy
    event: Event
    received_at: datetime
    clerk: Clerk | None = field(default=None, init=False)

    @property
    def now(self) -> datetime:
        """When it was typed."""
        return self.received_at - self.event.age

    def enter(
        self, incident: Incident, section: Section | None = None, thread: str | None = None
    ) -> Clerk:
        caller = Caller(self.event, section, thread)
        self.clerk = Clerk(self.store, self.policy, incident, self.now, caller)
        self.clerk.notice_caller()
        return self.clerk
