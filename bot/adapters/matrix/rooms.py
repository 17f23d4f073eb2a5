"""The state of the rooms that the bot is in."""

from collections.abc import Iterable, Iterator
from itertools import chain, count

from bot.adapters.matrix.content import Json, part, string
from bot.adapters.matrix.session import Session
from bot.chat.adapter import Undeliverable

# A state event that ties a room to the request that made it.
MADE_FOR = "org.icsbot.made_for"


class Room:
    def __init__(self, room_id: str) -> None:
        self.id = room_id
        self._state: dict[str, dict[str, Json]] = {}

    def absorb(self, events: Iterable[Json]) -> None:
        for source in events:
            if isinstance(source.get("state_key"), str):
                self._state.setdefault(source["type"], {})[source["state_key"]] = source

    def state(self, kind: str, key: str = "") -> Json:
        return self._state.get(kind, {}).get(key, {})

    @property
    def name(self) -> str:
        return string(self.state("m.room.name"), "content", "name")

    @property
    def encrypted(self) -> bool:
        return bool(self.state("m.room.encryption"))

    @property
    def hides_history(self) -> bool:
        setting = string(self.state("m.room.history_visibility"), "content", "history_visibility")
        return setting in ("joined", "invited")

    @property
    def successor(self) -> str:
        return string(self.state("m.room.tombstone"), "content", "replacement_room")

    def membership(self, user_id: str) -> str:
        return string(self.state("m.room.member", user_id), "content", "membership")

    def display_name(self, user_id: str) -> str:
        return string(self.state("m.room.member", user_id), "content", "displayname")

    def members(self) -> list[str]:
        """Joined or invited."""
        known = self._state.get("m.room.member", {})
        return [user_id for user_id in known if self.membership(user_id) in ("join", "invite")]


class Rooms:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._joined: dict[str, Room] = {}

    def __iter__(self) -> Iterator[Room]:
        return iter(list(self._joined.values()))

    def known(self, room_id: str) -> Room | None:
        return self._joined.get(room_id)

    def absorb(self, sync: Json) -> None:
        for room_id in part(sync, "rooms", "leave") or ():
            self._joined.pop(room_id, None)
        for room_id, news in (part(sync, "rooms", "join") or {}).items():
            room = self._joined.setdefault(room_id, Room(room_id))
            for section in ("state", "timeline"):
                room.absorb(part(news, section, "events") or ())

    async def get(self, room_id: str) -> Room:
        """Also one so new that no sync has brought it."""
        room = self.known(room_id) or await self.refresh(room_id)
        if room.membership(self._session.user_id) != "join":
            raise Undeliverable(
                f"the bot was removed from {room.name or 'the room'}; invite it back"
            )
        return room

    async def refresh(self, room_id: str) -> Room:
        events = await self._session.call("GET", "rooms", room_id, "state")
        # What a sync brought in the meantime may be newer, and later syncs bring the rest.
        if known := self.known(room_id):
            known.absorb(x for x in events if _sent(x) > _sent(known.state(*_slot(x))))
            return known
        room = Room(room_id)
        room.absorb(events)
        if room.membership(self._session.user_id) == "join":
            self._joined[room_id] = room
        return room

    async def made_for(self, key: str, *, ask_server: bool) -> Room | None:
        if ask_server:
            for room_id in (await self._session.call("GET", "joined_rooms"))["joined_rooms"]:
                await self.get(room_id)
        for room in self:
            if self.is_ours(room) and string(room.state(MADE_FOR), "content", "key") == key:
                return room
        return None

    def free_name(self, wanted: str) -> str:
        """Matrix would allow the same name twice, but people could not tell the rooms apart."""
        taken = {room.name.casefold() for room in self}
        names = chain([wanted], (f"{wanted} ({number})" for number in count(2)))
        return next(name for name in names if name.casefold() not in taken)

    def is_ours(self, room: Room) -> bool:
        return room.state(MADE_FOR).get("sender") == self._session.user_id


def _slot(source: Json) -> tuple[str, str]:
    return source["type"], source["state_key"]


def _sent(source: Json) -> int:
    return int(source.get("origin_server_ts", 0))
