"""50 incidents and 2,000 people on PostgreSQL, with one process and with two, flat out.

Each process is the real engine serving a platform of its own; every incident is on both, so they
contend for its lock. A command is timed until it is committed; the rate includes sending its posts.
"""

import asyncio
import random
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import NamedTuple

from benchmarks.bench import Bench, Sink, event
from benchmarks.figures import Figure, percentile
from bot.chat.events import Post
from tests.postgres import Postgres

_PLATFORMS = ("one", "two")
_PEOPLE_EACH = 40
_MIX = (
    *("/checkin All well on street {}",) * 4,
    *("/214 Walked street {}",) * 2,
    *("/213 logistics Need crate {}",) * 2,
    "/task Check drain {}",
    "/ics status",
)


class _Result(NamedTuple):
    milliseconds: list[float]
    seconds: float
    processor_seconds: float


class _CodeReader(Sink):
    code = ""

    async def post(self, post: Post) -> str:
        if post.event == "code":
            self.code = next(
                span.text
                for span in post.text
                if span.text.lstrip("!/").startswith(("code ", "ics code "))
            )
        return await super().post(post)


def _staff(url: str, incidents: int) -> None:
    reader = _CodeReader(_PLATFORMS[0])
    with Bench(url, sink=reader) as one, Bench(url, sink=Sink(_PLATFORMS[1])) as two:
        for number in range(1, incidents + 1):
            one.open(f"Flood {number}", number).type(f"dana command-{number} /ics bridge")
            two.type(f"liaison lobby-{number} /{reader.code.lstrip('!')}")
            for person in range(_PEOPLE_EACH):
                (one, two)[person % 2].type(f"p{number}-{person} operations-{number} /checkin")


def _serve(url: str, side: int, incidents: int, start_at: float, seconds: float) -> _Result:
    dice, platform = random.Random(side), _PLATFORMS[side]

    async def flat_out() -> _Result:
        courier = bench.engine.couriers[platform]
        await courier.drain()
        await asyncio.sleep(start_at - time.time())
        taken, began, used = [], time.perf_counter(), time.process_time()
        while time.perf_counter() < began + seconds:
            number, person = dice.randint(1, incidents), dice.randrange(side, _PEOPLE_EACH, 2)
            typed = dice.choice(_MIX).format(len(taken))
            heard = time.perf_counter()
            await bench.engine.receive(
                event(f"p{number}-{person} operations-{number} {typed}", platform)
            )
            taken.append((time.perf_counter() - heard) * 1000)
            await courier.drain()
        return _Result(taken, time.perf_counter() - began, time.process_time() - used)

    with Bench(url, sink=Sink(platform)) as bench:
        return bench.run(flat_out())


def _run(url: str, processes: int, incidents: int, seconds: float) -> tuple[float, float, float]:
    """Commands a second, their p99, and how much of a core each process used."""
    start_at = time.time() + 8
    with ProcessPoolExecutor(processes, get_context("spawn")) as pool:
        running = [
            pool.submit(_serve, url, x, incidents, start_at, seconds) for x in range(processes)
        ]
        results = [each.result() for each in running]
    return (
        sum(len(each.milliseconds) / each.seconds for each in results),
        percentile([time for each in results for time in each.milliseconds], 0.99),
        100 * sum(each.processor_seconds / each.seconds for each in results) / processes,
    )


def measure(quick: bool) -> list[Figure]:
    incidents, seconds = (3, 3) if quick else (50, 20)
    with Postgres(durable=True) as server:
        _staff(url := server.new_database(), incidents)
        two, one = (_run(url, processes, incidents, seconds) for processes in (2, 1))
    what = f"PostgreSQL, {incidents} incidents, {incidents * _PEOPLE_EACH:,} people, two processes"
    parts = (("commands", "a second"), ("p99", "ms"), ("each process's processor", "% of a core"))
    return [
        Figure(f"{what}: {name}", ours, unit, alone, "one process")
        for (name, unit), ours, alone in zip(parts, two, one, strict=True)
    ]
