"""The people and rooms that a message names."""

import re
from itertools import islice
from urllib.parse import unquote

from bot.adapters.matrix.content import string
from bot.adapters.matrix.rooms import Rooms
from bot.adapters.matrix.session import Session, server_of
from bot.chat.adapter import Undeliverable
from bot.chat.events import User

_TYPED = re.compile(r"(?<![\w@])@[\w.=/+-]*\w(?::[\w.-]*\w(?::\d+)?)?")
# An alias or a room's id, bare or as a link. The ids of newer rooms name no server.
_ROOM = re.compile(
    r"(?<![\w/])(?:https://matrix\.to/#/([!#%][^\s/?]+)(?:\?\S*)?(?!\S)"
    r"|([!#][^\s:]+:[\w.-]*\w(?::\d+)?|![\w-]{43}))"
)
_MOST_LOOKUPS = 30


class Directory:
    def __init__(self, session: Session, rooms: Rooms) -> None:
        self._session, self._rooms = session, rooms

    def _members(self) -> dict[str, User]:
        return {
            user_id: _user(user_id, room.display_name(user_id))
            for room in self._rooms
            for user_id in room.members()
            if self._session.heeds(user_id)
        }

    def member(self, room_id: str, user_id: str) -> User:
        room = self._rooms.known(room_id)
        return _user(user_id, room.display_name(user_id) if room else None)

    async def find(self, user_id: str) -> User | None:
        """None for someone who does not exist, or whose commands would not be accepted."""
        if not self._session.heeds(user_id):
            return None
        if member := self._members().get(user_id):
            return member
        profile = await self._look_up(user_id, "profile")
        return None if profile is None else _user(user_id, string(profile, "displayname"))

    async def linked_rooms(self, words: str) -> dict[str, str]:
        """The id of each room that is named or linked to, if the bot is in it."""
        found = {}
        for link in islice(_ROOM.finditer(words), _MOST_LOOKUPS):
            room_id = unquote(link[1]) if link[1] else link[2]
            if room_id.startswith("#"):
                room_id = string(await self._look_up(room_id, "directory", "room"), "room_id")
            if self._rooms.known(room_id):
                found[link[0]] = room_id
        return found

    async def _look_up(self, name: str, *path: str) -> object:
        try:
            return await self._session.call("GET", *path, name)
        except Undeliverable:
            return None
        except ConnectionError:
            # Another homeserver that is down must not stop every command behind this one.
            if server_of(name) == self._session.server_name:
                raise
            return None

    async def typed_mentions(self, words: str) -> dict[str, tuple[User, ...]]:
        """Whom each `@name` or `@name:server` could mean. A display name never outranks an id."""
        if "@" not in words:
            return {}
        members, found = self._members().values(), {}
        spaced = [
            f"@{user.name}" for user in members if " " in user.name and f"@{user.name}" in words
        ]
        for typed in islice(dict.fromkeys([*spaced, *_TYPED.findall(words)]), _MOST_LOOKUPS):
            is_id = ":" in typed and typed not in spaced
            local_id = f"{typed.lower()}:{self._session.server_name}"
            by_id = None if typed in spaced else await self.find(typed if is_id else local_id)
            by_name = [
                x for x in members if not is_id and x.name.casefold() == typed[1:].casefold()
            ]
            if users := tuple(dict.fromkeys(filter(None, [by_id, *by_name]))):
                found[typed] = users
        return found


def _user(user_id: str, display_name: str | None) -> User:
    name = " ".join((display_name or "").split())[:80]
    return User(user_id, name or user_id[1:].partition(":")[0])
