"""A running bot loses a platform: timers wait for what it has not heard, and no longer."""

import asyncio
import re
from datetime import timedelta
from types import SimpleNamespace

import pytest

from bot.engine import connections, service


@pytest.fixture
def watch(monkeypatch):
    """The seconds by which the wait is measured."""
    watch = SimpleNamespace(seconds=0)
    monkeypatch.setattr(connections, "monotonic", lambda: watch.seconds)
    return watch


@pytest.fixture
def cut_off(wired, watch):
    """M-1 and M-2 have fallen due since the bot last heard the platform."""
    for subject in ("Cots", "Fuel"):
        wired.say(wired.one, f"omar operations /213 logistics {subject} due:0605")
    wired.engine.disconnected("one", "no route")
    wired.clock.time += timedelta(minutes=10)
    return wired


def flagged(stage, outlet=None):
    outlet = outlet or stage.one
    stage.run(stage.engine.fire_timers())
    stage.run(stage.engine.couriers[outlet.platform].drain())
    return [item for each in outlet.of("overdue") for item in each.post.items]


def test_a_reply_typed_meanwhile_is_heard_before_any_flag(cut_off):
    assert flagged(cut_off) == []
    assert cut_off.run(cut_off.engine.fire_timers()) is None
    cut_off.engine.connected("one")
    assert flagged(cut_off) == []
    cut_off.queue(cut_off.one, "lee logistics /213 reply M-1 Coming", age=timedelta(minutes=8))
    cut_off.engine.caught_up("one")
    assert flagged(cut_off) == ["M-2"]


def test_a_connection_that_keeps_breaking_does_not_silence_them(cut_off, watch):
    for watch.seconds in (20, 40, 61):
        cut_off.engine.connected("one")
        cut_off.engine.disconnected("one", "it broke again")
    assert flagged(cut_off) == ["M-1", "M-2"]


def test_an_incident_on_another_platform_keeps_its_time(cut_off):
    cut_off.queue(cut_off.two, "zoe lobby /open Ridge Fire")
    cut_off.queue(cut_off.two, "zoe operations /213 logistics Hose due:+5m")
    cut_off.clock.time += timedelta(minutes=10)
    assert (flagged(cut_off, cut_off.two), flagged(cut_off)) == (["M-1"], [])


def test_an_incident_on_both_keeps_its_time_while_either_works(cut_off):
    cut_off.queue(cut_off.one, "dana dm /bridge")
    assert flagged(cut_off) == []
    code = re.search(r"!ics code \S+", cut_off.one.sent[-1].text)[0]
    cut_off.engine.disconnected("two", "no route")
    cut_off.queue(cut_off.two, f"dana lobby {code}")
    assert flagged(cut_off, cut_off.two) == []
    cut_off.engine.connected("two")
    cut_off.engine.caught_up("two")
    assert flagged(cut_off, cut_off.two) == ["M-1", "M-2"]


@pytest.mark.parametrize(
    ("failure", "expected"),
    [(ConnectionError("no route"), []), (None, ["M-1", "M-2"]), (KeyError(), ["M-1", "M-2"])],
)
def test_after_a_minute_they_wait_only_while_nothing_could_be_posted(
    cut_off, watch, monkeypatch, failure, expected
):
    monkeypatch.setattr(service, "_PING_SECONDS", 0)
    long_after, outlet = asyncio.Event(), cut_off.one

    async def ping():
        if watch.seconds >= 600:
            long_after.set()
            await asyncio.Event().wait()
        watch.seconds += 30
        if failure:
            raise failure

    async def serve(host):
        await long_after.wait()
        await host.fire_timers()
        await host.couriers["one"].drain()

    outlet.ping, outlet.serve = ping, serve
    cut_off.run(service.Service(cut_off.engine, [outlet], cut_off.database.claim).run())
    assert [item for each in outlet.of("overdue") for item in each.post.items] == expected
