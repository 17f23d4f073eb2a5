"""Reading an item's id: `M-1`, `m1`, `M 1`, `M-01`, or just `1`."""

import re
from typing import NamedTuple

_PREFIXES = "m|t|r|rr|mtg|f|c|dm|pr|iap|ho|em|sw"
_JOINT = r"[^\S\n]?(?:[-‐‑–—−.#][^\S\n]?)?"
_ID = re.compile(rf"#?(?:({_PREFIXES}){_JOINT})?([0-9]{{1,9}})[.,:;!]?", re.IGNORECASE)
# An id that shows its kind. Dictation and some keyboards put spaces in it.
FULL_ID = rf"(?i:{_PREFIXES}){_JOINT}[0-9]{{1,9}}"


class Id(NamedTuple):
    # Empty for a bare number.
    prefix: str
    number: int

    def __str__(self) -> str:
        return f"{self.prefix}-{self.number}" if self.prefix else str(self.number)


def read_id(word: str) -> Id | None:
    found = _ID.fullmatch(word)
    return Id((found[1] or "").upper(), int(found[2])) if found else None


def read_full_id(word: str) -> Id | None:
    """Only an id that shows its kind."""
    found = read_id(word)
    return found if found and found.prefix else None
