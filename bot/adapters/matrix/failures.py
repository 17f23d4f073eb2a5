"""What goes wrong with a request, in the engine's terms and in words that a person can read."""

import os
from collections.abc import Awaitable, Iterator
from contextlib import contextmanager
from typing import Any

from aiohttp import ClientConnectorError, ClientError, ClientResponseError, ClientSSLError
from nio import ErrorResponse

from bot.adapters.matrix.content import part, string
from bot.chat.adapter import Throttled, Undeliverable

_DEFAULT_WAIT_MS = 5000
_NOT_MATRIX = "what answers is not a Matrix server"
# An administrator can lift these, and they are no fault of the one message that meets them.
_OF_THE_ACCOUNT = ("M_CONSENT_NOT_GIVEN", "M_RESOURCE_LIMIT_EXCEEDED", "M_USER_SUSPENDED")


class LoggedOut(ConnectionError):
    """The access token is no good. What was being sent can wait for a new one."""


def failure(status: int, answer: Any) -> Exception:
    code = string(answer, "errcode")
    cause = (code and string(answer, "error").rstrip(".")) or code
    if status == 429:
        wait_ms = part(answer, "retry_after_ms") or _DEFAULT_WAIT_MS
        return Throttled(wait_ms / 1000, everywhere=True)
    if status == 401:
        return LoggedOut(f"the homeserver does not accept the bot's login: {cause or status}")
    # An error without a Matrix code comes from a proxy, whose server may yet return.
    if not code:
        return ConnectionError(f"{_NOT_MATRIX} (HTTP {status})")
    if 400 <= status < 500 and code not in _OF_THE_ACCOUNT:
        return Undeliverable(cause)
    return ConnectionError(f"the homeserver says: {cause}")


@contextmanager
def network_faults() -> Iterator[None]:
    """Some of aiohttp's errors carry the request's headers, and so the token. None gets out."""
    try:
        yield
    except (ClientError, TimeoutError) as error:
        raise ConnectionError(_in_words(error)) from None


def _in_words(error: Exception) -> str:
    if isinstance(error, TimeoutError):
        return "the homeserver does not answer in time"
    if isinstance(error, ClientSSLError):
        return "the homeserver's TLS certificate is not trusted, or it does not speak https"
    if isinstance(error, ClientConnectorError):
        number = error.errno or 0
        reason = os.strerror(number) if number > 0 else error.strerror or "no route"
        return f"cannot reach the homeserver ({reason.lower()})"
    if isinstance(error, ClientResponseError):
        return _NOT_MATRIX
    return "the connection to the homeserver broke"


async def checked(request: Awaitable[Any]) -> Any:
    """nio returns errors; this raises them."""
    with network_faults():
        response = await request
    if not isinstance(response, ErrorResponse):
        return response
    status = response.transport_response.status if response.transport_response else 500
    answer = {"errcode": response.status_code, "error": response.message}
    raise failure(status, {**answer, "retry_after_ms": response.retry_after_ms})
