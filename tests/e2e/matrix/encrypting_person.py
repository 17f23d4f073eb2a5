"""A user whose client encrypts: matrix-nio as it comes, with none of the bot's code."""

import asyncio
import logging
from contextlib import contextmanager

from nio import AsyncClient, AsyncClientConfig, Event, MegolmEvent, RoomKeyRequest
from nio.exceptions import EncryptionError
from nio.store import SqliteMemoryStore

from tests.e2e.matrix.person import Person
from tests.processes import eventually

# It warns each time that it is asked to read what was never meant for it.
logging.getLogger("nio").setLevel(logging.ERROR)


class EncryptingPerson(Person):
    def __init__(self, url, login):
        super().__init__(url, login)
        self._client = AsyncClient(url, config=AsyncClientConfig(store=SqliteMemoryStore))
        self._client.restore_login(self.id, self.device, self.token)
        self._key_requests, self._decrypted = [], {}
        self._run(self._client.keys_upload())

    def _run(self, work):
        async def then_hang_up():
            try:
                return await work
            finally:
                await self._client.close()

        return asyncio.run(then_hang_up())

    def _sync(self):
        sync = self._run(self._client.sync())
        self._key_requests += [x for x in sync.to_device_events if isinstance(x, RoomKeyRequest)]
        if self._client.should_upload_keys:
            self._run(self._client.keys_upload())
        if self._client.should_query_keys:
            self._run(self._client.keys_query())

    def send(self, room, content, kind="m.room.message"):
        eventually(lambda: self._sync() or room in self._client.rooms, "the room")
        if kind == "m.reaction" or not self._client.rooms[room].encrypted:
            return super().send(room, content, kind)
        sent = self._client.room_send(room, kind, content, ignore_unverified_devices=True)
        return self._run(sent).event_id

    def _timeline(self, room):
        events = super()._timeline(room)
        if any(self._readable(room, x) is None for x in events if x["type"] == "m.room.encrypted"):
            self._sync()
        return events

    def _readable(self, room, event):
        if event["type"] != "m.room.encrypted":
            return super()._readable(room, event)
        if event["event_id"] not in self._decrypted:
            sealed = Event.parse_event(event)
            assert isinstance(sealed, MegolmEvent)
            try:
                self._decrypted[sealed.event_id] = self._client.decrypt_event(sealed).source
            except EncryptionError:
                return None
        return self._decrypted[event["event_id"]]["content"]

    def unreadable(self, room):
        sealed = [each for each in self._timeline(room) if each["type"] == "m.room.encrypted"]
        return [each for each in sealed if self._readable(room, each) is None]

    def discard_session(self, room):
        """As /discardsession does, and as a client does by itself every hundred messages."""
        self._client.invalidate_outbound_session(room)

    @contextmanager
    def keys_going_astray(self, room):
        """What is said meanwhile uses a key that reaches nobody."""
        olm = self._client.olm
        eventually(lambda: self._sync() or room in self._client.rooms, "the room")
        self._run(self._client.joined_members(room))
        self._sync()
        olm.create_outbound_group_session(room)
        olm.outbound_group_sessions[room].shared = True
        yield
        del olm.outbound_group_sessions[room]

    def key_request(self):
        eventually(lambda: self._sync() or self._key_requests, "a request for keys")
        return self._key_requests.pop()

    def forward_key(self, asked):
        """As a client does for a device that it had meant to send the key to."""
        olm = self._client.olm
        device = olm.device_store[asked.sender][asked.requesting_device_id]
        if missing := self._client.get_missing_sessions(asked.room_id):
            self._run(self._client.keys_claim(missing))
        key = olm.inbound_group_store.get(asked.room_id, asked.sender_key, asked.session_id)
        channel = olm.session_store.get(device.curve25519)
        forwarded = olm._encrypt_forwarding_key(asked.room_id, key, channel, device)
        self._run(self._client.to_device(forwarded))
