"""Runs the engine in real time: adapters listen, couriers send, and timers are woken."""

import asyncio
import logging
from collections.abc import Callable, Coroutine, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import Any

from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.chat.adapter import Adapter
from bot.engine.connections import CATCH_UP_SECONDS
from bot.engine.core import Engine
from storage.backend import Claim, Unavailable

log = logging.getLogger(__name__)

_PING_SECONDS, _PING_PATIENCE_SECONDS = 5, 10
# For timers that commands have set meanwhile, and in case the clock jumps or the machine sleeps.
_LOOK_SECONDS = 1
_RENEW_SECONDS = 1
# Inside the 10 s that Docker allows before it kills.
_DRAIN_SECONDS = 6


class _ClaimLost(Exception):
    pass


class Service:
    """Serves each platform for as long as this process, of all that share the database, has it."""

    def __init__(
        self, engine: Engine, adapters: Sequence[Adapter], claim: Callable[[str], Claim]
    ) -> None:
        self._engine = engine
        self._duties = [(adapter, claim(adapter.platform)) for adapter in adapters]
        # Each platform that is being served, and whether all timers wait for its first catching up.
        self.serving: dict[str, bool] = {}
        self._stopping = asyncio.Event()
        self._look = asyncio.Event()

    def stop(self) -> None:
        self._stopping.set()

    async def run(self) -> None:
        """Returns once stopped or when an adapter has no more to hear; raises what a part does."""
        duties = (self._attend(adapter, claim) for adapter, claim in self._duties)
        await first_of(*duties, self._keep_time(), self._drain_when_stopped())

    async def _drain_when_stopped(self) -> None:
        await self._stopping.wait()
        log.info("Stopping")
        with suppress(TimeoutError):
            async with asyncio.timeout(_DRAIN_SECONDS):
                await self._engine.finish(list(self.serving))

    async def _attend(self, adapter: Adapter, claim: Claim) -> None:
        while True:
            try:
                await self._wait_for(claim, adapter.platform)
                await self._serve(adapter, claim)
                return
            except (_ClaimLost, Unavailable):
                log.error("Lost the database, so no longer serving %s", adapter.platform)
            finally:
                await asyncio.to_thread(claim.release)
            await asyncio.sleep(_RENEW_SECONDS)

    async def _wait_for(self, claim: Claim, platform: str) -> None:
        if await asyncio.to_thread(claim.hold):
            return
        log.info("Standing by to serve %s", platform)
        while not await asyncio.to_thread(claim.hold):  # noqa: ASYNC110
            await asyncio.sleep(_RENEW_SECONDS)
        log.info("Taking over %s", platform)

    async def _serve(self, adapter: Adapter, claim: Claim) -> None:
        engine, platform = self._engine, adapter.platform
        engine.is_connected[platform].clear()
        engine.is_caught_up[platform].clear()
        engine.disconnected(platform, "not connected yet")
        self.serving[platform] = True
        try:
            chores = self._deliver(platform), self._renew(claim), self._wait_out(adapter)
            await first_of(adapter.serve(engine), *chores)
        finally:
            del self.serving[platform]
            engine.connections.restored(platform)
            engine.connections.caught_up(platform)

    async def _deliver(self, platform: str) -> None:
        async with asyncio.TaskGroup() as group:
            group.create_task(self._wait_for_catching_up(platform))
            await self._engine.is_connected[platform].wait()
            await self._engine.couriers[platform].run()

    async def _wait_for_catching_up(self, platform: str) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(CATCH_UP_SECONDS):
                await self._engine.is_caught_up[platform].wait()
        self.serving[platform] = False
        self._look.set()

    async def _wait_out(self, adapter: Adapter) -> None:
        """While nothing could be posted, a timer alerts nobody and may flag what is answered."""
        connections = self._engine.connections
        while True:
            await asyncio.sleep(_PING_SECONDS)
            if adapter.platform not in connections.outages:
                continue
            try:
                async with asyncio.timeout(_PING_PATIENCE_SECONDS):
                    await adapter.ping()
            except (ConnectionError, TimeoutError):
                connections.wait_for(adapter.platform)
            except Exception as error:
                log.debug("%s answers, if only to refuse: %r", adapter.platform, error)

    async def _renew(self, claim: Claim) -> None:
        while await asyncio.to_thread(claim.hold):  # noqa: ASYNC110
            await asyncio.sleep(_RENEW_SECONDS)
        raise _ClaimLost

    async def _keep_time(self) -> None:
        async def wake() -> None:
            self._look.set()

        scheduler = AsyncIOScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
        scheduler.start()
        try:
            while True:
                self._look.clear()
                if (wait := await self._fire_timers()) and wait.total_seconds() < _LOOK_SECONDS:
                    at = datetime.now(UTC) + wait
                    scheduler.add_job(wake, "date", run_date=at, id="next", replace_existing=True)
                with suppress(TimeoutError):
                    async with asyncio.timeout(_LOOK_SECONDS):
                        await self._look.wait()
        finally:
            scheduler.shutdown(wait=False)

    async def _fire_timers(self) -> timedelta | None:
        """Returns how long it is until the next."""
        if not self.serving or any(self.serving.values()) or self._stopping.is_set():
            return None
        try:
            if next_due := await self._engine.fire_timers():
                return next_due - self._engine.clock.now()
        except Unavailable as error:
            log.error("Timers wait. %s", error)
        except Exception:
            log.exception("Cannot handle timers")
        return None


async def first_of(*parts: Coroutine[Any, Any, None]) -> None:
    """Runs them until one returns or raises."""
    tasks = [asyncio.create_task(part) for part in parts]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        for task in done:
            task.result()
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
