"""Invitations, of which a stock Synapse allows five to a person and then one in five minutes.

It counts those that it goes on to refuse under its limit on messages, so none is sent until that
limit has room.
"""

from contextlib import suppress

from bot.adapters.matrix.pace import Pace
from bot.adapters.matrix.rooms import MADE_FOR, Room, Rooms
from bot.adapters.matrix.session import Session
from bot.chat.adapter import Throttled, Undeliverable


class Inviter:
    def __init__(self, session: Session, rooms: Rooms, pace: Pace) -> None:
        self._session, self._rooms, self._pace = session, rooms, pace

    async def ask_in(self, room: Room, user_id: str, *, is_direct: bool = False) -> None:
        try:
            await self._try_the_limit(room)
        except Throttled as throttled:
            await self._pace.sit_out(throttled)
            await self._try_the_limit(room)
        if is_direct:
            invitation = {"membership": "invite", "is_direct": True}
            await self._session.set_state(room.id, "m.room.member", invitation, user_id)
        else:
            await self._session.call("POST", "rooms", room.id, "invite", body={"user_id": user_id})
        # The next post must be encrypted for them too, and may come before the next sync.
        await self._rooms.refresh(room.id)

    async def _try_the_limit(self, room: Room) -> None:
        """Setting state to what it is meets the limit, but makes no event and is not counted."""
        if self._rooms.is_ours(room):
            with suppress(Undeliverable):
                await self._session.set_state(room.id, MADE_FOR, room.state(MADE_FOR)["content"])
