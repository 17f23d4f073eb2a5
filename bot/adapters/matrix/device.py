"""The bot's device: its keys, and those of them that it publishes for others to use."""

import time
from contextlib import suppress
from datetime import timedelta
from typing import Any

from nio.crypto import Olm

from bot.adapters.matrix.content import Json, part, string
from bot.adapters.matrix.keyring import Keyring, keys_prefix
from bot.adapters.matrix.session import PLATFORM, Session
from bot.chat.adapter import CannotStart, Host, Undeliverable

_ONE_TIME = "signed_curve25519"
# Only the last two spare keys are kept, and a message made with one may be on its way.
_SPARE_KEY_LASTS_SECONDS = 3600


class _Olm(Olm):  # type: ignore[misc]
    # nio's hour would leave someone unheard for that long, and its 100,000 take tens of megabytes.
    _unwedging_interval = timedelta(minutes=1)
    _message_index_store_size = 5000

    def _should_accept_forward(self, sender: str, sender_key: str, event: Any) -> bool:
        """nio takes a requested key only from the bot's other devices. Its maker will do."""
        request = self.outgoing_key_requests.get(event.session_id)
        maker = string(event.source, "content", "sender_key")
        return bool(request and request.room_id == event.room_id and maker == sender_key)


async def published_keys(session: Session) -> Json:
    """What the homeserver tells others of the bot's devices and identity."""
    asked: Json = {"device_keys": {session.user_id: []}}
    answer = await session.call("POST", "keys", "query", body=asked)
    device = part(answer, "device_keys", session.user_id, session.device_id)
    return {
        "device": device,
        "fingerprint": string(device, "keys", f"ed25519:{session.device_id}"),
        "master": part(answer, "master_keys", session.user_id),
        "self_signing": part(answer, "self_signing_keys", session.user_id),
    }


async def load_device(session: Session, host: Host) -> "Device":
    stored = await host.recall_all(PLATFORM, keys_prefix(session.user_id))
    keyring = Keyring(session.user_id, session.device_id, stored)
    try:
        olm = _Olm(session.user_id, session.device_id, keyring)
    except Exception as error:
        raise CannotStart(
            f"The encryption keys in the database are damaged ({type(error).__name__}). "
            "Restore a backup."
        ) from None
    keyring.loaded()
    session.client.store, session.client.olm = keyring, olm
    return Device(session, host, keyring, olm)


class Device:
    def __init__(self, session: Session, host: Host, keyring: Keyring, olm: Any) -> None:
        self._session, self._host, self.keyring, self.olm = session, host, keyring, olm
        self.id = session.device_id
        self._in_stock: int | None = None
        self._spare_is_used, self._spare_kept_until = False, 0.0
        self._unpublished: Json | None = None
        self._cannot_save = False

    @property
    def fingerprint(self) -> str:
        return str(self.olm.account.identity_keys["ed25519"])

    @property
    def was_published(self) -> bool:
        return bool(self.olm.account.shared)

    async def save(self) -> None:
        try:
            await self.keyring.save(self._host)
        except BaseException:
            self._cannot_save = True
            raise
        self._cannot_save = False

    async def save_if_possible(self) -> bool:
        """People must still hear that the database is failing. Only `save` then waits for it."""
        if not self._cannot_save:
            with suppress(Exception):
                await self.save()
        return not self._cannot_save

    async def publish(self) -> None:
        """Safe to repeat."""
        keys = {f"{kind}:{self.id}": key for kind, key in self.olm.account.identity_keys.items()}
        described = {
            "algorithms": self.olm._algorithms,
            "device_id": self.id,
            "user_id": self._session.user_id,
            "keys": keys,
        }
        await self._upload({"device_keys": self._signed(described), **self._fresh_keys(0, True)})
        self.olm.account.shared = True
        self.olm.save_account()
        await self.save()

    def take_stock(self, sync: Json) -> None:
        if (counts := sync.get("device_one_time_keys_count")) is not None:
            self._in_stock = counts.get(_ONE_TIME, 0)
        if (unused := sync.get("device_unused_fallback_key_types")) is not None:
            self._spare_is_used = _ONE_TIME not in unused

    async def restock(self) -> None:
        """Each device that first writes to the bot uses up a one-time key, or else the spare."""
        stock = self._in_stock
        spare = self._spare_is_used and self._spare_kept_until <= time.monotonic()
        if self._unpublished is None:
            if stock is None or (stock > self.olm.account.max_one_time_keys // 2 and not spare):
                return
            self._unpublished = self._fresh_keys(stock, spare)
        try:
            await self._upload(self._unpublished)
        except Undeliverable:
            self._unpublished = self._in_stock = None
            raise
        self._unpublished = self._in_stock = None

    async def _upload(self, keys: Json) -> None:
        await self.save()
        await self._session.call("POST", "keys", "upload", body=keys)

    def _fresh_keys(self, in_stock: int, with_spare: bool) -> Json:
        """Counted as published at once: after a crash, a key is better wasted than used twice."""
        account = self.olm.account._account
        account.generate_one_time_keys(max(account.max_number_of_one_time_keys - in_stock, 0))
        if with_spare:
            account.generate_fallback_key()
            self._spare_kept_until = time.monotonic() + _SPARE_KEY_LASTS_SECONDS
        keys = {
            "one_time_keys": self._offered(account.one_time_keys),
            "fallback_keys": self._offered(account.fallback_key, fallback=True),
        }
        account.mark_keys_as_published()
        self.olm.save_account()
        return keys

    def _offered(self, keys: dict[str, Any], **marks: bool) -> Json:
        """Named after themselves, since their numbers would repeat after a backup is restored."""
        public = (key.to_base64() for key in keys.values())
        return {f"{_ONE_TIME}:{x[:16]}": self._signed({"key": x, **marks}) for x in public}

    def _signed(self, subject: Json) -> Json:
        signature = {f"ed25519:{self.id}": self.olm.sign_json(subject)}
        return {**subject, "signatures": {self._session.user_id: signature}}
