"""A user's client that keeps a sync open, as a phone does, and times the answers that it gets."""

import asyncio
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

from nio import AsyncClient, AsyncClientConfig, MatrixRoom, RoomMessage
from nio.store import SqliteMemoryStore

_PATIENCE_SECONDS = 60
_QUIET_SECONDS = 0.15


class Phone:
    def __init__(self, client: AsyncClient) -> None:
        self._client = client
        self._answered_at: dict[str, float] = {}
        self._heard = 0
        self._last_heard_at = 0.0
        client.add_event_callback(self._hear, RoomMessage)

    async def _hear(self, room: MatrixRoom, event: RoomMessage) -> None:
        self._last_heard_at = time.perf_counter()
        self._heard += event.sender != self._client.user_id
        relation = event.source["content"].get("m.relates_to", {})
        if answered := relation.get("m.in_reply_to", {}).get("event_id"):
            self._answered_at.setdefault(answered, self._last_heard_at)

    async def time_answer(self, room: str, words: str, *, posts: int) -> float:
        """In milliseconds. Returns once all its posts have come and the server is at rest."""
        await _until(lambda: room in self._client.rooms)
        expected, began = self._heard + posts, time.perf_counter()
        sent = await self._client.room_send(
            room,
            "m.room.message",
            {"msgtype": "m.text", "body": words},
            ignore_unverified_devices=True,
        )
        await _until(lambda: sent.event_id in self._answered_at and self._heard >= expected)
        await _until(lambda: time.perf_counter() - self._last_heard_at > _QUIET_SECONDS)
        return (self._answered_at[sent.event_id] - began) * 1000


async def _until(holds: Callable[[], bool]) -> None:
    async with asyncio.timeout(_PATIENCE_SECONDS):
        while not holds():  # noqa: ASYNC110 - nio has no event for most of these
            await asyncio.sleep(0.02)


@asynccontextmanager
async def phone(url: str, user_id: str, device_id: str, token: str) -> AsyncIterator[Phone]:
    client = AsyncClient(url, config=AsyncClientConfig(store=SqliteMemoryStore))
    client.restore_login(user_id, device_id, token)
    await client.keys_upload()
    await client.sync()
    syncing = asyncio.create_task(client.sync_forever(timeout=30_000))
    try:
        yield Phone(client)
    finally:
        syncing.cancel()
        await asyncio.gather(syncing, return_exceptions=True)
        await client.close()
