"""The bot's device: its login, and the keys that belong to it."""

import logging
from pathlib import Path
from typing import Any

from nio.crypto import Olm
from nio.store import SqliteStore

from bot.adapters.matrix.content import Json, part, string
from bot.adapters.matrix.cross_signing import cross_sign
from bot.adapters.matrix.session import PLATFORM, Session, checked
from bot.chat.adapter import CannotStart, Host

log = logging.getLogger(__name__)

KEYS_LOST = (
    "The device of MATRIX_ACCESS_TOKEN has encryption keys that are not in {folder}. "
    "Restore that folder, or set MATRIX_PASSWORD in place of the token."
)


class _Olm(Olm):  # type: ignore[misc]
    def _should_accept_forward(self, sender: str, sender_key: str, event: Any) -> bool:
        """nio takes a requested key only from the bot's other devices. Its maker will do."""
        request = self.outgoing_key_requests.get(event.session_id)
        maker = string(event.source, "content", "sender_key")
        return bool(request and request.room_id == event.room_id and maker == sender_key)


def store_path(session: Session) -> Path:
    name = "".join(letter if letter.isalnum() else "_" for letter in session.device_id)
    return session.account.keys / f"device-{name}.db"


async def published_keys(session: Session) -> Json:
    """What the homeserver tells others of the bot's devices and identity."""
    asked: Json = {"device_keys": {session.user_id: []}}
    answer = await session.call("POST", "keys", "query", body=asked)
    return {
        "device": part(answer, "device_keys", session.user_id, session.device_id),
        "master": part(answer, "master_keys", session.user_id),
        "self_signing": part(answer, "self_signing_keys", session.user_id),
    }


async def connect(session: Session, host: Host) -> None:
    """Keeps one device for good: its keys read the rooms, and its transaction ids stop repeats."""
    account, client = session.account, session.client
    # Logins are tightly rate limited, so a restart must not need one.
    if not await session.resume(await host.recall(PLATFORM, account.token_key)):
        await _log_in(session, host, await host.recall(PLATFORM, account.device_key))
    if not session.device_id:
        raise CannotStart("MATRIX_ACCESS_TOKEN belongs to no device. Use MATRIX_PASSWORD.")
    _open_store(session)
    published = await published_keys(session)
    theirs = string(published, "device", "keys", f"ed25519:{session.device_id}")
    if theirs and theirs != client.olm.account.identity_keys["ed25519"]:
        # Other clients refuse a device whose keys have changed.
        if client.access_token == account.access_token or not account.password:
            raise CannotStart(KEYS_LOST.format(folder=account.keys))
        log.warning("The keys of the Matrix device are not in %s; making a new one", account.keys)
        await session.log_out()
        await host.remember(PLATFORM, account.device_key, "")
        await connect(session, host)
        return
    if not theirs:
        client.olm.account.shared = False
        await checked(client.keys_upload())
        published = await published_keys(session)
    client.olm.account.shared = True
    await cross_sign(session, published)


async def _log_in(session: Session, host: Host, device_id: str | None) -> None:
    await session.log_in(device_id)
    await host.remember(PLATFORM, session.account.device_key, session.device_id)
    await host.remember(PLATFORM, session.account.token_key, session.client.access_token)


def _open_store(session: Session) -> None:
    client, path = session.client, store_path(session)
    if client.olm and client.olm.device_id == session.device_id:
        return
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        path.touch(mode=0o600)
        store = SqliteStore(
            session.user_id, session.device_id, str(path.parent), database_name=path.name
        )
        client.store, client.olm = store, _Olm(session.user_id, session.device_id, store)
    except Exception as error:
        raise CannotStart(
            f"Cannot use the encryption keys in {path} ({error}). Check that the bot may write "
            "there; if the file is damaged, restore it or remove it."
        ) from None
