"""The one thread that touches the database."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import TypeVar

from storage.backend import Interrupted
from storage.database import Database
from storage.store import Store

R = TypeVar("R")

# After a restart, the connections for reading and for writing each fail once.
_RETRIES = 2


class Worker:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="database")

    async def run(self, work: Callable[[Database], R]) -> R:
        """The work may be done again after a lost connection, so that must do no harm."""
        return await asyncio.get_running_loop().run_in_executor(self._thread, self._persist, work)

    def _persist(self, work: Callable[[Database], R]) -> R:
        for _ in range(_RETRIES):
            with suppress(Interrupted):
                return work(self._database)
        return work(self._database)

    async def transact(self, work: Callable[[Store], R]) -> R:
        return await self.run(partial(_in_transaction, work, False))

    async def read(self, work: Callable[[Store], R]) -> R:
        return await self.run(partial(_in_transaction, work, True))

    def close(self) -> None:
        self._thread.shutdown()


def _in_transaction(work: Callable[[Store], R], reads_only: bool, database: Database) -> R:
    with database.transaction(reads_only=reads_only) as store:
        return work(store)
