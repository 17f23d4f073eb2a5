"""From a timer's time until its notice reaches the platform, with 10,000 timers pending."""

import asyncio
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from apscheduler.schedulers.asyncio import AsyncIOScheduler
from sqlalchemy import func, select

from benchmarks import records
from benchmarks.bench import Bench, Sink
from benchmarks.figures import Figure, percentile
from bot.adapters.local.chat import PLATFORM
from bot.chat.adapter import Host
from bot.chat.events import Post
from bot.clock import SystemClock
from bot.engine.service import Service
from storage.tables import timers

# Four in each hundred records have a timer.
_RECORDS = 250_000
_APART = timedelta(milliseconds=100)
_TOGETHER = 500


class _Listening(Sink):
    def __init__(self) -> None:
        super().__init__(PLATFORM)
        self.due: dict[str, datetime] = {}
        self.late: list[float] = []
        self.all_heard = asyncio.Event()

    async def serve(self, host: Host) -> None:
        host.connected(PLATFORM)
        host.caught_up(PLATFORM)
        await self.all_heard.wait()

    async def post(self, post: Post) -> str:
        # The last post of one round can be sent again as the next begins.
        for item in self.due.keys() & post.items if post.event == "nudge" else ():
            self.late.append(_since(self.due.pop(item)))
            if not self.due:
                self.all_heard.set()
        return await super().post(post)


def _since(moment: datetime) -> float:
    return (datetime.now(UTC) - moment).total_seconds() * 1000


def _moments(count: int, apart: timedelta) -> list[datetime]:
    first = datetime.now(UTC) + timedelta(seconds=3)
    return [first + number * apart for number in range(count)]


def _ours(bench: Bench, sink: _Listening, count: int, apart: timedelta) -> list[float]:
    sink.late, sink.all_heard = [], asyncio.Event()
    with bench.database.connection() as connection:
        unnudged = select(timers).where(timers.c.subject.like("M-%"), timers.c.step == 0)
        chosen = connection.execute(unnudged.limit(count)).all()
        for timer, at in zip(chosen, _moments(count, apart), strict=True):
            connection.execute(timers.update().filter_by(id=timer.id).values(fire_at=at))
            sink.due[timer.subject] = at
    bench.run(Service(bench.engine, [sink], bench.database.claim).run())
    return sink.late


async def _bare(count: int) -> list[float]:
    late, scheduler = [], AsyncIOScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})

    async def note(at: datetime) -> None:
        late.append(_since(at))

    scheduler.start()
    for at in (moments := _moments(count, _APART)):
        scheduler.add_job(note, "date", run_date=at, args=[at])
    await asyncio.sleep(1 - _since(moments[-1]) / 1000)
    scheduler.shutdown()
    return late


def measure(quick: bool) -> list[Figure]:
    count, sink = 30 if quick else 200, _Listening()
    with TemporaryDirectory(dir=".") as folder:
        records.seed(Path(folder, "seed"))
        path = records.grown(
            Path(folder, "seed"), Path(folder, "db"), _RECORDS // (10 if quick else 1)
        )
        with Bench(str(path), SystemClock(), sink) as bench:
            with bench.database.connection() as connection:
                pending = connection.scalar(select(func.count(timers.c.fire_at)))
            steady, burst = (
                _ours(bench, sink, count, _APART),
                _ours(bench, sink, _TOGETHER, timedelta()),
            )
    bare = asyncio.run(_bare(count))
    return [
        Figure(
            f"Timer lateness with {pending:,} pending and ten due a second, p99",
            percentile(steady, 0.99),
            "ms",
            percentile(bare, 0.99),
            "bare APScheduler jobs",
            under=1000,
        ),
        Figure(f"The digest of {_TOGETHER} timers due at one instant", max(burst), "ms"),
    ]
