"""The engine's posts, delivered so that they reach the people whom they are meant to alert."""

from dataclasses import replace

from bot.adapters.matrix.errands import Errands
from bot.adapters.matrix.missed import MissedAlerts
from bot.adapters.matrix.room_setup import RoomSetup
from bot.adapters.matrix.rooms import Rooms
from bot.adapters.matrix.speaker import Speaker
from bot.chat.events import Address, Post, User


class Delivery:
    def __init__(
        self,
        rooms: Rooms,
        room_setup: RoomSetup,
        speaker: Speaker,
        missed: MissedAlerts,
        errands: Errands,
    ) -> None:
        self._rooms, self._room_setup, self._speaker = rooms, room_setup, speaker
        self._missed, self._errands = missed, errands

    async def post(self, post: Post) -> str:
        if isinstance(post.to, User):
            return await self._tell(post.to, post)
        room = await self._rooms.get(post.to.channel)
        if any(room.membership(user.id) != "join" for user in post.alerts):
            room = await self._rooms.refresh(room.id)
        absent = [user for user in post.alerts if room.membership(user.id) != "join"]
        event_id, _ = await self._speaker.post(room.id, post)
        for user in absent:
            await self._reach(user, room.id, event_id, post)
        return event_id

    async def _tell(self, user: User, post: Post) -> str:
        """The invitation to a direct room is the alert, and the message waits inside."""
        room_id = await self._room_setup.direct_room(user.id)
        is_there = (await self._rooms.get(room_id)).membership(user.id) == "join"
        event_id, readers = await self._speaker.post(room_id, post)
        if not is_there and user.id not in readers:
            await self._missed.keep(room_id, user, event_id, post)
        return event_id

    async def _reach(self, user: User, room_id: str, event_id: str, post: Post) -> None:
        """In their direct room now if they are in one, or else in this room when they join."""
        if (await self._rooms.get(room_id)).membership(user.id) == "leave":
            await self._errands.add("invite", room_id, user.id)
        if direct := await self._room_setup.joined_direct_room(user.id):
            key = f"{post.key}-{user.id}"
            copy = replace(post, key=key, to=user, alerts=(), answer=None, heads=None)
            await self._speaker.post(direct, copy)
        else:
            await self._missed.keep(room_id, user, event_id, post)

    async def edit(self, event_id: str, post: Post) -> None:
        to = post.to
        room_id = (
            to.channel if isinstance(to, Address) else await self._room_setup.direct_room(to.id)
        )
        await self._speaker.edit(room_id, event_id, post)
        await self._missed.revise(event_id, post)
