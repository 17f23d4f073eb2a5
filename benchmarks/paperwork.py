"""How long a 213, the archive and the wall board take. A record is one entry of the journal."""

import asyncio
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from io import BytesIO
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.figures import Figure, percentile
from bot.adapters.local.chat import LocalChat
from bot.board.panels import Panels
from bot.clerk.policy import Policy
from bot.clock import SimulatedClock
from bot.documents.binder import Binder
from bot.documents.exports import Order, export_named
from bot.documents.forms.form import Choice
from bot.documents.paper import Paper
from bot.engine.core import Engine
from storage.database import Database

_POLICY = Policy(commands_a_minute=None)
_START = datetime(2027, 4, 12, 6, tzinfo=UTC)
_Timed = Callable[[Callable[[Binder], object]], float]


def _traffic() -> Iterator[tuple[str, str]]:
    """Who types what. Each line makes one record, and two in five make a form."""
    yield "dana", "/ics open Benchmark"
    for n in count(1):
        asker = f"person{n % 10}"
        yield asker, f"/213 logistics Need {n} cots | For shelter {n}, at the north door."
        yield asker, f"/task Survey block {n} and report flooded basements"
        yield "lee", f"/213 reply M-{n} {n} cots leave the depot within the hour"
        yield asker, f"/213 close M-{n}"
        # One task in four stays open.
        yield "dana", f"/task cancel T-{n} Covered by air" if n % 4 else f"/214 Toured sector {n}"


async def _play(database: Database, clock: SimulatedClock, records: int) -> None:
    chat = LocalChat(clock, lambda said: None)
    with closing(Engine(database, _POLICY, clock, [chat])) as engine:
        for _, (person, typed) in zip(range(records), _traffic(), strict=False):
            clock.time += timedelta(seconds=15)
            await engine.receive(await chat.event(person, "#lobby", typed))


@contextmanager
def _incident(records: int) -> Iterator[_Timed]:
    """Yields a stopwatch for work on it, each time in a transaction of its own."""
    clock = SimulatedClock(_START)
    with TemporaryDirectory() as folder, closing(Database(str(Path(folder, "db")))) as database:
        asyncio.run(_play(database, clock, records))

        def seconds(work: Callable[[Binder], object]) -> float:
            began = time.perf_counter()
            with database.transaction(reads_only=True) as store:
                binder = Binder(store, _POLICY, store.incidents()[0], clock.now())
                if binder.journal_length != records:
                    raise RuntimeError(f"{binder.journal_length} records, not {records}")
                work(binder)
            return time.perf_counter() - began

        yield seconds


def _export(name: str, subject: str | None = None) -> Callable[[Binder], object]:
    order = Order(Choice(subject), Paper.LETTER, "")
    return lambda binder: export_named(name).write(binder, order, BytesIO())


def measure(quick: bool) -> list[Figure]:
    few, many = (100, 1000) if quick else (500, 5000)
    with _incident(few) as seconds:
        # The first loads the fonts and the libraries.
        for name in ("xlsx", "calendar", "203"):
            seconds(_export(name))
        small = seconds(_export("archive"))
    with _incident(many) as seconds:
        forms = [seconds(_export("213", f"M-{n}")) for n in range(1, 41)]
        boards = [seconds(lambda binder: Panels(binder).view()) for _ in range(20)]
        large = seconds(_export("archive"))
    return [
        Figure("One 213 as PDF, warm, p50", percentile(forms, 0.5), "s", under=0.2),
        Figure("One 213 as PDF, warm, p95", percentile(forms, 0.95), "s", under=0.2),
        Figure(f"Archive of {many:,} records", large, "s"),
        Figure(
            f"Archive of {many:,} records, for each",
            1000 * large / many,
            "ms",
            baseline=1000 * small / few,
            baseline_is=f"the same, of {few:,} records",
            most_times=1.0,
        ),
        Figure(
            f"Redrawing the board, {many // 20} open, p50", percentile(boards, 0.5), "s", under=1
        ),
    ]
