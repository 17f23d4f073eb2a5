"""The journal: who did what, in which position and when. It only grows."""

import hashlib
import json
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime

from bot.ics.incident import Incident

_HEAD_DIGITS = 20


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

    def chain_to(self, incident: Incident) -> None:
        self.number = incident.journal_length + 1
        self.hash = self.digest(incident.journal_hash)


@dataclass(frozen=True)
class Head:
    """Where the chain once ended. Kept outside the database, it vouches for all before it."""

    number: int
    # The start of the entry's hash.
    hash: str

    def __str__(self) -> str:
        return f"{self.number}-{self.hash}"

    @classmethod
    def of(cls, incident: Incident) -> "Head":
        return cls(incident.journal_length, incident.journal_hash[:_HEAD_DIGITS])

    @classmethod
    def read(cls, typed: str) -> "Head | None":
        found = re.fullmatch(r"([1-9][0-9]{0,8})-([0-9a-f]{8,64})", typed.strip().lower())
        return cls(int(found[1]), found[2]) if found else None


def first_fault(entries: Iterable[Entry], heads: Collection[Head]) -> str | None:
    """What is wrong with the first entry that is not as it was written."""
    previous, number = "", 0
    try:
        for number, entry in enumerate(entries, start=1):
            if entry.number != number:
                return f"entry {number} is missing"
            if entry.hash != entry.digest(previous):
                return f"entry {number} has been altered or moved"
            if any(x.number == number and not entry.hash.startswith(x.hash) for x in heads):
                return f"entry {number} does not match its head: it or one before was rewritten"
            previous = entry.hash
    except (ValueError, TypeError):
        return f"entry {number + 1} cannot be read"
    if any(head.number > number for head in heads):
        return f"entry {number + 1} is missing, with all that followed it"
    return None


@dataclass(eq=False, kw_only=True)
class Strike:
    """One entry is struck by a later one, which says why. Both are given by number."""

    id: int = field(init=False)
    incident_id: int
    entry: int
    by_entry: int


def as_it_stands(words: str, struck_by: int | None) -> str:
    return f"STRUCK by entry {struck_by}: {words}" if struck_by else words
