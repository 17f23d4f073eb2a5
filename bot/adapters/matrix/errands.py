"""The adapter's own jobs: stored until done, and retried without holding up the listening."""

import logging
import time
from collections.abc import Awaitable, Callable

from bot.adapters.matrix.memory import Ledger, Memory
from bot.adapters.matrix.pace import Pace
from bot.chat.adapter import Throttled, Undeliverable

log = logging.getLogger(__name__)

_RETRY_SECONDS = 10


class Errands:
    def __init__(self, memory: Memory, pace: Pace) -> None:
        self._ledger, self._pace = Ledger(memory, "errands"), pace
        self._kinds: dict[str, tuple[Callable[..., Awaitable[None]], bool]] = {}
        self._resting: dict[str, float] = {}

    def define(
        self, kind: str, job: Callable[..., Awaitable[None]], *, can_wait: bool = False
    ) -> None:
        """A job may run twice. One that can wait gives way to messages under a rate limit."""
        self._kinds[kind] = job, can_wait

    async def add(self, kind: str, *arguments: str, after_seconds: float = 0) -> None:
        key = " ".join([kind, *arguments])
        self._resting[key] = time.monotonic() + after_seconds
        await self._ledger.put(key, {"kind": kind, "arguments": arguments})

    async def tend(self) -> None:
        for key, errand in (await self._ledger.entries()).items():
            job, can_wait = self._kinds[errand["kind"]]
            is_resting = self._resting.get(key, 0) > time.monotonic()
            if is_resting or (can_wait and self._pace.is_rationed):
                continue
            try:
                async with self._pace.turn():
                    await job(*errand["arguments"])
            except Throttled as throttled:
                self._resting[key] = time.monotonic() + throttled.seconds
                continue
            except Undeliverable as refused:
                log.warning("Matrix refused “%s”: %s", key, refused)
            except Exception as error:
                log.warning("Matrix, “%s”: %r; trying again in %d s", key, error, _RETRY_SECONDS)
                self._resting[key] = time.monotonic() + _RETRY_SECONDS
                continue
            self._resting.pop(key, None)
            await self._ledger.strike(key)
