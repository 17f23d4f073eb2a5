"""Hands events to the engine in the order in which they came."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from bot.chat.adapter import Host
from bot.chat.events import Event

log = logging.getLogger(__name__)

_RETRY_SECONDS = 2
# Slack gives a slash command, a click or a form three seconds in all.
_PATIENCE_SECONDS = 1


class Intake:
    def __init__(self, host: Host) -> None:
        self._host = host
        self.turn = asyncio.Lock()

    @asynccontextmanager
    async def turn_soon(self) -> AsyncIterator[None]:
        """For what cannot be read back later: it waits its turn a moment, then goes anyway."""
        has_turn = False
        with suppress(TimeoutError):
            async with asyncio.timeout(_PATIENCE_SECONDS):
                has_turn = await self.turn.acquire()
        try:
            yield
        finally:
            if has_turn:
                self.turn.release()

    async def record(self, event: Event) -> None:
        while True:
            try:
                return await self._host.receive(event)
            except Exception:
                log.exception("Cannot record an event; trying again in %s s", _RETRY_SECONDS)
                await asyncio.sleep(_RETRY_SECONDS)
