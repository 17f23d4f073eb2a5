"""Several engines on one PostgreSQL, each with connections of its own, all at once."""

import asyncio
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta

import pytest

from bot.engine.service import Service
from tests.platform_double import RecordingOutlet, TwoPlatforms


@pytest.fixture
def pair(postgres_url):
    with (
        closing(TwoPlatforms(db=postgres_url).staffed()) as first,
        closing(TwoPlatforms(db=postgres_url)) as second,
    ):
        yield first, second


def together(stages, work):
    with ThreadPoolExecutor() as threads:
        list(threads.map(work, stages))


def test_each_event_is_handled_once_with_no_gap_or_repeat_in_numbers(pair, cli, postgres_url):
    def type_in(stage):
        for number in range(12):
            stage.queue(stage.one, f"kim dm /213 logistics Both {number}", key=f"both {number}")
            stage.queue(stage.one, f"sam dm /213 logistics Own {number} {pair.index(stage)}")

    together(pair, type_in)

    record = pair[0].record()
    assert [each["id"] for each in record["messages"]] == [f"M-{n}" for n in range(1, 37)]
    assert len({each["subject"] for each in record["messages"]}) == 36
    assert set(Counter(each["name"] for each in record["people"]).values()) == {1}
    assert cli("verify", "--db", postgres_url).status == 0


def test_a_team_is_not_given_two_tasks_by_two_processes(pair):
    first = pair[0]
    for number in range(6):
        first.say(first.one, f"omar operations /team add Team{number}")
    for _ in range(12):
        first.say(first.one, "omar operations /task Work")

    def assign(stage):
        for number in range(6):
            task = 2 * number + 1 + pair.index(stage)
            stage.queue(stage.one, f"omar operations /task assign T-{task} Team{number}")

    together(pair, assign)
    busy = [each["team"] for each in first.record()["tasks"] if each["status"] == "assigned"]
    assert sorted(busy) == [f"Team{number}" for number in range(6)]


def test_each_timer_fires_once(pair):
    first = pair[0]
    for number in range(15):
        first.say(first.one, f"omar operations /213 logistics Item {number} due:0602")
    for stage in pair:
        stage.clock.time += timedelta(minutes=5)

    together(pair, lambda stage: stage.run(stage.engine.fire_timers()))
    first.flush()

    flagged = [item for each in first.one.of("overdue") for item in each.post.items]
    assert sorted(flagged) == sorted(f"M-{number}" for number in range(1, 16))


class Listener(RecordingOutlet):
    """An adapter that hears nothing, and says when it is being served."""

    def __init__(self):
        super().__init__("one")
        self.started, self.stopped = asyncio.Event(), asyncio.Event()

    async def serve(self, host):
        self.stopped.clear()
        self.started.set()
        try:
            await asyncio.Event().wait()
        finally:
            self.started.clear()
            self.stopped.set()


def test_one_process_serves_a_platform_and_stops_when_its_lock_is_lost(pair, postgres, caplog):
    caplog.set_level("INFO", "bot")
    first, second = adapters = Listener(), Listener()
    services = [
        Service(x.engine, [y], x.database.claim) for x, y in zip(pair, adapters, strict=True)
    ]

    async def story():
        running = [asyncio.create_task(services[0].run())]
        await first.started.wait()
        running.append(asyncio.create_task(services[1].run()))
        while "Standing by" not in caplog.text:  # noqa: ASYNC110
            await asyncio.sleep(0.05)
        assert not second.started.is_set()

        services[0].stop()
        await second.started.wait()
        assert first.stopped.is_set()

        postgres.execute(
            "SELECT pg_terminate_backend(pid) FROM pg_locks WHERE locktype = 'advisory'"
        )
        await second.stopped.wait()
        await second.started.wait()
        services[1].stop()
        await asyncio.gather(*running)

    pair[0].run(asyncio.wait_for(story(), 120))
