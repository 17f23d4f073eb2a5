"""The bot's own pages: its health, its metrics, and whatever else is mounted."""

import asyncio
import socket
from collections.abc import AsyncIterator, Collection, Iterable, Iterator, Mapping
from contextlib import asynccontextmanager, suppress

from aiohttp import web
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Gauge, generate_latest

from bot.chat.adapter import CannotStart
from bot.clock import Clock
from bot.engine.vitals import Vitals
from bot.engine.worker import Worker
from bot.logs import redacted
from storage.database import StorageError

_LOOPBACK, _PORT = "127.0.0.1", 8213
_READ_SECONDS = 5


def bind(listen: str | None) -> socket.socket:
    """A port that nobody asked for is no reason not to start."""
    if listen is None:
        with suppress(OSError):
            return socket.create_server((_LOOPBACK, _PORT))
        return socket.create_server((_LOOPBACK, 0))
    host, _, port = listen.rpartition(":")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host.strip("[]") or _LOOPBACK, int(port)), family=family)
    except OSError as error:
        raise CannotStart(f"ICSBOT_LISTEN: cannot listen on {listen}: {error.strerror}.") from None


def url_of(bound: socket.socket) -> str:
    host, port = bound.getsockname()[:2]
    if host in ("0.0.0.0", "::"):
        host = socket.gethostname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


@asynccontextmanager
async def serving(bound: socket.socket, routes: Iterable[web.RouteDef]) -> AsyncIterator[None]:
    application = web.Application()
    application.add_routes(routes)
    # An address can hold a token, so none is logged.
    runner = web.AppRunner(application, access_log=None, shutdown_timeout=1)
    await runner.setup()
    try:
        await web.SockSite(runner, bound).start()
        yield
    finally:
        await runner.cleanup()


class Monitor:
    """`serving` and `outages` are live: the platforms that this process has, and their faults."""

    def __init__(
        self,
        reader: Worker,
        clock: Clock,
        platforms: Collection[str],
        serving: Collection[str],
        outages: Mapping[str, str],
    ) -> None:
        self._reader, self._clock = reader, clock
        self._platforms, self._serving, self._outages = platforms, serving, outages

    def routes(self) -> list[web.RouteDef]:
        return [web.get("/health", self._health), web.get("/metrics", self._metrics)]

    async def _vitals(self) -> Vitals | None:
        now = self._clock.now()
        with suppress(StorageError, TimeoutError):
            async with asyncio.timeout(_READ_SECONDS):
                return await self._reader.read(lambda store: Vitals.read(store, now))
        return None

    def _state(self, platform: str) -> str:
        if platform not in self._serving:
            return "standing by"
        return "disconnected" if platform in self._outages else "connected"

    def _faults(self, vitals: Vitals | None) -> Iterator[str]:
        for platform, why in self._outages.items():
            yield redacted(f"{platform.capitalize()} is disconnected: {why}")
        if vitals is None:
            yield "The database does not answer."
        elif vitals.late_timers:
            yield vitals.late_timers

    async def _health(self, request: web.Request) -> web.Response:
        vitals = await self._vitals()
        faults = list(self._faults(vitals))
        report = {
            "ok": not faults,
            "faults": faults,
            "platforms": {platform: self._state(platform) for platform in self._platforms},
            "undelivered": len(vitals.undelivered) if vitals else None,
        }
        return web.json_response(report, status=503 if faults else 200)

    async def _metrics(self, request: web.Request) -> web.Response:
        vitals, now = await self._vitals(), CollectorRegistry()

        def gauge(name: str, meaning: str, *labels: str) -> Gauge:
            return Gauge(f"icsbot_{name}", meaning, labels, registry=now)

        gauge("healthy", "Whether /health passes.").set(not any(self._faults(vitals)))
        connected = gauge("connected", "Whether this process hears the platform.", "platform")
        for platform in self._platforms:
            connected.labels(platform).set(self._state(platform) == "connected")
        if vitals:
            gauge("open_incidents", "Incidents that are open.").set(vitals.open_incidents)
            gauge("undelivered", "Posts given up, or stuck.").set(len(vitals.undelivered))
            behind = gauge("timers_behind_seconds", "How late the oldest due timer is.")
            behind.set(vitals.timers_behind.total_seconds())
            waiting = gauge("outbox", "Posts waiting to be sent.", "platform")
            for platform in {*self._platforms, *vitals.waiting}:
                waiting.labels(platform).set(vitals.waiting.get(platform, 0))
        body = generate_latest() + generate_latest(now)
        return web.Response(body=body, headers={"Content-Type": CONTENT_TYPE_LATEST})
