"""What the adapter keeps in the database, so that a restart forgets nothing."""

import asyncio
import json
from typing import Any

from bot.adapters.matrix.content import Json
from bot.adapters.matrix.session import PLATFORM, Session
from bot.chat.adapter import Host

_MOST_CACHED = 2000


class Memory:
    """JSON values, kept apart for each account. Nobody else writes them while this one serves."""

    def __init__(self, host: Host, session: Session) -> None:
        self._host, self._prefix = host, f"{session.user_id} "
        self._cached: dict[str, str | None] = {}

    async def recall(self, key: str) -> Any:
        if key in self._cached:
            stored = self._cached[key]
        else:
            stored = await self._host.recall(PLATFORM, self._prefix + key)
            # A value that was written meanwhile is newer.
            stored = self._cache(key, self._cached.get(key, stored))
        return json.loads(stored) if stored else None

    async def remember(self, key: str, value: Any) -> None:
        """None forgets it."""
        stored = None if value is None else json.dumps(value)
        if key in self._cached and self._cached[key] == stored:
            return
        # If the write fails, it is not known which value the database has.
        self._cached.pop(key, None)
        await self._host.remember_all(PLATFORM, {self._prefix + key: stored})
        self._cache(key, stored)

    def _cache(self, key: str, stored: str | None) -> str | None:
        self._cached[key] = stored
        if len(self._cached) > _MOST_CACHED:
            del self._cached[next(iter(self._cached))]
        return stored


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
