"""The journal: who did what, in which position and when. It only grows."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime


@dataclass(eq=False, kw_only=True)
class Entry:
    id: int = field(init=False)
    incident_id: int
    number: int
    # When it happened, and when the bot learnt of it: they differ after an outage.
    at: datetime
    recorded_at: datetime
    # None for what the bot did by itself.
    person_id: int | None
    by: str
    position: str | None
    item: str | None
    text: str
    hash: str = ""

    def digest(self, previous: str) -> str:
        """SHA-256 over the hash of the entry before and everything that this one says."""
        times = [moment.astimezone(UTC).isoformat() for moment in (self.at, self.recorded_at)]
        facts = [self.person_id, self.by, self.position, self.item, self.text]
        return hashlib.sha256(
            json.dumps([previous, self.number, *times, *facts]).encode()
        ).hexdigest()


def first_broken(entries: Iterable[Entry]) -> Entry | None:
    previous = ""
    for number, entry in enumerate(entries, start=1):
        if entry.number != number or entry.hash != entry.digest(previous):
            return entry
        previous = entry.hash
    return None
