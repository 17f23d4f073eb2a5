"""What the adapter keeps in the database, so that a restart forgets nothing."""

import asyncio
import json
from typing import Any

from bot.adapters.matrix.content import Json
from bot.adapters.matrix.session import PLATFORM, Session
from bot.chat.adapter import Host


class Memory:
    """JSON values, kept apart for each account."""

    def __init__(self, host: Host, session: Session) -> None:
        self._host, self._session = host, session

    async def recall(self, key: str) -> Any:
        stored = await self._host.recall(PLATFORM, f"{self._session.user_id} {key}")
        return json.loads(stored) if stored else None

    async def remember(self, key: str, value: Any) -> None:
        await self._host.remember(PLATFORM, f"{self._session.user_id} {key}", json.dumps(value))


class Ledger:
    """A short list of unfinished business, in the order in which it arose."""

    def __init__(self, memory: Memory, name: str) -> None:
        self._memory, self._name = memory, name
        self._entries: dict[str, Json] | None = None
        self._lock = asyncio.Lock()

    async def entries(self) -> dict[str, Json]:
        async with self._lock:
            return dict(await self._loaded())

    async def put(self, key: str, entry: Json) -> None:
        async with self._lock:
            await self._save({**await self._loaded(), key: entry})

    async def strike(self, *keys: str) -> None:
        async with self._lock:
            entries = await self._loaded()
            await self._save({key: entry for key, entry in entries.items() if key not in keys})

    async def _loaded(self) -> dict[str, Json]:
        if self._entries is None:
            self._entries = await self._memory.recall(self._name) or {}
        return self._entries

    async def _save(self, entries: dict[str, Json]) -> None:
        await self._memory.remember(self._name, entries)
        self._entries = entries
