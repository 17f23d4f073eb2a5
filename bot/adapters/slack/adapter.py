"""Listens on Slack."""

import asyncio
import logging
import re
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass, field

import aiohttp
from slack_bolt.adapter.socket_mode.aiohttp import AsyncSocketModeHandler
from slack_bolt.async_app import AsyncAck, AsyncApp
from slack_bolt.authorization import AuthorizeResult
from slack_sdk.web.async_client import AsyncWebClient

from bot.adapters.slack.api import PLATFORM, BadToken, Json, Refused, WebApi
from bot.adapters.slack.outlet import SlackOutlet
from bot.adapters.slack.reading import Reader
from bot.chat.adapter import CannotStart, Host, Throttled
from bot.chat.events import Event

log = logging.getLogger(__name__)

# Slack allows three.
_ACKNOWLEDGE_SECONDS = 2
_RETRY_SECONDS = 5


@dataclass(frozen=True)
class SlackAccount:
    bot_token: str = field(repr=False)
    app_token: str = field(repr=False)
    api_url: str
    private_channels: bool = False


class SlackAdapter(SlackOutlet):
    def __init__(self, account: SlackAccount) -> None:
        # The SDK's own retry after a broken connection could post a message twice.
        client = AsyncWebClient(account.bot_token, f"{account.api_url}/", retry_handlers=[])
        super().__init__(WebApi(client))
        self._account = account
        self._reader = Reader(self._api)
        self._heard = asyncio.Queue[tuple[Callable[[], Awaitable[Event | None]], asyncio.Event]]()

    async def serve(self, host: Host) -> None:
        async with aiohttp.ClientSession(trust_env=True) as connections:
            self._api.client.session = connections
            identity = await self._sign_on()
            self._bot_user_id = self._reader.bot_user_id = identity["user_id"]
            socket = AsyncSocketModeHandler(self._app(identity), self._account.app_token)
            try:
                await socket.connect_async()  # type: ignore[no-untyped-call]
                log.info("Connected to Slack as %s in %s", identity["user"], identity["team"])
                host.connected(PLATFORM)
                host.caught_up(PLATFORM)
                await self._record_in_order(host)
            finally:
                await socket.close_async()  # type: ignore[no-untyped-call]

    async def _sign_on(self) -> Json:
        while True:
            setting = "SLACK_BOT_TOKEN"
            try:
                identity = await self._api.call("auth.test")
                setting = "SLACK_APP_TOKEN"
                await self._api.call("apps.connections.open", app_token=self._account.app_token)
                return identity
            except (BadToken, Refused) as refused:
                raise CannotStart(f"Slack does not accept {setting} ({refused}).") from None
            except (OSError, aiohttp.ClientError, Throttled) as error:
                where = self._account.api_url
                log.warning("Slack at %s: %s; trying again in %s s", where, error, _RETRY_SECONDS)
                await asyncio.sleep(_RETRY_SECONDS)

    def _app(self, identity: Json) -> AsyncApp:
        async def authorize() -> AuthorizeResult:
            return AuthorizeResult(
                enterprise_id=identity.get("enterprise_id"),
                team_id=identity["team_id"],
                bot_token=self._account.bot_token,
                bot_user_id=identity["user_id"],
                bot_id=identity.get("bot_id"),
            )

        app = AsyncApp(
            client=self._api.client, authorize=authorize, request_verification_enabled=False
        )

        @app.command(re.compile(".*"))
        async def on_command(ack: AsyncAck, command: Json) -> None:
            # Unacknowledged, Slack tells the sender that it failed: right, if we stop before then.
            recorded = self._enqueue(lambda: self._reader.slash_command(command))
            with suppress(TimeoutError):
                await asyncio.wait_for(recorded.wait(), _ACKNOWLEDGE_SECONDS)
            await ack()

        @app.event("message")
        async def on_message(event: Json) -> None:
            self._enqueue(lambda: self._reader.message(event))

        return app

    def _enqueue(self, read: Callable[[], Awaitable[Event | None]]) -> asyncio.Event:
        recorded = asyncio.Event()
        self._heard.put_nowait((read, recorded))
        return recorded

    async def _record_in_order(self, host: Host) -> None:
        while True:
            read, recorded = await self._heard.get()
            try:
                event = await read()
            except Exception:
                log.exception("Cannot read an event from Slack")
                event = None
            while event:
                try:
                    await host.receive(event)
                    break
                except Exception:
                    log.exception("Cannot record an event; trying again in %s s", _RETRY_SECONDS)
                    await asyncio.sleep(_RETRY_SECONDS)
            recorded.set()
