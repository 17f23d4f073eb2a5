"""A mention alerts nobody who has yet to join the room, so it is said again when they do."""

import time
from dataclasses import replace

from bot.adapters.matrix import writing
from bot.adapters.matrix.errands import Errands
from bot.adapters.matrix.memory import Ledger, Memory
from bot.adapters.matrix.rooms import Rooms
from bot.adapters.matrix.speaker import Speaker
from bot.chat.events import Address, Post, User
from bot.chat.text import Text, from_json, hint, items_named, joined, lines, text, to_json

# For each person and room. Someone who never joins must not fill the database.
_MOST_KEPT = 20


class MissedAlerts:
    def __init__(self, memory: Memory, rooms: Rooms, speaker: Speaker, errands: Errands) -> None:
        self._memory, self._rooms, self._speaker, self._errands = memory, rooms, speaker, errands
        # Who is awaited in which room. What they missed is stored apart, since it can be long.
        self._awaited = Ledger(memory, "awaited")
        errands.define("repeat alerts", self._repeat)

    async def keep(self, room_id: str, user: User, event_id: str, post: Post) -> None:
        key = f"missed {room_id} {user.id}"
        awaited = (await self._awaited.entries()).get(key)
        ids = [*(x for x in (awaited["ids"] if awaited else []) if x != event_id), event_id]
        await self._memory.remember(f"alert {event_id}", [time.time(), to_json(post.text)])
        entry = {"room": room_id, "user": user.id, "name": user.name, "ids": ids[-_MOST_KEPT - 1 :]}
        await self._awaited.put(key, entry)

    async def revise(self, event_id: str, post: Post) -> None:
        """A card is repeated as it now stands."""
        if kept := await self._memory.recall(f"alert {event_id}"):
            await self._memory.remember(f"alert {event_id}", [kept[0], to_json(post.text)])

    async def tend(self) -> None:
        for key, awaited in (await self._awaited.entries()).items():
            room = self._rooms.known(awaited["room"])
            if room and room.membership(awaited["user"]) == "join":
                await self._errands.add(
                    "repeat alerts", room.id, awaited["user"], awaited["name"], *awaited["ids"]
                )
                if (await self._awaited.entries()).get(key) == awaited:
                    await self._awaited.strike(key)

    async def _repeat(self, room_id: str, user_id: str, name: str, *event_ids: str) -> None:
        alerts = [await self._as_repeated(each) for each in event_ids[-_MOST_KEPT:]]
        more = text("There were earlier ones: ", hint("mine")) if event_ids[_MOST_KEPT:] else None
        content = joined("\n\n", [*alerts, more])
        thread, _, command = await self._speaker.meaning_of(event_ids[0])
        alone = len(event_ids) == 1
        post = Post(
            key=f"missed-{user_id}-{event_ids[-1]}",
            to=Address(room_id, thread if alone else None),
            text=content,
            event="missed-alerts",
            items=items_named(content),
            on_reaction=command if alone else None,
        )
        for number, words in enumerate(writing.split(content)):
            alerted = () if number else (User(user_id, name),)
            each = replace(post, key=f"{post.key}-{number}", text=words, alerts=alerted)
            await self._speaker.post(room_id, each)

    async def _as_repeated(self, event_id: str) -> Text:
        sent_at, spans = await self._memory.recall(f"alert {event_id}")
        minutes = int(time.time() - sent_at) // 60
        when = f"{minutes // 60} h" if minutes >= 120 else f"{minutes} min"
        ago = f" {when} ago," if minutes > 0 else ""
        return lines(f"Sent{ago} before you joined:", from_json(spans))
