"""Comings and goings: the bot's invitations, room upgrades, and people who join late."""

import logging

from bot.adapters.matrix.content import Json, has_joined, part, string
from bot.adapters.matrix.directory import Directory
from bot.adapters.matrix.errands import Errands
from bot.adapters.matrix.room_setup import RoomSetup
from bot.adapters.matrix.rooms import Room, Rooms
from bot.adapters.matrix.session import PLATFORM, Session, server_of
from bot.adapters.matrix.speaker import Speaker
from bot.chat.adapter import Host
from bot.chat.events import Post
from bot.chat.text import text

log = logging.getLogger(__name__)

# Time for the client that upgraded a room to invite its members to the new one.
_UPGRADE_GRACE_SECONDS = 30


class Membership:
    def __init__(
        self,
        host: Host,
        session: Session,
        rooms: Rooms,
        room_setup: RoomSetup,
        speaker: Speaker,
        errands: Errands,
    ) -> None:
        self._host, self._session, self._rooms = host, session, rooms
        self._room_setup, self._speaker, self._errands = room_setup, speaker, errands
        self._directory = Directory(session, rooms)
        errands.define("join", self._join)
        errands.define("decline", self._decline, can_wait=True)
        errands.define("ask to follow", self._ask_to_follow)

    async def answer_invitations(self, sync: Json) -> None:
        for room_id, news in (part(sync, "rooms", "invite") or {}).items():
            for source in part(news, "invite_state", "events") or ():
                is_ours = source.get("state_key") == self._session.user_id
                if is_ours and part(source, "content", "membership") == "invite":
                    await self._answer(room_id, source)

    async def _answer(self, room_id: str, invitation: Json) -> None:
        sender = string(invitation, "sender")
        if not self._session.trusts(sender):
            log.warning("Declined an invitation from %s; see MATRIX_ALLOW", sender)
            await self._errands.add("decline", room_id)
            return
        if part(invitation, "content", "is_direct"):
            await self._room_setup.adopt_direct(sender, room_id)
        await self._errands.add("join", room_id, server_of(sender))

    async def _join(self, room_id: str, via: str) -> None:
        await self._session.call("POST", "join", room_id, body={}, via=via, server_name=via)

    async def _decline(self, room_id: str) -> None:
        await self._session.call("POST", "rooms", room_id, "leave", body={})

    async def notice(self, room: Room, source: Json) -> None:
        """Any state event."""
        who = source["state_key"]
        if source["type"] == "m.room.tombstone" and room.successor:
            await self._follow(room, source["sender"])
        elif has_joined(source) and who == self._session.user_id:
            for old in self._rooms:
                if old.successor == room.id:
                    await self._move(old)
        elif has_joined(source) and await self._speaker.has_hidden_cards(room, who):
            user = self._directory.member(room.id, who)
            if self._session.heeds(who):
                await self._host.joined(PLATFORM, source["event_id"], room.id, user)

    async def _follow(self, old: Room, upgrader: str) -> None:
        if self._rooms.known(old.successor):
            await self._move(old)
        elif self._session.trusts(upgrader):
            await self._errands.add("join", old.successor, server_of(upgrader))
            grace = _UPGRADE_GRACE_SECONDS
            await self._errands.add("ask to follow", old.id, upgrader, after_seconds=grace)

    async def _move(self, old: Room) -> None:
        await self._room_setup.replace(old.id, old.successor)
        await self._host.moved(PLATFORM, old.id, old.successor)

    async def _ask_to_follow(self, room_id: str, upgrader: str) -> None:
        old = await self._rooms.get(room_id)
        if self._rooms.known(old.successor) or upgrader == self._session.user_id:
            return
        name = old.name or "a room"
        plea = Post(
            key=f"follow-{old.successor}",
            to=self._directory.member(room_id, upgrader),
            text=text(
                f"⚠️ You upgraded {name} and I cannot get into the new room, so nothing typed "
                f"there is recorded. Invite {self._session.user_id} to it."
            ),
            event="upgrade",
        )
        await self._speaker.post(await self._room_setup.direct_room(upgrader), plea)
