"""Keeps the outbox's order of priority when the homeserver is rationing the bot."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, nullcontext

from bot.chat.adapter import Throttled

# A longer wait is a limit on invitations or on new rooms, and leaves messages free.
_LONGEST_MESSAGE_WAIT_SECONDS = 10
_MARGIN_SECONDS = 2


class Pace:
    def __init__(self) -> None:
        self._rationed_until = 0.0
        self._single_file = asyncio.Lock()

    @property
    def is_rationed(self) -> bool:
        return time.monotonic() < self._rationed_until

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        """Requests made side by side would race for the one that is allowed, so they queue."""
        async with self._single_file if self.is_rationed else nullcontext():
            try:
                yield
            except Throttled as throttled:
                if throttled.seconds <= _LONGEST_MESSAGE_WAIT_SECONDS:
                    self._rationed_until = time.monotonic() + throttled.seconds + _MARGIN_SECONDS
                raise
