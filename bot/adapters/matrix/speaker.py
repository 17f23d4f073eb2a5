"""Sends posts and edits to a room, and remembers what each post was about."""

from bot.adapters.matrix import writing
from bot.adapters.matrix.content import Json
from bot.adapters.matrix.encryption import Encryption
from bot.adapters.matrix.media import uploaded
from bot.adapters.matrix.memory import Memory
from bot.adapters.matrix.rooms import Room, Rooms
from bot.adapters.matrix.session import Session
from bot.chat.events import Address, Post


class Speaker:
    def __init__(
        self, session: Session, rooms: Rooms, encryption: Encryption, memory: Memory
    ) -> None:
        self._session, self._rooms = session, rooms
        self._encryption, self._memory = encryption, memory

    async def post(
        self, room_id: str, post: Post, *, in_the_clear: bool = False
    ) -> tuple[str, set[str]]:
        """The new event's id, and the users who can read it."""
        room = await self._rooms.get(room_id)
        # A new room's note comes before anyone has a key. It tells no more than the room's name.
        in_the_clear |= post.event == "welcome" and self._rooms.is_ours(room)
        content = writing.message(post, self._session.server_name)
        if post.file:
            content = await uploaded(self._session, post.file, content, encrypt=room.encrypted)
        event_id, readers = await self._send(room, post.key, content, in_the_clear=in_the_clear)
        # A refusal stands for nothing, and may be saying that the database cannot be written.
        is_refusal = post.answer and not post.answer.ok
        if any(meaning := _meaning(event_id, post)) and not is_refusal:
            await self._memory.remember(f"post {event_id}", meaning)
        if post.heads and not in_the_clear:
            await self._note_card_readers(room, readers)
        return event_id, readers

    async def edit(self, room_id: str, event_id: str, post: Post) -> None:
        content = writing.edit(event_id, post, self._session.server_name)
        # First, so that a reaction to the new text never stands for the old.
        await self._memory.remember(f"post {event_id}", _meaning(event_id, post))
        await self._send(await self._rooms.get(room_id), post.key, content)

    async def meaning_of(self, event_id: str) -> tuple[str | None, str | None, str | None]:
        """Of one of the bot's posts: its thread, its item, and what a reaction stands for."""
        thread, item, command = await self._memory.recall(f"post {event_id}") or (None,) * 3
        return thread, item, command

    async def has_hidden_cards(self, room: Room, user_id: str) -> bool:
        readers = await self._memory.recall(f"card readers {room.id}")
        if readers is None:
            return False
        return room.hides_history or (room.encrypted and user_id not in readers)

    async def _note_card_readers(self, room: Room, readers: set[str]) -> None:
        """Those who hold the keys to every card in the room."""
        key = f"card readers {room.id}"
        before = await self._memory.recall(key)
        after = sorted(readers if before is None else readers.intersection(before))
        if after != before:
            await self._memory.remember(key, after)

    async def _send(
        self, room: Room, key: str, content: Json, *, in_the_clear: bool = False
    ) -> tuple[str, set[str]]:
        kind, readers = "m.room.message", set(room.members())
        if room.encrypted and not in_the_clear:
            kind = "m.room.encrypted"
            content, readers = await self._encryption.encrypt(room, content)
        # With the same transaction id, a second try gives the first one's event.
        sent = await self._session.call("PUT", "rooms", room.id, "send", kind, key, body=content)
        return sent["event_id"], readers


def _meaning(event_id: str, post: Post) -> tuple[str | None, str | None, str | None]:
    thread = post.to.thread if isinstance(post.to, Address) else None
    only_item = post.items[0] if len(post.items) == 1 and not post.heads else None
    item = post.heads if post.heads in post.items else only_item
    return thread or (event_id if post.heads else None), item, post.on_reaction
