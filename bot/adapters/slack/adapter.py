"""Signs on to Slack, and routes what comes from it."""

import asyncio
import logging
import re
from dataclasses import dataclass, field
from functools import partial

from slack_bolt.async_app import AsyncAck, AsyncApp
from slack_bolt.authorization import AuthorizeResult

from bot.adapters.slack.api import PLATFORM, Json, WebApi
from bot.adapters.slack.connection import Connection
from bot.adapters.slack.hearing import Hearing
from bot.adapters.slack.intake import Intake
from bot.adapters.slack.outlet import SlackOutlet
from bot.adapters.slack.reading import Reader
from bot.adapters.slack.tokens import WrongToken, identify, socket_url
from bot.chat.adapter import CannotStart, Host, Throttled

log = logging.getLogger(__name__)

_RETRY_SECONDS = 5
_ANY = re.compile(".*")


@dataclass(frozen=True)
class SlackAccount:
    bot_token: str = field(repr=False)
    app_token: str = field(repr=False)
    api_url: str
    private_channels: bool = False


class SlackAdapter(SlackOutlet):
    def __init__(self, account: SlackAccount) -> None:
        api = WebApi(account.api_url, account.bot_token)
        super().__init__(api, private_channels=account.private_channels)
        self._account = account
        self._new_url = partial(socket_url, api, account.app_token)

    async def serve(self, host: Host) -> None:
        async with self._api.connected():
            identity, url = await self._sign_on()
            self._channels.bot_user_id, self._bot_name = identity["user_id"], identity["user"]
            reader, intake = Reader(self._api, identity), Intake(host)
            hearing = Hearing(self._api, reader, intake, host)
            await hearing.recall_marks()
            host.connected(PLATFORM)

            def on_hello() -> None:
                hearing.reconnected()
                log.info("Connected to Slack as %s in %s", identity["user"], identity["team"])

            app = self._app(identity)
            _route(app, host, hearing, reader, intake)
            listing = reader.directory.list_everyone()
            try:
                async with asyncio.TaskGroup() as tasks:
                    tasks.create_task(hearing.close_gaps())
                    await Connection(self._api.http, self._new_url, app, on_hello).keep_open(url)
            finally:
                listing.cancel()

    async def _sign_on(self) -> tuple[Json, str]:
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
                await asyncio.sleep(seconds)

    def _app(self, identity: Json) -> AsyncApp:
        async def authorize() -> AuthorizeResult:
            return AuthorizeResult(
                enterprise_id=identity.get("enterprise_id"),
                team_id=identity["team_id"],
                bot_user_id=identity["user_id"],
                bot_id=identity["bot_id"],
            )

        # Bolt finds SLACK_BOT_TOKEN in the environment, and would warn that it goes unused.
        errors_only = log.getChild("bolt")
        errors_only.setLevel(logging.ERROR)
        return AsyncApp(
            client=self._api.client,
            authorize=authorize,
            request_verification_enabled=False,
            logger=errors_only,
        )


def _route(app: AsyncApp, host: Host, hearing: Hearing, reader: Reader, intake: Intake) -> None:
    """A message is acknowledged at once, since it can be read back. All else is acknowledged only
    when recorded, so that if the bot stops before then, Slack tells the sender that it failed.
    """

    @app.event("message")
    async def on_message(event: Json) -> None:
        await hearing.hear(event)

    @app.command(_ANY)
    async def on_command(ack: AsyncAck, command: Json) -> None:
        async with intake.turn_soon():
            await intake.record(await reader.slash_command(command))
        await ack()
