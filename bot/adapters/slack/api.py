"""Slack's Web API."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field
from email.utils import parsedate_to_datetime
from typing import Any
from urllib.parse import urlsplit
from urllib.request import getproxies, proxy_bypass

import aiohttp
from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient

from bot.adapters.slack.errors import BadToken, Refused, translated, unreachable
from bot.chat.adapter import Throttled

log = logging.getLogger(__name__)

PLATFORM = "slack"
Json = dict[str, Any]

_PAGE = 200
_TIMEOUT_SECONDS = 20
# The Date header counts whole seconds and takes a while to arrive.
_SAME_TIME_SECONDS = 3
_RETRY_SECONDS = 2
_WORTH_TRYING_SECONDS = 60


@dataclass(frozen=True)
class SlackAccount:
    bot_token: str = field(repr=False)
    app_token: str = field(repr=False)
    api_url: str
    private_channels: bool = False


class WebApi:
    """Raises Refused, Throttled or ConnectionError, none of which holds a token."""

    http: aiohttp.ClientSession

    def __init__(self, url: str, token: str) -> None:
        # The SDK's own retry after a broken connection could post a message twice.
        self.client = AsyncWebClient(token, f"{url}/", retry_handlers=[])
        # The SDK's own choice ignores NO_PROXY, and aiohttp's would leave the socket out.
        self.proxy = self.client.proxy = _proxy_for(url)
        # These two are as of the latest answer. None if Slack did not say.
        self.scopes: set[str] | None = None
        self.seconds_ahead: float | None = None
        # Is told why Slack refuses the bot's token, and None when it accepts it.
        self.on_token: Callable[[str | None], None] | None = None

    @asynccontextmanager
    async def connected(self) -> AsyncIterator[None]:
        timeout = aiohttp.ClientTimeout(total=_TIMEOUT_SECONDS)
        async with aiohttp.ClientSession(timeout=timeout) as self.http:
            self.client.session = self.http
            yield

    def now(self) -> float:
        """By Slack's clock, which stamps the messages."""
        ahead = self.seconds_ahead or 0
        return time.time() + (ahead if abs(ahead) > _SAME_TIME_SECONDS else 0)

    async def call(self, method: str, **arguments: Any) -> Json:
        given = {name: value for name, value in arguments.items() if value is not None}
        on_token = None if "app_token" in given else self.on_token
        try:
            response = await getattr(self.client, method.replace(".", "_"))(**given)
        except SlackApiError as error:
            ours = translated(method, error.response)
            if on_token and isinstance(ours, BadToken):
                on_token(str(ours))
            raise ours from None
        except (aiohttp.ClientError, TimeoutError) as error:
            raise unreachable(error) from None
        if on_token:
            on_token(None)
        with suppress(TypeError, ValueError):
            said = parsedate_to_datetime(response.headers.get("Date"))
            self.seconds_ahead = said.timestamp() + 0.5 - time.time()
        if scopes := response.headers.get("X-OAuth-Scopes"):
            self.scopes = {scope.strip() for scope in scopes.split(",")}
        return dict(response.data)

    async def call_patiently(self, method: str, **arguments: Any) -> Json:
        """Waits out a rate limit or an outage, for work that no outbox will retry."""
        while True:
            try:
                return await self.call(method, **arguments)
            except Throttled as throttled:
                await asyncio.sleep(throttled.seconds)
            except ConnectionError as error:
                log.warning("Slack did not answer %s (%s); trying again", method, error)
                await asyncio.sleep(_RETRY_SECONDS)

    async def try_to(self, method: str, **arguments: Any) -> None:
        """For what the bot can do without."""
        try:
            async with asyncio.timeout(_WORTH_TRYING_SECONDS):
                await self.call_patiently(method, **arguments)
        except (Refused, TimeoutError) as error:
            log.warning("Slack did not carry out %s: %r", method, error)

    async def pages(
        self, method: str, key: str, *, patiently: bool = False, **arguments: Any
    ) -> AsyncIterator[Json]:
        call, cursor = self.call_patiently if patiently else self.call, None
        while True:
            page = await call(method, limit=_PAGE, cursor=cursor, **arguments)
            for each in page.get(key, ()):
                yield each
            if not (cursor := page.get("response_metadata", {}).get("next_cursor")):
                return

    async def respond(self, url: str, message: Json) -> bool:
        """Through a response URL. False once it is spent: it works five times, for half an hour."""
        try:
            async with self.http.post(url, json=message, proxy=self.proxy) as response:
                return response.status == 200
        except (aiohttp.ClientError, TimeoutError):
            return False


def _proxy_for(url: str) -> str | None:
    parts = urlsplit(url)
    proxy = None if proxy_bypass(parts.netloc) else getproxies().get(parts.scheme)
    return f"http://{proxy}" if proxy and "://" not in proxy else proxy
