"""Plays steps through the real engine on a simulated clock."""

from collections.abc import Callable
from datetime import datetime

from bot.adapters.local.chat import PLATFORM, LocalChat
from bot.adapters.local.drill import Step
from bot.chat.adapter import Host
from bot.chat.events import File
from bot.clock import SimulatedClock

# The key under which the simulated time is remembered from one replay to the next.
ENDED_AT = "replay.ended"


class Player:
    def __init__(self, chat: LocalChat, host: Host, clock: SimulatedClock) -> None:
        self._chat, self._host, self._clock = chat, host, clock
        chat.attach(host)

    async def run_until(self, moment: datetime) -> None:
        """Each timer on the way is handled at its own time."""
        due = await self._host.settle()
        while due and due <= moment:
            self._clock.time = max(due, self._clock.now())
            due = await self._host.settle()
        self._clock.time = moment

    async def type(self, person: str, place: str, typed: str, files: tuple[File, ...] = ()) -> None:
        await self._host.receive(await self._chat.event(person, place, typed, files))
        await self._host.settle()

    async def play(self, steps: list[Step], announce: Callable[[Step], None]) -> None:
        # Whatever fell due before the first line did so while the bot was down.
        self._clock.time = steps[0].at
        for step in steps:
            await self.run_until(step.at)
            if step.person:
                announce(step)
                await self.type(step.person, step.place, step.typed, step.files)
        await self._host.remember(PLATFORM, ENDED_AT, steps[-1].at.isoformat())
