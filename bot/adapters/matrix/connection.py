"""The parts of a running adapter, and the two loops that drive them."""

import asyncio
import logging

from bot.adapters.matrix.content import Json, part, relation, string
from bot.adapters.matrix.delivery import Delivery
from bot.adapters.matrix.device import Device
from bot.adapters.matrix.directory import Directory
from bot.adapters.matrix.downloads import Downloads
from bot.adapters.matrix.encryption import Encryption
from bot.adapters.matrix.errands import Errands
from bot.adapters.matrix.membership import Membership
from bot.adapters.matrix.memory import Memory
from bot.adapters.matrix.missed import MissedAlerts
from bot.adapters.matrix.pace import Pace
from bot.adapters.matrix.reading import Reader
from bot.adapters.matrix.room_setup import RoomSetup
from bot.adapters.matrix.rooms import Rooms
from bot.adapters.matrix.session import Session
from bot.adapters.matrix.speaker import Speaker
from bot.adapters.matrix.timeline import events_since, next_sync, register_filter
from bot.adapters.matrix.undecrypted import Undecrypted
from bot.chat.adapter import Host, Undeliverable

log = logging.getLogger(__name__)

_TEND_SECONDS = 0.5
_REST_AFTER_FAULT_SECONDS = 5
_REPEAT_SYNC_SECONDS = 1
# Synapse hands over no more keys than this in one sync.
_MOST_KEYS_AT_ONCE = 100
# What an event of an unforeseen shape raises. Anything else is an outage, and passes.
_UNREADABLE = (Undeliverable, LookupError, TypeError, ValueError, AttributeError, RecursionError)


class Connection:
    def __init__(self, session: Session, device: Device, host: Host, pace: Pace) -> None:
        self._session, self.device, self._host, self._pace = session, device, host, pace
        self._memory = memory = Memory(host, session)
        self._rooms = rooms = Rooms(session)
        self._errands = errands = Errands(memory, pace)
        self._encryption = Encryption(session, device)
        self._directory = Directory(session, rooms)
        speaker = Speaker(session, rooms, self._encryption, memory)
        self.room_setup = RoomSetup(session, rooms, memory, errands, pace)
        self._missed = MissedAlerts(memory, rooms, speaker, errands)
        self.delivery = Delivery(rooms, self.room_setup, speaker, self._missed, errands)
        self._undecrypted = Undecrypted(memory, self._encryption, errands, speaker)
        self._membership = Membership(host, session, rooms, self.room_setup, speaker, errands)
        self._reader = Reader(session, self._directory, self.room_setup, speaker)
        self._downloads = Downloads(host, session, memory, self._reader.read)
        self._filter_id = self._token = ""
        self._since: str | None = None
        # The events after that token which have been dealt with.
        self._heard: set[str] = set()

    @property
    def is_logged_in(self) -> bool:
        """False during a new login, which may bring another device than this one's keys are of."""
        return bool(self._token == self._session.client.access_token)

    async def catch_up(self) -> None:
        self._filter_id = await register_filter(self._session)
        self._since = self._since or await self._memory.recall("since")
        is_new = self._since is None
        await self._sync(first=True)
        if is_new:
            await self._keep_place()
        self._token = self._session.client.access_token

    async def listen(self) -> None:
        """Ends only by raising."""
        chores = [asyncio.create_task(each) for each in (self._tend(), self._downloads.tend())]
        try:
            while True:
                await self._sync(first=False)
                await self._pace.let_answer_pass()
        finally:
            for each in chores:
                each.cancel()
            await asyncio.gather(*chores, return_exceptions=True)

    async def _sync(self, *, first: bool) -> None:
        """The token moves after the events, so a crash repeats them and never skips them."""
        since, events, wait = self._since, list[tuple[str, Json]](), not first
        while True:
            sync = await next_sync(
                self._session,
                self._filter_id,
                since,
                full_state=first and not self._token,
                wait=wait,
            )
            self._rooms.absorb(sync)
            self._encryption.absorb(sync)
            # A later token tells the homeserver to drop the keys that this sync brought.
            may_go_on = await self.device.save_if_possible()
            events += await events_since(self._session, sync, since) if since else ()
            await self._membership.answer_invitations(sync)
            # Synapse may answer a first sync from its cache, with what it told the last process.
            has_more = first or len(part(sync, "to_device", "events") or ()) >= _MOST_KEYS_AT_ONCE
            if not (has_more and may_go_on):
                break
            since, first, wait = sync["next_batch"], False, False
        await self._undecrypted.retry(self._hear)
        for room_id, source in events:
            if source["event_id"] not in self._heard:
                await self._hear(room_id, source)
                self._heard.add(source["event_id"])
        if may_go_on:
            self._since, self._heard = sync["next_batch"], set()
        else:
            await asyncio.sleep(_REPEAT_SYNC_SECONDS)

    async def _keep_place(self) -> None:
        """It may lag, since the engine knows a repeated event. An answer then waits on no write."""
        await self._memory.remember("since", self._since)

    async def _hear(self, room_id: str, source: Json) -> None:
        try:
            await self._take_in(room_id, source)
        except _UNREADABLE:
            log.exception("Passed over Matrix event %s", source.get("event_id"))

    async def _take_in(self, room_id: str, source: Json) -> None:
        sender, kind = string(source, "sender"), relation(source, "rel_type")
        if "state_key" in source:
            if room := self._rooms.known(room_id):
                await self._membership.notice(room, source)
            return
        # An edit must not run a command again, and a deleted message has no content.
        if not self._session.heeds(sender) or kind == "m.replace" or not source.get("content"):
            return
        if source["type"] == "m.room.encrypted" and kind != "m.annotation":
            clear = self._encryption.decrypt(room_id, source)
            if clear is None:
                user = self._directory.member(room_id, sender)
                await self._undecrypted.hold(room_id, source, user)
                return
            source = clear
        if event := await self._reader.read(room_id, source):
            if event.attachments and event.is_for_the_record:
                await self._downloads.take(event, source)
                return
            if event.text.startswith("!"):
                self._pace.expect_answer()
            await self._host.receive(event)

    async def _tend(self) -> None:
        """The adapter's own chores."""
        tended = (self._undecrypted, self._encryption, self._missed, self._errands)
        while True:
            rest = _TEND_SECONDS
            for chore in (self._keep_place, *(each.tend for each in tended)):
                try:
                    await chore()
                except Exception as error:
                    rest = _REST_AFTER_FAULT_SECONDS
                    log.warning("Matrix: %s; trying again", str(error) or repr(error))
            await asyncio.sleep(rest)
