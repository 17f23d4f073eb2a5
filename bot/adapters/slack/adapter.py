"""Signs on to Slack, and puts the adapter's parts together."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from functools import partial

from bot.adapters.slack.api import PLATFORM, Json, SlackAccount, WebApi
from bot.adapters.slack.checks import check_slack
from bot.adapters.slack.connection import Connection
from bot.adapters.slack.errors import BadToken
from bot.adapters.slack.forms import Forms
from bot.adapters.slack.hearing import Hearing
from bot.adapters.slack.inbox import Inbox
from bot.adapters.slack.intake import Intake
from bot.adapters.slack.outlet import SlackOutlet
from bot.adapters.slack.presence import Presence
from bot.adapters.slack.reading import Reader
from bot.adapters.slack.request_queue import RequestQueue
from bot.adapters.slack.routes import Routes
from bot.adapters.slack.tokens import WrongToken, identify, socket_url
from bot.chat.adapter import CannotStart, Finding, Host, Throttled

log = logging.getLogger(__name__)

_RETRY_SECONDS = 5


class SlackAdapter(SlackOutlet):
    def __init__(self, account: SlackAccount) -> None:
        api = WebApi(account.api_url, account.bot_token)
        super().__init__(api, private_channels=account.private_channels)
        self._account = account
        self._new_url = partial(socket_url, api, account.app_token)

    async def serve(self, host: Host) -> None:
        async with self._api.connected():
            identity, url = await self._sign_on(host)
            self._start_afresh(identity)
            try:
                async with asyncio.TaskGroup() as tasks:
                    await self._listen(host, identity, url, tasks)
            finally:
                self._api.on_token = None

    async def check(self, remembered: Mapping[str, str]) -> list[Finding]:
        return await check_slack(self._account)

    async def ping(self) -> None:
        with suppress(BadToken):
            await self._api.call("auth.test")

    async def _listen(self, host: Host, identity: Json, url: str, tasks: asyncio.TaskGroup) -> None:
        api, presence, inbox = self._api, Presence(host), Inbox(host)
        reader, intake = Reader(api, identity, self._heads), Intake(host, tasks)
        hearing, forms = Hearing(api, reader, intake, host), Forms(api, host, reader, self)
        requests = RequestQueue(inbox, intake, reader, forms, self)
        routes = Routes(
            api, host, self._channels, reader, intake, hearing, requests, forms, presence
        )

        def on_hello(was_away: bool) -> None:
            presence.socket(None)
            hearing.read_back(holding=was_away)
            log.info("Connected to Slack as %s in %s", identity["user"], identity["team"])

        await _patiently(hearing.recall_marks)
        await _patiently(requests.resume)
        api.on_token = presence.token
        # The Web API works, so the outbox may go. Until the socket opens, nothing is heard.
        host.connected(PLATFORM)
        presence.socket("connecting")
        tasks.create_task(inbox.keep())
        tasks.create_task(hearing.close_gaps())
        tasks.create_task(reader.directory.keep_listed())
        app = routes.app(identity)
        await Connection(api, self._new_url, app, on_hello, presence.socket).keep_open(url)

    async def _sign_on(self, host: Host) -> tuple[Json, str]:
        """Waits for a Slack that is down, but not for a token that is wrong."""
        while True:
            try:
                return await identify(self._api), await self._new_url()
            except WrongToken as wrong:
                raise CannotStart(f"{wrong} {wrong.remedy}") from None
            except (ConnectionError, Throttled) as error:
                seconds = error.seconds if isinstance(error, Throttled) else _RETRY_SECONDS
                where = self._account.api_url
                log.warning("Slack at %s: %s; trying again in %s s", where, error, seconds)
                host.disconnected(PLATFORM, f"cannot sign on ({error})")
                await asyncio.sleep(seconds)


async def _patiently(read: Callable[[], Awaitable[None]]) -> None:
    """A database that is away for a moment is no reason to stop."""
    while True:
        try:
            return await read()
        except Exception as error:
            log.error("Cannot read the database (%r); trying again", error)
            await asyncio.sleep(_RETRY_SECONDS)
