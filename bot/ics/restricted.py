"""Restricted words, such as a patient's details.

They are kept apart from the record, which holds a seal in their place. So a card, a list or a form
that knows nothing of restriction shows the seal, and cannot leak. A seal is a salted hash of its
words, by which the journal's chain vouches for them too.
"""

import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from secrets import token_hex

WITHHELD = "[restricted]"

_DIGITS = 24
_SEAL = re.compile(rf"\[restricted [0-9a-f]{{{_DIGITS}}}\]")
# Also one that was cut short with the line that it stood in.
_ANY_OF_A_SEAL = re.compile(rf"{_SEAL.pattern}|\[restricted [0-9a-f]+…")


@dataclass(eq=False, kw_only=True)
class Secret:
    id: int = field(init=False)
    incident_id: int
    words: str
    author_id: int
    # The item whose sender and addressee may read it.
    item: str | None = None
    salt: str = field(default_factory=lambda: token_hex(16))
    seal: str = ""
    # The people who have been sent it.
    told: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.seal = self.true_seal

    @property
    def true_seal(self) -> str:
        digest = hashlib.sha256(f"{self.salt}{self.words}".encode()).hexdigest()
        return f"[restricted {digest[:_DIGITS]}]"


def seals_in(words: str) -> list[str]:
    return _SEAL.findall(words)


def unsealed(words: str, open_seal: Callable[[str], str | None]) -> str:
    """A seal that does not open reads as `WITHHELD`."""
    return _ANY_OF_A_SEAL.sub(lambda found: open_seal(found[0]) or WITHHELD, words)


def veiled(words: str) -> str:
    return _ANY_OF_A_SEAL.sub(WITHHELD, words)
