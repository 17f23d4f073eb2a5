"""The bot's login, and the homeserver's errors in the engine's terms."""

from collections.abc import Awaitable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from nio import AsyncClient, AsyncClientConfig, ErrorResponse

from bot.chat.adapter import CannotStart, Host, Throttled, Undeliverable

PLATFORM = "matrix"
_DEFAULT_WAIT_MS = 5000


@dataclass(frozen=True)
class MatrixAccount:
    homeserver: str
    user: str
    password: str | None = field(default=None, repr=False)
    access_token: str | None = field(default=None, repr=False)
    # Other homeservers, or single users, whose invitations and commands are accepted.
    allow: frozenset[str] = frozenset()
    # Whether the rooms that the bot makes are encrypted.
    encrypt: bool = True
    # The folder for its encryption keys.
    keys: Path = Path()


class LoggedOut(ConnectionError):
    """The access token is no good. What was being sent can wait for a new one."""


async def checked(request: Awaitable[Any]) -> Any:
    """nio returns errors; this raises them."""
    response = await request
    if not isinstance(response, ErrorResponse):
        return response
    status = response.transport_response.status if response.transport_response else 500
    cause = f"{response.status_code or status}: {response.message}"
    if status == 429:
        raise Throttled((response.retry_after_ms or _DEFAULT_WAIT_MS) / 1000, everywhere=True)
    if status == 401:
        raise LoggedOut(cause)
    # An error without a Matrix code comes from a proxy, whose server may yet return.
    if 400 <= status < 500 and response.status_code:
        raise Undeliverable(cause)
    raise ConnectionError(cause)


class Session:
    def __init__(self, account: MatrixAccount) -> None:
        self.account = account
        # nio would otherwise retry for ever, out of sight of the outbox and its priorities.
        config = AsyncClientConfig(max_limit_exceeded=0, max_timeouts=0, request_timeout=30)
        self.client = AsyncClient(account.homeserver, account.user, config=config)
        self._host: Host | None = None

    @property
    def user_id(self) -> str:
        return str(self.client.user_id)

    @property
    def server_name(self) -> str:
        return self.user_id.partition(":")[2]

    def trusts(self, user_id: str) -> bool:
        server = user_id.partition(":")[2]
        return server == self.server_name or bool({server, user_id} & self.account.allow)

    async def recall(self, key: str) -> str | None:
        assert self._host
        return await self._host.recall(PLATFORM, self._own(key))

    async def remember(self, key: str, value: str) -> None:
        assert self._host
        await self._host.remember(PLATFORM, self._own(key), value)

    def _own(self, key: str) -> str:
        return f"{self.account.user} {key}"

    async def log_in(self, host: Host) -> None:
        """Keeps one device for good, since only its transaction ids stop a repeat being posted."""
        self._host, account = host, self.account
        for token in filter(None, [account.access_token, await self.recall("token")]):
            self.client.access_token = token
            try:
                me = await checked(self.client.whoami())
            except LoggedOut:
                continue
            self.client.restore_login(me.user_id, me.device_id, token)
            return
        if not account.password:
            raise CannotStart("The homeserver does not accept MATRIX_ACCESS_TOKEN.")
        self.client.access_token, self.client.device_id = "", await self.recall("device")
        try:
            login = await checked(self.client.login(account.password, device_name="icsbot"))
        except (Undeliverable, LoggedOut) as refused:
            raise CannotStart(
                f"The homeserver does not accept MATRIX_USER and MATRIX_PASSWORD ({refused})."
            ) from None
        # Logins are tightly rate limited, so a restart must not need one.
        await self.remember("device", login.device_id)
        await self.remember("token", login.access_token)
