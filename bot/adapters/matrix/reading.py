"""A Matrix event as something that a person typed."""

import json
import re
from datetime import timedelta
from typing import Any

from bot.adapters.matrix.directory import Directory
from bot.adapters.matrix.pills import pieces
from bot.adapters.matrix.session import PLATFORM, Session, checked
from bot.chat.adapter import Undeliverable
from bot.chat.events import Address, Event, User

Json = dict[str, Any]

_FILES = ("m.file", "m.image", "m.audio", "m.video")
_QUOTED_FALLBACK = re.compile(r"\A> .*\n(?:>.*\n)*\n")


def part(source: Json, *path: str) -> Any:
    """Anyone can put anything in an event, so no level of it is taken on trust."""
    value: Any = source
    for key in path:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _string(source: Json, *path: str) -> str:
    value = part(source, *path)
    return value if isinstance(value, str) else ""


class Reader:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._directory = Directory(session)

    def is_from_a_user(self, source: Json) -> bool:
        sender = _string(source, "sender")
        is_edit = part(source, "content", "m.relates_to", "rel_type") == "m.replace"
        return sender != self._session.user_id and self._session.trusts(sender) and not is_edit

    async def read(self, room_id: str, source: Json) -> Event | None:
        """None for edits, for other bots, which send notices, and for strangers."""
        kind = part(source, "content", "msgtype")
        readable = source.get("type") == "m.room.message" and kind in (
            "m.text",
            "m.location",
            *_FILES,
        )
        if not (readable and self.is_from_a_user(source)):
            return None
        content, sender = source["content"], source["sender"]
        words, mentions = await self._words(content)
        files: tuple[str, ...] = ()
        if kind in _FILES:
            name = _string(content, "filename") or words
            files = (f"{name} ({_string(content, 'url') or _string(content, 'file', 'url')})",)
            words = "" if words == name else words
        elif kind == "m.location":
            words = f"{words} ({_string(content, 'geo_uri')})"
        if words.lstrip().startswith(("!", "/")):
            mentions = {**await self._directory.typed_mentions(words), **mentions}
        in_thread = part(content, "m.relates_to", "rel_type") == "m.thread"
        age = part(source, "unsigned", "age")
        return Event(
            platform=PLATFORM,
            key=source["event_id"],
            user=self._directory.sender(room_id, sender),
            address=Address(room_id, await self._thread(room_id, content)),
            text=words,
            direct=await self._session.recall(f"direct {sender}") == room_id,
            mentions=mentions,
            files=files,
            age=timedelta(milliseconds=max(age, 0) if isinstance(age, int) else 0),
            reply_to=json.dumps({"event": source["event_id"], "in_thread": in_thread}),
        )

    async def _words(self, content: Json) -> tuple[str, dict[str, tuple[User, ...]]]:
        found = pieces(_string(content, "formatted_body"))
        if all(isinstance(piece, str) for piece in found):
            is_reply = part(content, "m.relates_to", "m.in_reply_to")
            body = _string(content, "body")
            return _QUOTED_FALLBACK.sub("", body) if is_reply else body, {}
        words, mentions = "", dict[str, tuple[User, ...]]()
        for piece in found:
            if isinstance(piece, str):
                # "icsbot: !status" is a command.
                words += piece if words else piece.lstrip(":, \u00a0")
            elif user := await self._directory.find(piece.id):
                label = f"@{user.name}"
                label = label if mentions.get(label, (user,)) == (user,) else user.id
                words, mentions[label] = words + label, (user,)
            elif words or piece.id != self._session.user_id:
                words += piece.id
        return words, mentions

    async def _thread(self, room_id: str, content: Json) -> str | None:
        """A plain reply counts as being in the thread of what it answers."""
        if part(content, "m.relates_to", "rel_type") == "m.thread":
            return _string(content, "m.relates_to", "event_id") or None
        answered = _string(content, "m.relates_to", "m.in_reply_to", "event_id")
        if not answered:
            return None
        try:
            parent = await checked(self._session.client.room_get_event(room_id, answered))
        except Undeliverable:
            return answered
        return _string(parent.event.source, "content", "m.relates_to", "event_id") or answered
