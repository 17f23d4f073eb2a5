"""Keeps the outbox's order of priority, though the engine sends to several rooms at once."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, nullcontext, suppress
from enum import Enum, auto

from bot.chat.adapter import Throttled

# A longer wait is a limit on invitations or on new rooms, and leaves messages free.
_LONGEST_MESSAGE_WAIT_SECONDS = 10
_MARGIN_SECONDS = 5
# So that one slow request does not hold up the rest.
_PATIENCE_SECONDS = 1
# Time for an answer to be sent, and then for its readers' apps to fetch it.
_ANSWER_SECONDS, _FETCH_SECONDS = 0.25, 0.03


class Way(Enum):
    ORDINARY = auto()
    # Synapse does one thing at a time, so whatever is sent beside an answer delays it.
    FIRST = auto()
    # Nothing may take its place under the rate limit.
    ALONE = auto()

    def waits_for(self, earlier: "Way") -> bool:
        return Way.ALONE in (self, earlier) or (self, earlier) == (Way.ORDINARY, Way.FIRST)


class Pace:
    def __init__(self) -> None:
        self._rationed_until = 0.0
        self._single_file = asyncio.Lock()
        self._at_the_head: object = None
        self._under_way: dict[asyncio.Future[None], Way] = {}
        self._no_answer_due = asyncio.Event()
        self._no_answer_due.set()

    @property
    def is_rationed(self) -> bool:
        return time.monotonic() < self._rationed_until

    def _ration(self, throttled: Throttled) -> bool:
        if is_of_messages := throttled.seconds <= _LONGEST_MESSAGE_WAIT_SECONDS:
            self._rationed_until = time.monotonic() + throttled.seconds + _MARGIN_SECONDS
        return is_of_messages

    async def sit_out(self, throttled: Throttled) -> None:
        """Keeps this turn's place at the head of the queue. If it has none, this raises."""
        if not (self._at_the_head is asyncio.current_task() and self._ration(throttled)):
            raise throttled
        await asyncio.sleep(throttled.seconds)

    def expect_answer(self) -> None:
        self._no_answer_due.clear()

    async def let_answer_pass(self) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(_ANSWER_SECONDS):
                await self._no_answer_due.wait()
        self._no_answer_due.set()

    @asynccontextmanager
    async def turn(self, way: Way = Way.ORDINARY) -> AsyncIterator[None]:
        """Under a limit, requests would race for the one that is allowed, so they all queue."""
        ahead = [each for each, its_way in self._under_way.items() if way.waits_for(its_way)]
        loop = asyncio.get_running_loop()
        done = loop.create_future()
        self._under_way[done] = way
        try:
            if ahead and not self.is_rationed:
                await asyncio.wait(ahead, timeout=_PATIENCE_SECONDS)
            loop.call_later(_PATIENCE_SECONDS, self._release, done)
            async with self._queue() if self.is_rationed else nullcontext():
                yield
        except Throttled as throttled:
            self._ration(throttled)
            raise
        finally:
            loop.call_later(_FETCH_SECONDS if way is Way.FIRST else 0, self._release, done)

    @asynccontextmanager
    async def _queue(self) -> AsyncIterator[None]:
        async with self._single_file:
            self._at_the_head = asyncio.current_task()
            try:
                yield
            finally:
                self._at_the_head = None

    def _release(self, done: asyncio.Future[None]) -> None:
        """Nothing waits for it any longer."""
        if way := self._under_way.pop(done, None):
            done.set_result(None)
            if way is Way.FIRST:
                self._no_answer_due.set()
