"""Where command modules declare the kinds of file that can be imported."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from bot.chat.text import Text
from bot.clerk.clerk import Clerk
from bot.decoding import decoded, unicode_of

_HEAD_BYTES = 2**14


@dataclass
class Arrival:
    name: str
    data: bytes = field(repr=False)
    # Whether its sender asked for that. An importer that cannot restrict is never given one.
    restricted: bool = False
    # The code page that it was taken to be in, for the answer to say.
    guessed: str | None = None

    @cached_property
    def head(self) -> bytes:
        """Its start, less any blank lines, such that ASCII reads as ASCII even from UTF-16."""
        start, encoding = self.data[:_HEAD_BYTES], unicode_of(self.data)
        if encoding != "utf-8":
            start = start.decode(encoding, "ignore").encode()
        return start.removeprefix(b"\xef\xbb\xbf").lstrip()

    @cached_property
    def text(self) -> str:
        words, self.guessed = decoded(self.data)
        return words


Enter = Callable[[Clerk, Arrival], Text]


@dataclass(frozen=True)
class Importer:
    # With its article, as in "It is not a roster, …".
    kind: str
    fits: Callable[[Arrival], bool]
    enter: Enter
    most_bytes: int
    can_restrict: bool
    # Asked only when no other fits, as a kind is that has no mark of its own.
    last_resort: bool


IMPORTERS: list[Importer] = []


def importer(
    kind: str,
    *,
    fits: Callable[[Arrival], bool],
    most_bytes: int = 5 * 2**20,
    can_restrict: bool = False,
    last_resort: bool = False,
) -> Callable[[Enter], Enter]:
    """The function returns what it read. If it raises `Refusal` or `BadFile`, nothing is kept."""

    def declare(enter: Enter) -> Enter:
        IMPORTERS.append(Importer(kind, fits, enter, most_bytes, can_restrict, last_resort))
        IMPORTERS.sort(key=lambda each: each.last_resort)
        return enter

    return declare
