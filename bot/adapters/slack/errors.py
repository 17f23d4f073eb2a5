"""Slack's errors in the engine's terms. None of them holds a token."""

from typing import Any

import aiohttp

from bot.chat.adapter import Throttled, Undeliverable

_THROTTLED = ("ratelimited", "rate_limited")
_PASSING = (
    "internal_error",
    "fatal_error",
    "service_unavailable",
    "request_timeout",
    "team_added_to_org",
    "org_login_required",
)
_BAD_TOKEN = ("invalid_auth", "not_authed", "token_revoked", "token_expired", "account_inactive")
# Users read these, where the bot says what it could not deliver, or why it went another way.
_CAUSES = {
    "the workspace does not allow it": (
        "restricted_action",
        "no_permission",
        "access_denied",
        "ekm_access_denied",
        "team_access_not_granted",
    ),
    "I am not in that channel": ("channel_not_found", "not_in_channel"),
    "the channel is archived": ("is_archived",),
    "the channel does not let me post": (
        "restricted_action_read_only_channel",
        "restricted_action_thread_only_channel",
    ),
    "their account is deactivated or unknown": ("user_disabled", "user_not_found"),
    "Slack does not let me message them": ("user_not_visible", "cannot_dm_bot"),
    "the app's Messages tab is turned off": ("messages_tab_disabled",),
    "Slack does not let me add them": (
        "cant_invite",
        "user_is_restricted",
        "user_is_ultra_restricted",
        "ura_max_channels",
    ),
    "the channel has too many pins": ("too_many_pins",),
    "the message is deleted": ("message_not_found",),
    "the workspace has reached its limit of messages": ("message_limit_exceeded",),
}
_IN_WORDS = {code: cause for cause, codes in _CAUSES.items() for code in codes}


class Refused(Undeliverable):
    def __init__(self, code: str, needed: str | None = None) -> None:
        lacking = f"the app lacks the scope {needed}" if needed else None
        super().__init__(lacking or _IN_WORDS.get(code, f"Slack answered “{code}”"))
        self.code = code


class BadToken(ConnectionError):
    """What was being sent can wait for a new token."""


def unreachable(error: Exception) -> ConnectionError:
    """aiohttp's errors can carry the request, and with it the token."""
    says_why = isinstance(error, aiohttp.ClientConnectorError)
    return ConnectionError(str(error) if says_why else type(error).__name__)


def translated(method: str, response: Any) -> Exception:
    # When the body is not JSON, the SDK hands over aiohttp's response in place of its own.
    status = getattr(response, "status_code", None) or response.status
    data = getattr(response, "data", None)
    body = data if isinstance(data, dict) else {}
    code = body.get("error")
    if status == 429 or code in _THROTTLED:
        wait = response.headers.get("Retry-After", "")
        # Several queues feed one channel. If all wait together, the most pressing goes first.
        everywhere = method == "chat.postMessage"
        return Throttled(max(int(wait), 1) if wait.isdecimal() else 1, everywhere=everywhere)
    if code in _BAD_TOKEN:
        return BadToken(code)
    if status >= 500 or code is None or code in _PASSING:
        return ConnectionError(code or f"HTTP {status}")
    return Refused(code, body.get("needed"))
