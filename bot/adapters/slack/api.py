"""Slack's Web API, with its errors in the engine's terms."""

from collections.abc import AsyncIterator
from typing import Any

from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient

from bot.chat.adapter import Throttled, Undeliverable

PLATFORM = "slack"
Json = dict[str, Any]

_PAGE = 200
_PASSING = ("internal_error", "fatal_error", "service_unavailable", "request_timeout")
_BAD_TOKEN = ("invalid_auth", "not_authed", "token_revoked", "token_expired", "account_inactive")


class Refused(Undeliverable):
    def __init__(self, code: str) -> None:
        super().__init__(code)
        self.code = code


class BadToken(ConnectionError):
    """What was being sent can wait for a new token."""


class WebApi:
    def __init__(self, client: AsyncWebClient) -> None:
        self.client = client

    async def call(self, method: str, **arguments: Any) -> Json:
        given = {name: value for name, value in arguments.items() if value is not None}
        try:
            response = await getattr(self.client, method.replace(".", "_"))(**given)
        except SlackApiError as error:
            raise _translated(error.response) from None
        return dict(response.data)

    async def pages(self, method: str, key: str, **arguments: Any) -> AsyncIterator[Json]:
        cursor = None
        while True:
            page = await self.call(method, limit=_PAGE, cursor=cursor, **arguments)
            for each in page.get(key, ()):
                yield each
            if not (cursor := page.get("response_metadata", {}).get("next_cursor")):
                return


def _translated(response: Any) -> Exception:
    # When the body is not JSON, the SDK hands over aiohttp's response in place of its own.
    status = getattr(response, "status_code", None) or response.status
    data = getattr(response, "data", None)
    code = data.get("error") if isinstance(data, dict) else None
    if status == 429 or code == "ratelimited":
        return Throttled(float(response.headers.get("Retry-After", 1)))
    if code in _BAD_TOKEN:
        return BadToken(code)
    if status >= 500 or code is None or code in _PASSING:
        return ConnectionError(code or f"HTTP {status}")
    return Refused(code)
