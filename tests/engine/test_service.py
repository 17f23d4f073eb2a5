"""The engine in real time: its health, and how it stops."""

import asyncio
import json
from datetime import timedelta

import aiohttp

from bot import web
from bot.engine.service import Service


def test_health_fails_while_a_platform_is_disconnected_or_a_timer_is_late(wired):
    engine = wired.engine
    monitor = web.Monitor(engine.worker, wired.clock, ["one", "two"], {"one"}, engine.outages)

    async def fetch(path):
        with web.bind("0") as bound:
            assert bound.getsockname()[0] == "127.0.0.1"
            url = f"{web.url_of(bound)}/{path}"
            async with (
                web.serving(bound, monitor.routes()),
                aiohttp.request("GET", url) as response,
            ):
                return response.status, await response.text()

    def health():
        status, body = wired.run(fetch("health"))
        assert json.loads(body)["platforms"]["two"] == "standing by"
        return status, json.loads(body)["faults"]

    wired.say(wired.one, "omar operations /213 logistics Cots due:0601")
    assert health() == (200, [])
    engine.disconnected("one", "xoxb-123 was revoked")
    assert health() == (503, ["One is disconnected: [hidden] was revoked"])
    engine.connected("one")
    wired.clock.time += timedelta(minutes=2)
    assert health() == (503, ["A timer is 60 seconds late."])
    metrics = wired.run(fetch("metrics"))[1].splitlines()
    assert {"icsbot_healthy 0.0", "icsbot_timers_behind_seconds 60.0"} <= set(metrics)
    wired.flush()
    assert health() == (200, [])


def test_stopping_first_sends_what_waits(wired):
    post = wired.one.post

    async def stop_at_the_first(what):
        service.stop()
        return await post(what)

    async def serve(host):
        host.connected("one")
        await asyncio.Event().wait()

    wired.one.post, wired.one.serve = stop_at_the_first, serve
    service = Service(wired.engine, [wired.one], wired.database.claim)
    wired.queue(wired.one, "omar operations /213 logistics Cots")
    wired.queue(wired.one, "omar operations /213 logistics Fuel")

    wired.run(service.run())

    assert len(wired.one.sent) == 6
