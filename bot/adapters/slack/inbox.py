"""Keeps requests in the database from before they are acknowledged until they have run.

Acknowledging first could lose one, and running first is too slow for a crowd. All that arrive
during one commit share the next, so a burst takes hardly longer to keep than one request.
"""

import asyncio
import json
import logging
from contextlib import suppress
from dataclasses import dataclass, field
from uuid import uuid4

from bot.adapters.slack.api import PLATFORM
from bot.adapters.slack.request import Request
from bot.chat.adapter import Host

log = logging.getLogger(__name__)

_PREFIX = "inbox:"
_PATIENCE_SECONDS = 0.3
_ACKNOWLEDGING_SECONDS = 0.001


@dataclass
class Batch:
    key: str = field(default_factory=lambda: f"{_PREFIX}{uuid4().hex}")
    requests: list[Request] = field(default_factory=list)
    finished: int = 0
    # Whether it reached the database.
    kept: asyncio.Future[bool] = field(default_factory=asyncio.Future)


class Inbox:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._filling = Batch()
        self._spent: set[str] = set()
        self._wanted, self._quiet = asyncio.Event(), asyncio.Event()
        self._quiet.set()

    async def left_over(self) -> list[tuple[Request, Batch]]:
        """From when the bot last stopped, oldest first. The engine knows which have run."""
        found: list[tuple[Request, Batch]] = []
        for key, stored in (await self._host.recall_all(PLATFORM, _PREFIX)).items():
            batch = Batch(key, list(map(Request.from_json, json.loads(stored))))
            batch.kept.set_result(True)
            found += [(request, batch) for request in batch.requests]
        return sorted(found, key=lambda each: each[0].asker.at)

    def add(self, request: Request) -> Batch:
        self._filling.requests.append(request)
        self._quiet.clear()
        self._wanted.set()
        return self._filling

    async def lull(self) -> None:
        """Running a request can wait a moment for a crowd to be acknowledged, which cannot."""
        with suppress(TimeoutError):
            async with asyncio.timeout(_PATIENCE_SECONDS):
                await self._quiet.wait()

    def finish_one(self, batch: Batch) -> None:
        batch.finished += 1
        if batch.finished == len(batch.requests):
            self._spent.add(batch.key)
            self._wanted.set()

    async def keep(self) -> None:
        while True:
            await self._wanted.wait()
            self._wanted.clear()
            batch, self._filling = self._filling, Batch()
            spent = set(self._spent)
            changes: dict[str, str | None] = dict.fromkeys(spent)
            if batch.requests:
                changes[batch.key] = json.dumps([each.to_json() for each in batch.requests])
            try:
                await self._host.remember_all(PLATFORM, changes)
            except Exception as error:
                log.error("Cannot keep %s requests from Slack: %r", len(batch.requests), error)
                batch.kept.set_result(False)
            else:
                self._spent -= spent
                batch.kept.set_result(True)
            await asyncio.sleep(_ACKNOWLEDGING_SECONDS)
            if not self._filling.requests:
                self._quiet.set()
