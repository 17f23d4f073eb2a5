"""Hands events to the engine in the order in which they came."""

import asyncio
import logging
from collections import defaultdict
from collections.abc import AsyncIterator, Coroutine
from contextlib import asynccontextmanager

from bot.chat.adapter import Host
from bot.chat.events import Event

log = logging.getLogger(__name__)

_RETRY_SECONDS = 2
_MOST_IN_LINE = 8


class Intake:
    def __init__(self, host: Host, tasks: asyncio.TaskGroup) -> None:
        self._host, self._tasks = host, tasks
        self.turn = asyncio.Lock()
        self._places = defaultdict[str, asyncio.Semaphore](lambda: asyncio.Semaphore(_MOST_IN_LINE))

    @asynccontextmanager
    async def turn_of(self, user: str) -> AsyncIterator[None]:
        """One person has only so many places in the line, so a flood holds up nobody else."""
        async with self._places[user], self.turn:
            yield

    def begin(self, work: Coroutine[None, None, None]) -> None:
        """Goes on after Slack has its acknowledgement. If it fails, all else carries on."""

        async def guarded() -> None:
            try:
                await work
            except Exception:
                log.exception("Cannot handle what Slack sent")

        self._tasks.create_task(guarded()).add_done_callback(lambda _: work.close())

    async def record(self, event: Event) -> None:
        while True:
            try:
                return await self._host.receive(event)
            except Exception as error:
                log.error("Cannot record %s (%r); trying again", event.key, error)
                await asyncio.sleep(_RETRY_SECONDS)
