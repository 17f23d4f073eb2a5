"""The bot's login, and its requests to the homeserver."""

import json
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote, urlencode

from nio import AsyncClient, AsyncClientConfig

from bot.adapters.matrix.content import Json
from bot.adapters.matrix.failures import LoggedOut, failure, network_faults
from bot.chat.adapter import CannotStart, Undeliverable, read_at_most

PLATFORM = "matrix"
_TIMEOUT_SECONDS = 30
_TRANSFER_SECONDS = 180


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

    @property
    def token_key(self) -> str:
        """Where its access token is remembered, so that no other server is ever shown it."""
        return f"token {self.user} {self.homeserver}"

    @property
    def device_key(self) -> str:
        return f"device {self.user}"


def server_of(user_id: str) -> str:
    return user_id.partition(":")[2]


def _answer(status: int, received: bytes) -> Any:
    try:
        answer = json.loads(received)
    except ValueError:
        answer = None
    if status != 200 or answer is None:
        raise failure(status, answer)
    return answer


class Session:
    def __init__(self, account: MatrixAccount) -> None:
        self.account = account
        # nio would otherwise retry for ever, out of sight of the outbox and its priorities.
        config = AsyncClientConfig(
            max_limit_exceeded=0, max_timeouts=0, request_timeout=_TIMEOUT_SECONDS
        )
        self.client = AsyncClient(account.homeserver, account.user, config=config)
        self._is_closed = False

    @property
    def user_id(self) -> str:
        return str(self.client.user_id)

    @property
    def device_id(self) -> str:
        return str(self.client.device_id or "")

    @property
    def server_name(self) -> str:
        return server_of(self.user_id)

    @property
    def can_renew_device(self) -> bool:
        """A device that came with a token in the settings is not the bot's to replace."""
        return bool(self.account.password) and self.client.access_token != self.account.access_token

    def trusts(self, user_id: str) -> bool:
        server = server_of(user_id)
        return server == self.server_name or bool({server, user_id} & self.account.allow)

    def heeds(self, user_id: str) -> bool:
        return user_id != self.user_id and self.trusts(user_id)

    async def call(
        self,
        method: str,
        *path: str,
        body: Json | None = None,
        api: str = "/_matrix/client/v3",
        seconds: float = _TIMEOUT_SECONDS,
        token: str | None = None,
        **query: str | int | None,
    ) -> Any:
        """A request and its answer as plain JSON. nio's own types leave out too much of events."""
        if self._is_closed:
            raise ConnectionError("not connected")
        url = "/".join([api, *(quote(each, safe="") for each in path)])
        if given := {name: value for name, value in query.items() if value is not None}:
            url += f"?{urlencode(given)}"
        headers = {"Content-Type": "application/json"}
        if token := self.client.access_token if token is None else token:
            headers["Authorization"] = f"Bearer {token}"
        data = None if body is None else json.dumps(body)
        with network_faults():
            response = await self.client.send(method, url, data, headers, timeout=seconds)
            received = await response.read()
        return _answer(response.status, received)

    async def ping(self) -> None:
        await self.call("GET", "versions", api="/_matrix/client", seconds=10)

    async def upload(self, data: bytes, kind: str) -> str:
        """Returns its mxc:// address."""
        headers = {"Authorization": f"Bearer {self.client.access_token}", "Content-Type": kind}
        with network_faults():
            response = await self.client.send(
                "POST", "/_matrix/media/v3/upload", data, headers, timeout=_TRANSFER_SECONDS
            )
            if response.status == 413:
                response.close()
                raise Undeliverable("the file is larger than the homeserver allows")
            return str(_answer(response.status, await response.read())["content_uri"])

    async def fetch(self, path: str, most_bytes: int) -> bytes | None:
        """None if it is larger."""
        headers = {"Authorization": f"Bearer {self.client.access_token}"}
        with network_faults():
            response = await self.client.send("GET", path, None, headers, timeout=_TRANSFER_SECONDS)
            async with response:
                if response.status != 200:
                    _answer(response.status, await response.read())
                if (response.content_length or 0) > most_bytes:
                    return None
                return await read_at_most(response.content.iter_any(), most_bytes)

    async def set_state(self, room_id: str, kind: str, content: Json, key: str = "") -> None:
        await self.call("PUT", "rooms", room_id, "state", kind, key, body=content)

    async def resume(self, stored_token: str | None) -> bool:
        """Whether the token in the settings, or else the stored one, is still good."""
        for token in filter(None, [self.account.access_token, stored_token]):
            try:
                me = await self.call("GET", "account", "whoami", token=token)
            except LoggedOut:
                continue
            self.client.restore_login(me["user_id"], me.get("device_id", ""), token)
            return True
        return False

    async def log_in(self, device_id: str | None) -> None:
        """With the password, as that device or else as a new one."""
        if not self.account.password:
            raise CannotStart("The homeserver does not accept MATRIX_ACCESS_TOKEN.")
        request = {**self.password_proof(), "initial_device_display_name": "icsbot"}
        if device_id:
            request["device_id"] = device_id
        try:
            login = await self.call("POST", "login", body=request, token="")
        except (Undeliverable, LoggedOut) as refused:
            raise CannotStart(
                f"The homeserver does not accept MATRIX_USER and MATRIX_PASSWORD ({refused})."
            ) from None
        self.client.restore_login(login["user_id"], login["device_id"], login["access_token"])

    def password_proof(self) -> Json:
        who = {"type": "m.id.user", "user": self.account.user}
        return {"type": "m.login.password", "identifier": who, "password": self.account.password}

    async def log_out(self) -> None:
        """This deletes the device."""
        await self.call("POST", "logout", body={})

    async def close(self) -> None:
        """For good: another process may now hold the device."""
        self._is_closed = True
        await self.client.close()
