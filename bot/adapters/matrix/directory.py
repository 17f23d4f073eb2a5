"""Who is who on the homeserver."""

import re
from itertools import islice

from bot.adapters.matrix.session import Session, checked
from bot.chat.adapter import Undeliverable
from bot.chat.events import User

_TYPED = re.compile(r"(?<![\w@])@[\w.=/+-]*\w(?::[\w.-]*\w(?::\d+)?)?")
_MOST_LOOKUPS = 30


class Directory:
    def __init__(self, session: Session) -> None:
        self._session = session

    def _members(self) -> dict[str, User]:
        return {
            user_id: _user(user_id, member.display_name)
            for room in self._session.client.rooms.values()
            for user_id, member in room.users.items()
            if self._eligible(user_id)
        }

    def _eligible(self, user_id: str) -> bool:
        return user_id != self._session.user_id and self._session.trusts(user_id)

    def sender(self, room_id: str, user_id: str) -> User:
        room = self._session.client.rooms.get(room_id)
        member = room and room.users.get(user_id)
        return _user(user_id, member and member.display_name)

    async def find(self, user_id: str) -> User | None:
        """None for someone who does not exist, or whose commands would not be accepted."""
        if not self._eligible(user_id):
            return None
        if member := self._members().get(user_id):
            return member
        try:
            profile = await checked(self._session.client.get_profile(user_id))
        except Undeliverable:
            return None
        return _user(user_id, profile.displayname)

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
