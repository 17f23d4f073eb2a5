"""Slack's Web API, with its errors in the engine's terms."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from email.utils import parsedate_to_datetime
from typing import Any

import aiohttp
from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient

from bot.chat.adapter import Throttled, Undeliverable

log = logging.getLogger(__name__)

PLATFORM = "slack"
Json = dict[str, Any]

_PAGE = 200
_TIMEOUT_SECONDS = 20
# The Date header counts whole seconds and takes a while to arrive.
_SAME_TIME_SECONDS = 3
_PASSING = ("internal_error", "fatal_error", "service_unavailable", "request_timeout")
_BAD_TOKEN = ("invalid_auth", "not_authed", "token_revoked", "token_expired", "account_inactive")
# Users read these, where the bot says why it went another way.
_IN_WORDS = {
    "restricted_action": "the workspace does not allow it",
    "channel_not_found": "I am not in that channel",
    "not_in_channel": "I am not in that channel",
    "is_archived": "the channel is archived",
}


class Refused(Undeliverable):
    def __init__(self, code: str, needed: str | None = None) -> None:
        lacking = f"the app lacks the scope {needed}" if needed else None
        super().__init__(lacking or _IN_WORDS.get(code, code))
        self.code = code


class BadToken(ConnectionError):
    """What was being sent can wait for a new token."""


class WebApi:
    """Raises Refused, Throttled or ConnectionError, none of which holds a token."""

    http: aiohttp.ClientSession

    def __init__(self, url: str, token: str) -> None:
        # The SDK's own retry after a broken connection could post a message twice.
        self.client = AsyncWebClient(token, f"{url}/", retry_handlers=[])
        # These two are as of the latest answer. None if Slack did not say.
        self.scopes: set[str] | None = None
        self.seconds_ahead: float | None = None
        # Is told why Slack refuses the bot's token, and None when it accepts it.
        self.on_token: Callable[[str | None], None] | None = None

    @asynccontextmanager
    async def connected(self) -> AsyncIterator[None]:
        timeout = aiohttp.ClientTimeout(total=_TIMEOUT_SECONDS)
        async with aiohttp.ClientSession(trust_env=True, timeout=timeout) as self.http:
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
            translated = _translated(method, error.response)
            if on_token and isinstance(translated, BadToken):
                on_token(str(translated))
            raise translated from None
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
        """Waits out a rate limit, for work that no outbox will retry."""
        while True:
            try:
                return await self.call(method, **arguments)
            except Throttled as throttled:
                await asyncio.sleep(throttled.seconds)

    async def try_to(self, method: str, **arguments: Any) -> None:
        """For what the bot can do without."""
        try:
            await self.call_patiently(method, **arguments)
        except (Refused, ConnectionError) as error:
            log.warning("Slack did not carry out %s: %s", method, error)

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
            async with self.http.post(url, json=message) as response:
                return response.status == 200
        except (aiohttp.ClientError, TimeoutError):
            return False


def unreachable(error: Exception) -> ConnectionError:
    """aiohttp's errors can carry the request, and with it the token."""
    says_why = isinstance(error, aiohttp.ClientConnectorError)
    return ConnectionError(str(error) if says_why else type(error).__name__)


def _translated(method: str, response: Any) -> Exception:
    # When the body is not JSON, the SDK hands over aiohttp's response in place of its own.
    status = getattr(response, "status_code", None) or response.status
    data = getattr(response, "data", None)
    body = data if isinstance(data, dict) else {}
    code = body.get("error")
    if status == 429 or code == "ratelimited":
        wait = response.headers.get("Retry-After", "")
        # Several queues feed one channel. If all wait together, the most pressing goes first.
        everywhere = method == "chat.postMessage"
        return Throttled(int(wait) if wait.isdecimal() else 1, everywhere=everywhere)
    if code in _BAD_TOKEN:
        return BadToken(code)
    if status >= 500 or code is None or code in _PASSING:
        return ConnectionError(code or f"HTTP {status}")
    return Refused(code, body.get("needed"))
