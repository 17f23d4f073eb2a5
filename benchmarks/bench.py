"""The real engine on a real database, with a platform that takes everything at once."""

import asyncio
from collections.abc import Mapping
from datetime import UTC, datetime
from itertools import count
from time import perf_counter
from uuid import uuid4

from bot.chat.events import Address, Event, MadeChannel, NewChannel, Post, Standing, User
from bot.chat.text import Text, plain
from bot.clerk.policy import Policy
from bot.clock import Clock, SimulatedClock
from bot.engine.core import Engine
from storage.database import Database

START = datetime(2027, 4, 12, 6, tzinfo=UTC)
PLATFORM = "sink"


class Sink:
    def __init__(self, platform: str = PLATFORM) -> None:
        self.platform = platform
        self._ids = count()

    def split(self, content: Text) -> list[Text]:
        return [content]

    async def make_channel(self, wanted: NewChannel) -> MadeChannel:
        name = f"{wanted.section}-{wanted.incident_id}"
        return MadeChannel(name, name)

    async def invite(self, channel: str, user: User) -> None: ...

    async def pin(self, channel: str, message: str) -> None: ...

    async def set_standing(self, channel: str, standing: Mapping[str, Standing]) -> None: ...

    async def edit(self, message: str, post: Post) -> None: ...

    async def post(self, post: Post) -> str:
        # A refusal is quick, and would flatter any figure.
        if post.answer and not post.answer.ok:
            raise SystemExit(f"A benchmark's command was refused: {plain(post.text)}")
        return f"{post.key}-{next(self._ids)}"


def event(line: str, platform: str = PLATFORM) -> Event:
    """`line` is a person, a channel and what they type."""
    person, channel, typed = line.split(" ", 2)
    return Event(
        platform=platform,
        key=uuid4().hex,
        user=User(person, person),
        address=Address(channel),
        text=typed,
        mentions={word: (User(word[1:], word[1:]),) for word in typed.split() if word[0] == "@"},
    )


class Bench:
    def __init__(self, location: str, clock: Clock | None = None, sink: Sink | None = None) -> None:
        self.sink, self.database = sink or Sink(), Database(location)
        self.clock = clock or SimulatedClock(START)
        self.engine = Engine(self.database, Policy(commands_a_minute=None), self.clock, [self.sink])
        self._runner = asyncio.Runner()
        self.run = self._runner.run

    def __enter__(self) -> "Bench":
        return self

    def __exit__(self, *error: object) -> None:
        self.engine.close()
        self.database.close()
        self._runner.close()

    def type(self, line: str) -> float:
        """Returns the milliseconds until it was committed. What it says is then sent, untimed."""

        async def timed() -> float:
            typed = event(line, self.sink.platform)
            began = perf_counter()
            await self.engine.receive(typed)
            took = perf_counter() - began
            await self.engine.couriers[self.sink.platform].drain()
            return took * 1000

        return self.run(timed())

    def open(self, name: str = "Mill Creek", number: int = 1) -> "Bench":
        self.type(f"dana lobby /ics open {name}")
        for role in ("psc @pat", "osc @omar", "lsc @lee", "recon @rita"):
            self.type(f"dana command-{number} /ics role {role}")
        return self
