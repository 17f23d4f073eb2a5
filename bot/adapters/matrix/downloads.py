"""Hands over a message with its file. One that is slow to come waits aside, and is not lost."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import replace

from bot.adapters.matrix.content import Json
from bot.adapters.matrix.media import described, download
from bot.adapters.matrix.memory import Ledger, Memory
from bot.adapters.matrix.session import Session
from bot.chat.adapter import Host, Throttled
from bot.chat.events import Event, File

log = logging.getLogger(__name__)

# For this long, what was typed after it waits, and so keeps its order.
_IN_TURN_SECONDS = 1.5
_MOST_TRIES = 4
_REST_SECONDS = 2


class Downloads:
    def __init__(
        self,
        host: Host,
        session: Session,
        memory: Memory,
        read: Callable[[str, Json], Awaitable[Event | None]],
    ) -> None:
        self._host, self._session, self._read = host, session, read
        self._waiting = Ledger(memory, "downloads")

    async def take(self, event: Event, source: Json) -> None:
        file = None
        with suppress(TimeoutError, ConnectionError, Throttled):
            async with asyncio.timeout(_IN_TURN_SECONDS):
                file = await download(self._session, source["content"], self._host.most_file_bytes)
        if file:
            await self._host.receive(replace(event, attachments=(file,)))
        else:
            await self._waiting.put(event.key, {"room": event.address.channel, "source": source})

    async def tend(self) -> None:
        """Until it is cancelled."""
        while True:
            try:
                for key, entry in (await self._waiting.entries()).items():
                    file = await self._patiently(entry["source"]["content"])
                    if event := await self._read(entry["room"], entry["source"]):
                        await self._host.receive(replace(event, attachments=(file,)))
                    await self._waiting.strike(key)
            except Exception as error:
                log.warning("Matrix: %s; trying again", str(error) or repr(error))
            await asyncio.sleep(_REST_SECONDS)

    async def _patiently(self, content: Json) -> File:
        for tries in range(_MOST_TRIES):
            with suppress(ConnectionError, Throttled):
                return await download(self._session, content, self._host.most_file_bytes)
            await asyncio.sleep(_REST_SECONDS * 2**tries)
        return replace(described(content), trouble="the homeserver did not hand it over")
