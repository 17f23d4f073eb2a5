"""A device's encryption keys, kept in the bot's database. It stands in for nio's store.

nio reports each change as it makes it, and `save` writes all of them in one transaction. Whoever
is about to let something out that depends on a change must `save` first, so a crash forgets only
what nobody else has seen.
"""

import asyncio
import json
from collections.abc import Callable, Iterator, Mapping
from datetime import datetime
from typing import Any

from nio.crypto import (
    DeviceStore,
    GroupSessionStore,
    InboundGroupSession,
    OlmAccount,
    OlmDevice,
    Session,
    SessionStore,
)

from bot.adapters.matrix.session import PLATFORM
from bot.chat.adapter import Host


def keys_prefix(user_id: str) -> str:
    return f"keys {user_id} "


class Keyring:
    def __init__(self, user_id: str, device_id: str, stored: Mapping[str, str]) -> None:
        self._prefix, self._stored = keys_prefix(user_id), stored
        # Room keys outlive the device that received them; these do not.
        self._account, self._channels = f"account {device_id}", f"channel {device_id} "
        # Each is pickled when it is saved, because nio reports some changes before it makes them.
        self._changes: dict[str, Callable[[], object] | None] = {}
        self._saving = asyncio.Lock()
        self._own_key = ""
        self._devices = DeviceStore()

    async def save(self, host: Host) -> None:
        async with self._saving:
            changes, self._changes = self._changes, {}
            if not changes:
                return
            rows = {
                self._prefix + key: json.dumps(value()) if value else None
                for key, value in changes.items()
            }
            try:
                await host.remember_all(PLATFORM, rows)
            except BaseException:
                self._changes = {**changes, **self._changes}
                raise

    def loaded(self) -> None:
        """nio has taken all that it needs, so the stored copy can go."""
        self._stored = {}

    def _rows(self, prefix: str) -> Iterator[Any]:
        begins = self._prefix + prefix
        return (json.loads(row) for key, row in self._stored.items() if key.startswith(begins))

    # The rest is what nio's Olm machine asks of a store.

    def load_account(self) -> OlmAccount | None:
        if not (row := self._stored.get(self._prefix + self._account)):
            return None
        pickle, is_published = json.loads(row)
        account = OlmAccount.from_pickle(pickle.encode(), shared=is_published)
        self._own_key = account.identity_keys["curve25519"]
        return account

    def save_account(self, account: OlmAccount) -> None:
        self._own_key = account.identity_keys["curve25519"]
        self._changes[self._account] = lambda: [account.pickle().decode(), account.shared]

    def load_sessions(self) -> SessionStore:
        channels = SessionStore()
        for peer, pickle, *times in self._rows(self._channels):
            made, used = map(datetime.fromisoformat, times)
            channels.add(peer, Session.from_pickle(pickle.encode(), made, use_time=used))
        return channels

    def save_session(self, peer: str, channel: Session) -> None:
        self._changes[self._channels + channel.id] = lambda: [
            peer,
            channel.pickle().decode(),
            channel.creation_time.isoformat(),
            channel.use_time.isoformat(),
        ]

    def forget_session(self, channel: Session) -> None:
        self._changes[self._channels + channel.id] = None

    def load_inbound_group_sessions(self) -> GroupSessionStore:
        room_keys = GroupSessionStore()
        for pickle, *origin in self._rows("room "):
            room_keys.add(InboundGroupSession.from_pickle(pickle.encode(), *origin))
        return room_keys

    def save_inbound_group_session(self, key: InboundGroupSession) -> None:
        # The bot never reads what it has said.
        if key.sender_key != self._own_key:
            row = [key.pickle().decode(), key.ed25519, key.sender_key, key.room_id]
            self._changes[f"room {key.room_id} {key.sender_key} {key.id}"] = lambda: row

    def load_device_keys(self) -> DeviceStore:
        for row in self._rows("device "):
            self._devices[row[0]][row[1]] = OlmDevice(*row)
        return self._devices

    def save_device_keys(self, changed: Mapping[str, Mapping[str, OlmDevice]]) -> None:
        for devices in changed.values():
            for device in devices.values():
                self._save_device(device)

    def _save_device(self, device: OlmDevice) -> None:
        row = [device.user_id, device.id, device.keys, device.display_name]
        key = f"device {device.user_id} {device.id}"
        self._changes[key] = None if device.deleted else lambda: row
        if device.deleted:
            # nio would shun it for good, even if the same device came back.
            del self._devices[device.user_id][device.id]

    # Requests for keys are made again after a restart, from the messages that still lack them.

    def load_outgoing_key_requests(self) -> dict[str, object]:
        return {}

    def add_outgoing_key_request(self, request: object) -> None:
        return

    remove_outgoing_key_request = add_outgoing_key_request

    # Nobody can verify a device on the bot's behalf, so every device of a member gets the keys.

    def is_device_ignored(self, device: OlmDevice) -> bool:
        return True

    def is_device_verified(self, device: OlmDevice) -> bool:
        return False

    is_device_blacklisted = is_device_verified
