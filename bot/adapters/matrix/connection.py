"""The parts of a running adapter, and the two loops that drive them."""

import asyncio
import logging
from contextlib import suppress

from bot.adapters.matrix.content import Json, relation, string
from bot.adapters.matrix.delivery import Delivery
from bot.adapters.matrix.directory import Directory
from bot.adapters.matrix.doorway import Doorway
from bot.adapters.matrix.encryption import Encryption
from bot.adapters.matrix.errands import Errands
from bot.adapters.matrix.memory import Memory
from bot.adapters.matrix.missed import MissedAlerts
from bot.adapters.matrix.pace import Pace
from bot.adapters.matrix.premises import Premises
from bot.adapters.matrix.reading import Reader
from bot.adapters.matrix.rooms import Rooms
from bot.adapters.matrix.session import Session
from bot.adapters.matrix.speaker import Speaker
from bot.adapters.matrix.timeline import events_since, next_sync
from bot.adapters.matrix.undecrypted import Undecrypted
from bot.chat.adapter import Host

log = logging.getLogger(__name__)

_TEND_SECONDS = 1
_REST_AFTER_FAULT_SECONDS = 5


class Connection:
    def __init__(self, session: Session, host: Host, pace: Pace) -> None:
        self._session, self._host = session, host
        self._memory = memory = Memory(host, session)
        self._rooms = rooms = Rooms(session)
        self._errands = errands = Errands(memory, pace)
        self._encryption = Encryption(session)
        self._directory = Directory(session, rooms)
        speaker = Speaker(session, rooms, self._encryption, memory)
        self.premises = Premises(session, rooms, memory, errands)
        self._missed = MissedAlerts(memory, rooms, speaker, errands)
        self.delivery = Delivery(rooms, self.premises, speaker, self._missed, errands)
        self._undecrypted = Undecrypted(memory, self._encryption, errands, speaker)
        self._doorway = Doorway(host, session, rooms, self.premises, speaker, errands)
        self._reader = Reader(session, self._directory, self.premises, speaker)
        self._synced = asyncio.Event()

    async def sync(self, *, first: bool) -> None:
        """The token is stored after the events, so a crash repeats them and never skips them."""
        since = await self._memory.recall("since")
        sync = await next_sync(self._session, since, first=first)
        self._rooms.absorb(sync)
        self._encryption.absorb(sync)
        await self._undecrypted.retry(self._hear)
        for room_id, source in await events_since(self._session, sync, since) if since else ():
            await self._hear(room_id, source)
        await self._doorway.answer_invitations(sync)
        if sync["next_batch"] != since:
            await self._memory.remember("since", sync["next_batch"])
        self._synced.set()

    async def _hear(self, room_id: str, source: Json) -> None:
        sender, kind = string(source, "sender"), relation(source, "rel_type")
        if "state_key" in source:
            await self._doorway.notice(await self._rooms.get(room_id), source)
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
            await self._host.receive(event)

    async def tend(self) -> None:
        """Do the adapter's own chores, after each sync and as time passes."""
        await self._synced.wait()
        while True:
            self._synced.clear()
            has_failed = False
            for chores in (self._undecrypted, self._encryption, self._missed, self._errands):
                try:
                    await chores.tend()
                except Exception as error:
                    has_failed = True
                    log.warning("Matrix: %r; trying again", error)
            if has_failed:
                await asyncio.sleep(_REST_AFTER_FAULT_SECONDS)
            with suppress(TimeoutError):
                async with asyncio.timeout(_TEND_SECONDS):
                    await self._synced.wait()
