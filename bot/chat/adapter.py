"""The contract between the engine and a platform's adapter."""

import re
import unicodedata
from collections.abc import AsyncIterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from typing import Protocol

from bot.chat.events import (
    Event,
    Form,
    MadeChannel,
    NewChannel,
    Post,
    SectionChannel,
    Standing,
    User,
)
from bot.chat.text import Text

_MOST_SECONDS_OFF = 60


class Throttled(Exception):
    """The platform asked us to wait. Nothing was sent."""

    def __init__(self, seconds: float, *, everywhere: bool = False) -> None:
        super().__init__(f"rate limited for {seconds:g} s")
        self.seconds = seconds
        self.everywhere = everywhere


class Undeliverable(Exception):
    """Trying again will not help. Any other error is retried."""


class CannotStart(Exception):
    """The settings are wrong; the message says how."""


@dataclass(frozen=True)
class Finding:
    """One line of `icsbot doctor`. It is a fault if it has a remedy."""

    subject: str
    detail: str
    remedy: str | None = None


class Host(Protocol):
    """What the engine offers an adapter."""

    @property
    def most_file_bytes(self) -> int:
        """A larger file is not kept, so it need not be fetched."""

    async def receive(self, event: Event) -> None:
        """Returns once the event is committed. If it raises, the event may be offered again."""

    async def form(self, event: Event) -> Form | None:
        """The form for a command that has been given at most an item's id and some options.

        None if it has no form or cannot be used here; `receive` the event, and the answer says why.
        """

    async def submit(self, event: Event) -> dict[str, str]:
        """Like `receive`, for an event with `fields`. A refusal is returned, by field name."""

    async def home(self, platform: str, user: User) -> Text:
        """What concerns this user, in every open incident."""

    async def joined(self, platform: str, key: str, channel: str, user: User) -> None:
        """Someone has come into a channel and cannot read what was said before."""

    async def moved(self, platform: str, old: str, new: str) -> None:
        """A channel has been replaced by another. Saying so twice does no harm."""

    async def complete(self, event: Event) -> list[str]:
        """What the last word of a half-typed command could be."""

    async def sections(self, platform: str) -> list[SectionChannel]:
        """Oldest incident first."""

    async def recall(self, platform: str, key: str) -> str | None: ...

    async def recall_all(self, platform: str, prefix: str) -> dict[str, str]:
        """All that is remembered under keys that begin so."""

    async def remember(self, platform: str, key: str, value: str) -> None: ...

    async def remember_all(self, platform: str, values: Mapping[str, str | None]) -> None:
        """In one transaction. None forgets a key."""

    async def settle(self) -> datetime | None:
        """Handle due timers and send all that can be sent. Returns when a timer is next due.

        For an adapter that keeps its own time, in place of `connected` and `caught_up`.
        """

    def connected(self, platform: str) -> None:
        """The adapter can send."""

    def disconnected(self, platform: str, why: str) -> None:
        """It hears nothing until it is `connected` again, and timers wait until `caught_up`."""

    def caught_up(self, platform: str) -> None:
        """What was typed while the bot was away or cut off has been received, so timers may run."""


class Outlet(Protocol):
    """The sending half of an adapter."""

    platform: str

    def split(self, content: Text) -> list[Text]: ...

    async def make_channel(self, wanted: NewChannel) -> MadeChannel: ...

    async def invite(self, channel: str, user: User) -> None: ...

    async def pin(self, channel: str, message: str) -> None: ...

    async def set_standing(self, channel: str, standing: Mapping[str, Standing]) -> None:
        """By user id, for a channel that the bot made. Anyone left out has none."""

    async def post(self, post: Post) -> str:
        """Returns the id of the new message."""

    async def edit(self, message: str, post: Post) -> None: ...


class Adapter(Outlet, Protocol):
    async def serve(self, host: Host) -> None:
        """Connect and listen, until cancelled or until there is no more to hear."""

    async def ping(self) -> None:
        """Raises ConnectionError if the server is out of reach. Called while `disconnected`."""

    async def check(self, remembered: Mapping[str, str]) -> list[Finding]:
        """For `icsbot doctor`, beside a bot that may be running. Nothing is posted or changed."""


def clock_finding(server: str, seconds_ahead: float) -> Finding:
    """`seconds_ahead` is how far the server's clock is ahead of this machine's."""
    subject = f"Clock against {server}'s"
    if abs(seconds_ahead) <= _MOST_SECONDS_OFF:
        return Finding(subject, f"Within {_MOST_SECONDS_OFF} s.")
    way = "behind" if seconds_ahead > 0 else "ahead"
    return Finding(
        subject,
        f"This machine is {abs(seconds_ahead):,.0f} s {way}.",
        "Set whichever clock is wrong, and turn on network time. Due times follow this machine's.",
    )


async def read_at_most(chunks: AsyncIterable[bytes], most_bytes: int) -> bytes | None:
    """None as soon as there is more, whatever size was claimed."""
    data = bytearray()
    async for chunk in chunks:
        data += chunk
        if len(data) > most_bytes:
            return None
    return bytes(data)


def channel_names(wanted: NewChannel) -> Iterator[str]:
    """Names to try in turn: lower case, digits and hyphens, well within Slack's 80 characters."""
    letters = unicodedata.normalize("NFKD", wanted.incident).encode("ascii", "ignore").decode()
    stem = re.sub(r"[^a-z0-9]+", "-", letters.lower())[:50].strip("-") or "incident"
    yield f"{stem}-{wanted.section}"
    yield from (f"{stem}-{number}-{wanted.section}" for number in count(2))
