"""A Matrix event as something that a person typed."""

import re
import time
from dataclasses import replace
from datetime import timedelta

from bot.adapters.matrix.content import Json, part, relation, string
from bot.adapters.matrix.directory import Directory
from bot.adapters.matrix.media import FILE_KINDS, described
from bot.adapters.matrix.pills import pieces
from bot.adapters.matrix.room_setup import RoomSetup
from bot.adapters.matrix.session import PLATFORM, Session
from bot.adapters.matrix.speaker import Speaker
from bot.adapters.matrix.timeline import TYPED_AT
from bot.adapters.matrix.writing import reply_to
from bot.chat.adapter import Undeliverable
from bot.chat.events import Address, Event, User
from bot.chat.spelling import undisguised

_QUOTED_FALLBACK = re.compile(r"\A> .*\n(?:>.*\n)*\n")
# With any skin tone, and in text or emoji style.
_APPROVAL = re.compile("[👍👌✅✔☑🆗🫡][\ufe0e\ufe0f🏻-🏿]*")


def _as_location(content: Json) -> str:
    """A pin is dropped on a map, and does not say where its sender is."""
    assets = (string(content, key, "type") for key in ("m.asset", "org.matrix.msc3488.asset"))
    return f"!location {string(content, 'geo_uri')}{' pin:yes' * ('m.pin' in assets)}"


class Reader:
    def __init__(
        self, session: Session, directory: Directory, room_setup: RoomSetup, speaker: Speaker
    ) -> None:
        self._session, self._directory = session, directory
        self._room_setup, self._speaker = room_setup, speaker

    async def read(self, room_id: str, source: Json) -> Event | None:
        """None for notices, which is how other bots talk, and for all else that is not typed."""
        if relation(source, "rel_type") == "m.annotation":
            return await self._reaction(room_id, source)
        kind = string(source, "content", "msgtype")
        is_typed = source["type"] == "m.room.message" and kind in (
            "m.text",
            "m.location",
            *FILE_KINDS,
        )
        return await self._message(room_id, source, kind) if is_typed else None

    async def _event(self, room_id: str, source: Json, words: str, thread: str | None) -> Event:
        return Event(
            platform=PLATFORM,
            key=source["event_id"],
            user=self._directory.member(room_id, source["sender"]),
            address=Address(room_id, thread),
            text=words,
            direct=await self._room_setup.is_alone_with(source["sender"], room_id),
            age=timedelta(seconds=max(time.time() - source[TYPED_AT], 0)),
        )

    async def _reaction(self, room_id: str, source: Json) -> Event | None:
        if not _APPROVAL.fullmatch(relation(source, "key")):
            return None
        target, _ = await self._original(room_id, relation(source, "event_id"))
        if target is None:
            return None
        thread, item, command = await self._speaker.meaning_of(target)
        if not command:
            return None
        event = await self._event(room_id, source, command, thread)
        answer = reply_to(target, in_thread=bool(thread))
        return replace(event, about=item, tentative=True, reply_to=answer)

    async def _message(self, room_id: str, source: Json, kind: str) -> Event:
        content = source["content"]
        words, mentions = await self._words(content)
        words = undisguised(words)
        files = (described(content),) if kind in FILE_KINDS else ()
        if files:
            words = "" if words == files[0].name else words
        elif kind == "m.location":
            words, mentions = _as_location(content), {}
        channels: dict[str, str] = {}
        if words.lstrip().startswith(("!", "/")):
            mentions = {**await self._directory.typed_mentions(words), **mentions}
            channels = await self._directory.linked_rooms(words)
        thread, item = await self._setting(room_id, source)
        in_thread = relation(source, "rel_type") == "m.thread"
        return replace(
            await self._event(room_id, source, words, thread),
            mentions=mentions,
            channels=channels,
            attachments=files,
            addressed=self._is_addressed(content),
            about=item,
            # A place may be shared for any reason, so one that means nothing gets no answer.
            tentative=kind == "m.location",
            reply_to=reply_to(source["event_id"], in_thread=in_thread),
        )

    def _is_addressed(self, content: Json) -> bool:
        first = next(filter(None, pieces(string(content, "formatted_body"))), None)
        return isinstance(first, User) and first.id == self._session.user_id

    async def _words(self, content: Json) -> tuple[str, dict[str, tuple[User, ...]]]:
        found = pieces(string(content, "formatted_body"))
        if all(isinstance(piece, str) for piece in found):
            is_reply = part(content, "m.relates_to", "m.in_reply_to")
            body = string(content, "body")
            return _QUOTED_FALLBACK.sub("", body) if is_reply else body, {}
        words, mentions = "", dict[str, tuple[User, ...]]()
        for piece in found:
            if isinstance(piece, str):
                # "icsbot: !status" is a command.
                words += piece if words else piece.lstrip(":, \u00a0")
            elif not isinstance(piece, User):
                words += piece.address
            elif user := await self._directory.find(piece.id):
                label = f"@{user.name}"
                label = label if mentions.get(label, (user,)) == (user,) else user.id
                words, mentions[label] = words + label, (user,)
            elif words or piece.id != self._session.user_id:
                words += piece.id
        return words, mentions

    async def _setting(self, room_id: str, source: Json) -> tuple[str | None, str | None]:
        """Its thread, and the item of the post that it replies to.

        A plain reply counts as being in the thread of what it answers.
        """
        in_thread = relation(source, "rel_type") == "m.thread"
        thread = relation(source, "event_id") if in_thread else None
        answered = relation(source, "m.in_reply_to", "event_id")
        # In a thread, clients mark every message as a reply to the last.
        is_pretence = in_thread and part(source, "content", "m.relates_to", "is_falling_back")
        if not answered or is_pretence:
            return thread or None, None
        original, its_thread = await self._original(room_id, answered)
        meant_thread, item, _ = await self._speaker.meaning_of(original or "")
        return thread or its_thread or meant_thread or original or answered, item

    async def _original(self, room_id: str, event_id: str) -> tuple[str | None, str | None]:
        """The message itself where this is an edit of it, and its thread. None if not here."""
        try:
            found = await self._session.call("GET", "rooms", room_id, "event", event_id or "$")
        except Undeliverable:
            return None, None
        kind, related = relation(found, "rel_type"), relation(found, "event_id")
        if kind == "m.replace":
            return related, None
        return event_id, related if kind == "m.thread" else None
