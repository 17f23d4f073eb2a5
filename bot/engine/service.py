"""Runs the engine in real time: adapters listen, couriers send, and timers are woken."""

import asyncio
import logging
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime

from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.chat.adapter import Adapter
from bot.engine.core import Engine

log = logging.getLogger(__name__)

# Timers wait for the replies typed while the bot was away, but not for a platform that is down.
_CATCH_UP_SECONDS = 60
# In case the clock jumps, the machine sleeps, or another process sets a timer.
_LOOK_ANYWAY_SECONDS = 1


async def serve(engine: Engine, adapters: Sequence[Adapter]) -> None:
    """Returns when an adapter has no more to hear, and raises what any part raises."""
    parts = [
        *(adapter.serve(engine) for adapter in adapters),
        *(_deliver(engine, adapter.platform) for adapter in adapters),
        _keep_time(engine),
    ]
    tasks = [asyncio.create_task(part) for part in parts]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        for task in done:
            task.result()
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)


async def _deliver(engine: Engine, platform: str) -> None:
    await engine.is_connected[platform].wait()
    await engine.couriers[platform].run()


async def _keep_time(engine: Engine) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(_CATCH_UP_SECONDS):
            for caught_up in engine.is_caught_up.values():
                await caught_up.wait()

    async def wake() -> None:
        engine.timers_changed.set()

    scheduler = AsyncIOScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
    scheduler.start()
    try:
        while True:
            engine.timers_changed.clear()
            try:
                await engine.fire_timers()
            except Exception:
                log.exception("Cannot handle timers")
            else:
                if engine.next_due:
                    at = datetime.now(UTC) + (engine.next_due - engine.clock.now())
                    scheduler.add_job(wake, "date", run_date=at, id="next", replace_existing=True)
            with suppress(TimeoutError):
                async with asyncio.timeout(_LOOK_ANYWAY_SECONDS):
                    await engine.timers_changed.wait()
    finally:
        scheduler.shutdown(wait=False)
