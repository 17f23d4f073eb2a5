"""The one thread that touches the database."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from storage.database import Database
from storage.store import Store

R = TypeVar("R")


class Worker:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="database")

    async def run(self, work: Callable[[Database], R]) -> R:
        return await asyncio.get_running_loop().run_in_executor(self._thread, work, self._database)

    async def transact(self, work: Callable[[Store], R], *, reads_only: bool = False) -> R:
        def in_transaction(database: Database) -> R:
            with database.transaction(reads_only=reads_only) as store:
                return work(store)

        return await self.run(in_transaction)

    def close(self) -> None:
        self._thread.shutdown()
