"""Keeps a Socket Mode connection open, and hands what arrives on it to Bolt.

The SDK's own client will not do: after a failed handshake it retries the same one-time URL
without end, and it reconnects without saying so, which would leave the gap unread.
"""

import asyncio
import json
import logging
from collections.abc import Awaitable, Callable
from contextlib import suppress

import aiohttp
from slack_bolt.async_app import AsyncApp
from slack_bolt.request.async_request import AsyncBoltRequest

from bot.adapters.slack.api import Json, WebApi
from bot.adapters.slack.errors import unreachable
from bot.adapters.slack.tokens import WrongToken
from bot.chat.adapter import Throttled

log = logging.getLogger(__name__)

_PING_SECONDS = 10
_LONGEST_PAUSE_SECONDS = 15
# How long a connection that Slack is retiring stays open beside its successor.
_OVERLAP_SECONDS = 10


class Connection:
    def __init__(
        self,
        api: WebApi,
        new_url: Callable[[], Awaitable[str]],
        app: AsyncApp,
        on_hello: Callable[[bool], None],
        on_loss: Callable[[str], None],
    ) -> None:
        self._api, self._new_url, self._app, self._on_hello = api, new_url, app, on_hello
        self._on_loss = on_loss
        self._tasks = asyncio.TaskGroup()
        self._greeted: set[aiohttp.ClientWebSocketResponse] = set()

    async def keep_open(self, url: str | None) -> None:
        clock, pause = asyncio.get_running_loop().time, 0.0
        async with self._tasks:
            while True:
                began, ending = clock(), asyncio.Event()
                try:
                    socket = await self._open(url or await self._new_url())
                    self._tasks.create_task(self._listen(socket, ending))
                    await ending.wait()
                except Throttled as throttled:
                    self._on_loss(f"cannot connect ({throttled})")
                    await asyncio.sleep(throttled.seconds)
                except WrongToken as wrong:
                    log.error("%s %s", wrong, wrong.remedy)
                    self._on_loss(str(wrong))
                except ConnectionError as error:
                    log.warning("Cannot connect to Slack (%s); trying again", error)
                    self._on_loss(f"cannot connect ({error})")
                url = None
                pause = 0 if clock() - began > _LONGEST_PAUSE_SECONDS else pause
                await asyncio.sleep(pause)
                pause = min(pause * 2 + 0.5, _LONGEST_PAUSE_SECONDS)

    async def _open(self, url: str) -> aiohttp.ClientWebSocketResponse:
        try:
            return await self._api.http.ws_connect(
                url, heartbeat=_PING_SECONDS, proxy=self._api.proxy
            )
        except (aiohttp.ClientError, TimeoutError) as error:
            raise unreachable(error) from None

    async def _listen(self, socket: aiohttp.ClientWebSocketResponse, ending: asyncio.Event) -> None:
        try:
            async with socket, asyncio.timeout(None) as lifetime:
                async for frame in socket:
                    envelope = _envelope(frame)
                    if envelope.get("type") == "hello":
                        was_away = not self._greeted
                        self._greeted.add(socket)
                        self._on_hello(was_away)
                    elif envelope.get("type") == "disconnect":
                        lifetime.reschedule(asyncio.get_running_loop().time() + _OVERLAP_SECONDS)
                        ending.set()
                    elif "envelope_id" in envelope:
                        self._tasks.create_task(self._dispatch(socket, envelope))
        except (aiohttp.ClientError, OSError) as error:
            log.debug("A connection to Slack ended: %s", unreachable(error))
        self._greeted.discard(socket)
        if not ending.is_set():
            log.warning("Lost the connection to Slack")
            self._on_loss("the connection was lost")
            ending.set()

    async def _dispatch(self, socket: aiohttp.ClientWebSocketResponse, envelope: Json) -> None:
        try:
            request = AsyncBoltRequest(mode="socket_mode", body=envelope["payload"])
            response = await self._app.async_dispatch(request)
            payload = {"payload": json.loads(response.body)} if response.body else {}
        except Exception:
            log.exception("Cannot read what Slack sent")
            return
        if response.status == 200:
            with suppress(aiohttp.ClientError, OSError):
                await socket.send_json({"envelope_id": envelope["envelope_id"], **payload})


def _envelope(frame: aiohttp.WSMessage) -> Json:
    with suppress(TypeError, ValueError):
        if isinstance(envelope := frame.json(), dict):
            return envelope
    return {}
