"""How long a 213, the archive and the wall board take. A record is one entry of the journal."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from io import BytesIO
from itertools import count, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter, process_time

from benchmarks.bench import START, Bench, event
from benchmarks.figures import Figure, percentile
from bot.board.panels import Panels
from bot.clerk.clerk import Caller, Clerk
from bot.clerk.policy import Policy
from bot.clock import SimulatedClock
from bot.documents.binder import Binder
from bot.documents.exports import Order, export_named
from bot.documents.forms.form import Choice
from bot.documents.paper import Paper
from bot.ics.items import Item
from bot.ics.messages import Message, MessageStatus, Reply
from bot.ics.people import Person
from bot.ics.positions import Section
from bot.ics.tasks import Task, TaskStatus

_Work = Callable[[Binder], object]


def _work(clerk: Clerk, n: int, author: Person) -> Iterator[tuple[str, Item]]:
    """A message and a task, with four records each. One task in four stays open."""
    now, common = clerk.now, {"incident_id": clerk.incident.id, "number": n, "author": author}
    message = Message(
        **common,
        created_at=now,
        to="logistics",
        subject=f"Need {n} cots",
        body=f"For shelter {n}, at the north door.",
        priority=3,
        status=MessageStatus.PENDING,
        from_section=Section.OPERATIONS,
        from_position=None,
        due=now + timedelta(hours=4),
        due_set_at=now,
    )
    message.answer(Reply(text=f"{n} cots leave the depot", by="lee", position="lsc", at=now))
    message.finish(MessageStatus.CLOSED, now)
    description = f"Survey block {n} and report flooded basements"
    task = Task(**common, created_at=now, description=description, priority=3, priority_set_at=now)
    if n % 4:
        task.finish(TaskStatus.DONE, "No damage", now)
    for item, steps in (
        (message, ("Sent", "Acknowledged", "Replied to", "Filed")),
        (task, ("Raised", "Assigned", "Acknowledged", "Note on")),
    ):
        clerk.store.add(item)
        yield from ((f"{step} {item.ref}: {item.wording}", item) for step in steps)


@contextmanager
def _incident(records: int) -> Iterator[Bench]:
    """Written straight to the database, since typing it all would take minutes."""
    clock = SimulatedClock(START)
    with TemporaryDirectory() as folder, Bench(str(Path(folder, "db")), clock) as bench:
        bench.type("dana lobby /ics open Benchmark")
        with bench.database.transaction() as store:
            (incident,), numbers = store.incidents(), count(1)
            while incident.journal_length < records:
                n, clock.time = next(numbers), clock.time + timedelta(minutes=2)
                caller = Caller(event(f"person{n % 10} lobby -"), None, None)
                clerk = Clerk(store, Policy(), incident, clock.now(), caller)
                wanted = records - incident.journal_length
                for words, item in islice(_work(clerk, n, clerk.actor), wanted):
                    clerk.log(words, item)
        yield bench


def _seconds(bench: Bench, work: _Work, watch: Callable[[], float] = perf_counter) -> float:
    """With reading the record, in a transaction of its own."""
    began = watch()
    with bench.database.transaction(reads_only=True) as store:
        work(Binder(store, Policy(), store.incidents()[0], bench.clock.now()))
    return watch() - began


def _export(name: str, subject: str | None = None) -> _Work:
    order = Order(Choice(subject), Paper.LETTER, "")
    return lambda binder: export_named(name).write(binder, order, BytesIO())


def measure(quick: bool) -> list[Figure]:
    few, many = (50, 500) if quick else (500, 5000)
    with _incident(few) as little, _incident(many) as big:
        # To load the fonts and the libraries.
        for name in ("xlsx", "calendar", "203"):
            _seconds(little, _export(name))
        forms = [_seconds(big, _export("213", f"M-{n}")) for n in range(1, 41)]
        boards = [_seconds(big, lambda binder: Panels(binder).view()) for _ in range(20)]
        # The small one before and after, since a shared machine's speed drifts.
        archives = [_seconds(x, _export("archive"), process_time) for x in (little, big, little)]
    large, small = archives[1], (archives[0] + archives[2]) / 2
    return [
        Figure("One 213 as PDF, warm, p50", 1000 * percentile(forms, 0.5), "ms", under=200),
        Figure("One 213 as PDF, warm, p95", 1000 * percentile(forms, 0.95), "ms", under=200),
        Figure(
            f"Archive of {many:,} records, processor time",
            large,
            "s",
            baseline=small,
            baseline_is=f"an archive of {few:,}",
            most_times=many / few,
        ),
        Figure(f"Drawing the board, {many // 32} open, p50", 1000 * percentile(boards, 0.5), "ms"),
    ]
