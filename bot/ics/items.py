"""What all numbered records share."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import ClassVar, TypeAlias

from bot.ics.people import Person, Team
from bot.ics.positions import COMMAND_AND_GENERAL_STAFF
from bot.ics.restricted import WITHHELD, seals_in
from bot.ics.timing import Timing

# Who has something in hand: a section or position, a person, or a team.
Holder: TypeAlias = str | Person | Team

_HEADLINE_LENGTH = 80


@dataclass(frozen=True)
class Wait:
    """Something that an item lacks, and by when it must have it."""

    lacks: str
    since: datetime
    due: datetime
    # Positions flagged from the first, besides the Planning Section Chief.
    also_flag: tuple[str, ...] = ()
    # Nobody can meet it for its holder, who is therefore asked even when signed out.
    in_person: bool = False


@dataclass(eq=False, kw_only=True)
class Item:
    PREFIX: ClassVar[str]
    NOUN: ClassVar[str]
    # The positions that may read its restricted words, whoever it is for.
    STAFF_WHO_READ: ClassVar[tuple[str, ...]] = COMMAND_AND_GENERAL_STAFF

    id: int = field(init=False)
    incident_id: int
    number: int
    author: Person
    created_at: datetime
    status: StrEnum
    finished_at: datetime | None = None
    latest_note: str | None = None

    @property
    def ref(self) -> str:
        return f"{self.PREFIX}-{self.number}"

    @property
    def wording(self) -> str:
        """The text that says what the item is."""
        raise NotImplementedError

    @property
    def restricted(self) -> bool:
        return bool(seals_in(self.wording))

    @property
    def headline(self) -> str:
        if self.restricted:
            return WITHHELD
        return shorten(re.split(r"[|\n]", self.wording.lstrip("| "), maxsplit=1)[0])

    @property
    def holder(self) -> Holder:
        return self.author

    @property
    def confidants(self) -> list[Holder]:
        """Who may read its restricted words, besides the staff and whoever typed them."""
        return [self.author, *self.addressees]

    @property
    def addressees(self) -> list[Holder]:
        """Who may read its restricted words, besides its author and the staff."""
        return [self.holder]

    @property
    def unacknowledged_since(self) -> datetime | None:
        """When a priority 1 reached its holder, until they acknowledge or answer it."""
        return None

    def waits(self, timing: Timing) -> list[Wait]:
        return []

    def is_overdue(self, now: datetime, timing: Timing) -> bool:
        return any(wait.due <= now for wait in self.waits(timing))


def shorten(words: str, length: int = _HEADLINE_LENGTH) -> str:
    """One line of at most `length` characters; a cut shows as an ellipsis."""
    line = " ".join(words.split())
    return line if len(line) <= length else line[: length - 1].rstrip() + "…"
