"""Making and arranging rooms: an incident's space, its sections' rooms, and direct rooms."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress

from bot.adapters.matrix.content import Json, part
from bot.adapters.matrix.encryption import MEGOLM
from bot.adapters.matrix.errands import Errands
from bot.adapters.matrix.inviting import Inviter
from bot.adapters.matrix.memory import Memory
from bot.adapters.matrix.pace import Pace
from bot.adapters.matrix.rooms import MADE_FOR, Room, Rooms
from bot.adapters.matrix.session import Session
from bot.chat.adapter import Throttled, Undeliverable
from bot.chat.events import MadeChannel, NewChannel, Standing

# All below 100, which is the bot's own level in older rooms: nobody can demote an equal.
_LEVELS = {Standing.STAFF: 25, Standing.CHIEF: 50, Standing.COMMANDER: 90}
_FULL_POWER = 100
# A stock server allows five invitations to one person at a time, and the rooms matter more.
_SPACE_INVITATION_DELAY_SECONDS = 5


class RoomSetup:
    def __init__(
        self, session: Session, rooms: Rooms, memory: Memory, errands: Errands, pace: Pace
    ) -> None:
        self._session, self._rooms, self._memory, self._errands = session, rooms, memory, errands
        self._inviter = Inviter(session, rooms, pace)
        self._making_direct = asyncio.Lock()
        errands.define("list in space", self._list_in_space, can_wait=True)
        errands.define("unlist from space", self._unlist_from_space, can_wait=True)
        errands.define("invite to space", self._invite_to_space, can_wait=True)
        errands.define("invite", self.invite)

    async def make_channel(self, wanted: NewChannel) -> MadeChannel:
        name = f"{wanted.section.capitalize()} · {wanted.incident}"
        space, state = await self._space(wanted), self._encryption()
        if space:
            members = [{"type": "m.room_membership", "room_id": space}]
            state += [
                _state("m.space.parent", {**self._via, "canonical": True}, space),
                _state("m.room.join_rules", {"join_rule": "restricted", "allow": members}),
            ]
        free_name = self._rooms.free_name(name)
        room = await self._make(wanted.key, wanted.maybe_made, state, name=free_name)
        if space:
            await self._place(room.id, space)
        return MadeChannel(room.id, room.name, None if room.name == name else name)

    async def _space(self, wanted: NewChannel) -> str | None:
        """None where the homeserver will not make one. The rooms do without."""
        key = f"space {wanted.incident_id}"
        space: str | None = await self._memory.recall(key)
        if space is None:
            with suppress(Undeliverable):
                made = await self._make(
                    f"{wanted.key} space",
                    wanted.maybe_made,
                    [],
                    name=self._rooms.free_name(wanted.incident),
                    creation_content={"type": "m.space"},
                    power_level_content_override={"events_default": _FULL_POWER},
                )
                space = made.id
                await self._memory.remember(key, space)
        return space

    async def _make(self, key: str, maybe_made: bool, state: list[Json], **request: object) -> Room:
        if room := await self._rooms.made_for(key, ask_server=maybe_made):
            return room
        state = [*state, _state(MADE_FOR, {"key": key})]
        body = {"preset": "private_chat", "initial_state": state, **request}
        made = await self._session.call("POST", "createRoom", body=body)
        # A sync may have brought the room when it was only half made.
        return await self._rooms.refresh(made["room_id"])

    def _encryption(self) -> list[Json]:
        wanted = self._session.account.encrypt
        return [_state("m.room.encryption", {"algorithm": MEGOLM})] if wanted else []

    @property
    def _via(self) -> Json:
        return {"via": [self._session.server_name]}

    async def _place(self, room_id: str, space: str) -> None:
        await self._memory.remember(f"space of {room_id}", space)
        await self._errands.add("list in space", room_id, space)

    async def _list_in_space(self, room_id: str, space: str) -> None:
        await self._session.set_state(
            space, "m.space.child", {**self._via, "suggested": True}, room_id
        )

    async def _unlist_from_space(self, room_id: str, space: str) -> None:
        await self._session.set_state(space, "m.space.child", {}, room_id)

    async def replace(self, old: str, new: str) -> None:
        """An upgraded room takes its predecessor's place."""
        if space := await self._memory.recall(f"space of {old}"):
            await self._place(new, space)
            await self._errands.add("unlist from space", old, space)
        if user_id := await self.direct_with(old):
            await self.adopt_direct(user_id, new)

    async def invite(self, room_id: str, user_id: str) -> None:
        room = await self._rooms.get(room_id)
        if user_id not in room.members():
            await self._inviter.ask_in(room, user_id)
        if space := await self._memory.recall(f"space of {room_id}"):
            delay = _SPACE_INVITATION_DELAY_SECONDS
            await self._errands.add("invite to space", space, user_id, after_seconds=delay)

    async def _invite_to_space(self, space: str, user_id: str) -> None:
        # Someone who has left it is not asked again.
        room = await self._rooms.get(space)
        if not room.membership(user_id):
            await self._inviter.ask_in(room, user_id)

    async def direct_with(self, room_id: str) -> str | None:
        user_id: str | None = await self._memory.recall(f"direct in {room_id}")
        return user_id

    async def is_alone_with(self, user_id: str, room_id: str) -> bool:
        """A direct room is no longer private once somebody else has been asked in."""
        if await self.direct_with(room_id) != user_id:
            return False
        room = self._rooms.known(room_id)
        return room is not None and set(room.members()) <= {user_id, self._session.user_id}

    async def adopt_direct(self, user_id: str, room_id: str) -> None:
        await self._memory.remember(f"direct in {room_id}", user_id)
        await self._memory.remember(f"direct {user_id}", room_id)

    async def joined_direct_room(self, user_id: str) -> str | None:
        room = self._rooms.known(await self._memory.recall(f"direct {user_id}") or "")
        is_there = room and room.membership(user_id) == "join" and len(room.members()) == 2
        return room.id if room and is_there else None

    async def direct_room(self, user_id: str) -> str:
        """With the user in it or invited to it, and nobody else."""
        try:
            async with self._making_direct:
                return await self._direct_room(user_id)
        except Throttled as throttled:
            # The limits on new rooms and invitations are no reason to hold up other messages.
            raise Throttled(throttled.seconds) from None
        except Undeliverable as refused:
            raise Undeliverable(f"cannot open a direct room with {user_id}: {refused}") from None

    async def _direct_room(self, user_id: str) -> str:
        last, both = (
            await self._memory.recall(f"direct {user_id}"),
            {user_id, self._session.user_id},
        )
        room = self._rooms.known(last or "")
        if room and set(room.members()) == both:
            return room.id
        if not (room and self._rooms.is_ours(room) and set(room.members()) < both):
            key = f"direct {user_id} after {last}"
            room = await self._make(key, False, self._encryption())
            await self.adopt_direct(user_id, room.id)
        # Apart from making the room, so that a refused invitation leaves no room behind each time.
        await self._inviter.ask_in(room, user_id, is_direct=True)
        return room.id

    async def pin(self, room_id: str, event_id: str) -> None:
        room = await self._rooms.refresh(room_id)
        pinned = part(room.state("m.room.pinned_events"), "content", "pinned")
        pinned = pinned if isinstance(pinned, list) else []
        if event_id not in pinned:
            await self._session.set_state(
                room_id, "m.room.pinned_events", {"pinned": [*pinned, event_id]}
            )

    async def set_standing(self, room_id: str, standing: Mapping[str, Standing]) -> None:
        room = await self._rooms.refresh(room_id)
        levels, creation = room.state("m.room.power_levels")["content"], room.state("m.room.create")
        # The bot cannot lower an administrator, and a room's creators may not be listed.
        creators = [creation["sender"], *(part(creation, "content", "additional_creators") or ())]
        users = {x: _LEVELS[each] for x, each in standing.items() if x not in creators}
        users |= {x: level for x, level in levels.get("users", {}).items() if level >= _FULL_POWER}
        if users != levels.get("users", {}):
            await self._session.set_state(
                room_id, "m.room.power_levels", {**levels, "users": users}
            )


def _state(kind: str, content: Json, key: str = "") -> Json:
    return {"type": kind, "state_key": key, "content": content}
