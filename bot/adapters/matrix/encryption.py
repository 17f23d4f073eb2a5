"""Encrypting and decrypting, with nio's Olm machine.

nio's own sending counts a room key as shared even when the request failed, and overlooks people
invited since the last sync. Either would leave an alert unreadable, so keys are shared here.
"""

import asyncio
import json
import logging
import time
from collections import defaultdict
from collections.abc import Iterable
from typing import Any
from uuid import uuid4

from nio import MegolmEvent, ToDeviceEvent

from bot.adapters.matrix.content import Json, part, string
from bot.adapters.matrix.device import Device
from bot.adapters.matrix.failures import checked
from bot.adapters.matrix.rooms import Room
from bot.adapters.matrix.session import Session
from bot.chat.adapter import Undeliverable

log = logging.getLogger(__name__)

MEGOLM = "m.megolm.v1.aes-sha2"
_CLAIM_AGAIN_SECONDS = 60
_MOST_CHANNELS_TO_A_DEVICE = 10


class Encryption:
    def __init__(self, session: Session, device: Device) -> None:
        self._session, self._client = session, session.client
        self._device, self._olm = device, device.olm
        # The devices to which this process has opened a channel. A stored channel is used only
        # where no new one can be had: from a restored backup, the other end could not read it.
        self._opened: set[tuple[str, str]] = set()
        # Users whose list of devices is known to be current.
        self._current: set[str] = set()
        self._asking_about: set[str] = set()
        self._last_read: set[str] = set()
        self._claim_again_at: dict[tuple[str, str], float] = {}
        self._sharing: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._querying, self._claiming = asyncio.Lock(), asyncio.Lock()

    def absorb(self, sync: Json) -> None:
        # A sync can be repeated, and a second reading would look like a broken channel.
        before, self._last_read = self._last_read, set()
        for source in part(sync, "to_device", "events") or ():
            self._last_read.add(content := json.dumps(source.get("content"), sort_keys=True))
            try:
                if source["type"] == "m.room.encrypted" and content not in before:
                    self._olm.handle_to_device_event(ToDeviceEvent.parse_event(source))
            except Exception as error:
                log.warning("Cannot read a key from %s: %r", source.get("sender"), error)
        for change in ("changed", "left"):
            self._current -= set(part(sync, "device_lists", change) or ())
        self._device.take_stock(sync)

    async def tend(self) -> None:
        """Keep one-time keys in stock, and mend broken channels to other devices."""
        await self._device.save()
        await self._claim((x.user_id, x.id) for x in self._olm.wedged_devices)
        for message in list(self._olm.outgoing_to_device_messages):
            await self._device.save()
            try:
                await checked(self._client.to_device(message))
            except Undeliverable as refused:
                log.warning("Cannot reach a device of %s: %s", message.recipient, refused)
                self._olm.outgoing_to_device_messages.remove(message)
        await self._device.restock()

    def decrypt(self, room_id: str, source: Json) -> Json | None:
        """None while the key is missing."""
        if not (event := self._as_megolm(room_id, source)):
            return None
        try:
            clear = self._olm.decrypt_megolm_event(event, room_id).source
        except Exception:
            return None
        content = clear.get("content")
        if not isinstance(content, dict):
            return None
        if relates := part(source, "content", "m.relates_to"):
            content["m.relates_to"] = relates
        return {**source, "type": clear.get("type"), "content": content}

    async def ask_for_key(self, room_id: str, source: Json) -> None:
        if event := self._as_megolm(room_id, source):
            await self._renew_channels(event.sender)
            request = event.as_key_request(event.sender, self._session.device_id)
            if request not in self._olm.outgoing_to_device_messages:
                self._olm.outgoing_to_device_messages.append(request)

    async def _renew_channels(self, user_id: str) -> None:
        """After a restore their next key would come by a channel that the backup lacks."""
        await self._learn_devices([user_id])
        wedged = self._olm.wedged_devices
        for device in self._olm.device_store.active_user_devices(user_id):
            if (user_id, device.id) not in self._opened and device not in wedged:
                wedged.append(device)
        await self._claim((x.user_id, x.id) for x in wedged)

    def _as_megolm(self, room_id: str, source: Json) -> Any:
        """nio insists on two fields that senders may now leave out."""
        session_id = string(source, "content", "session_id")
        by_maker = self._olm.inbound_group_store[room_id]
        maker = next((key for key, sessions in by_maker.items() if session_id in sessions), "")
        content = {"device_id": "", "sender_key": maker, **source["content"]}
        event = MegolmEvent.from_dict({**source, "room_id": room_id, "content": content})
        return event if isinstance(event, MegolmEvent) else None

    async def encrypt(self, room: Room, content: Json) -> tuple[Json, set[str]]:
        """The encrypted content of a message, and the users who will be able to read it."""
        async with self._sharing[room.id]:
            group = await self._shared_session(room)
            clear = {"type": "m.room.message", "room_id": room.id, "content": content}
            sealed = {
                "algorithm": MEGOLM,
                "sender_key": self._olm.account.identity_keys["curve25519"],
                "device_id": self._session.device_id,
                "session_id": group.id,
                # nio would spend twelve bytes of the size limit on each emoji.
                "ciphertext": group.encrypt(json.dumps(clear, ensure_ascii=False)),
            }
        if "m.relates_to" in content:
            sealed["m.relates_to"] = content["m.relates_to"]
        return sealed, {user_id for user_id, _ in group.users_shared_with}

    async def _shared_session(self, room: Room) -> Any:
        olm, members = self._olm, room.members()
        await self._learn_devices(members)
        # The homeserver reports new devices only of those who have joined.
        self._current -= {each for each in members if room.membership(each) != "join"}
        devices_of = olm.device_store.active_user_devices
        devices = {(user_id, each.id) for user_id in members for each in devices_of(user_id)}
        await self._claim(devices - self._opened)
        group = olm.outbound_group_sessions.get(room.id)
        # Someone who has left must not be able to read on.
        if group is None or group.expired or group.users_shared_with - devices:
            olm.create_outbound_group_session(room.id)
            group = olm.outbound_group_sessions[room.id]
        if group.shared and group.users_shared_with == devices:
            return group
        # While it is not marked as shared, nio offers it to just the devices that lack it.
        group.shared = False
        for reached, body in olm.share_group_session_parallel(room.id, members, True):
            await self._device.save_if_possible()
            await self._session.call(
                "PUT", "sendToDevice", "m.room.encrypted", uuid4().hex, body=body
            )
            group.users_shared_with |= reached
        group.shared = True
        return group

    async def _learn_devices(self, user_ids: Iterable[str]) -> None:
        # A user on a slow server must not hold up the rooms that they are not in.
        if (wanted := set(user_ids)) <= self._current and not wanted & self._asking_about:
            return
        async with self._querying:
            if not (stale := wanted - self._current):
                return
            # Marked first, so that a change announced during the request is not overlooked.
            self._current |= stale
            self._asking_about, self._olm.users_for_key_query = set(stale), set(stale)
            try:
                stale -= set((await checked(self._client.keys_query())).device_keys)
            finally:
                self._current -= stale
                self._asking_about = set()

    async def _claim(self, devices: Iterable[tuple[str, str]]) -> None:
        """Open a channel to each. A device that has run out of keys is left alone for a while."""
        if not (asked := list(devices)):
            return
        async with self._claiming:
            now, wanted = time.monotonic(), defaultdict[str, list[str]](list)
            due = [each for each in asked if self._claim_again_at.get(each, 0) <= now]
            for user_id, device_id in due:
                wanted[user_id].append(device_id)
            if not due:
                return
            claimed = (await checked(self._client.keys_claim(wanted))).one_time_keys
            self._claim_again_at |= dict.fromkeys(due, now + _CLAIM_AGAIN_SECONDS)
            for user_id, device_id in due:
                if part(claimed, user_id, device_id):
                    self._opened.add((user_id, device_id))
                    self._drop_old_channels(user_id, device_id)

    def _drop_old_channels(self, user_id: str, device_id: str) -> None:
        """nio has just sorted them, with the last used first."""
        if device := self._olm.device_store[user_id].get(device_id):
            channels = self._olm.session_store[device.curve25519]
            while len(channels) > _MOST_CHANNELS_TO_A_DEVICE:
                self._device.keyring.forget_session(channels.pop())
