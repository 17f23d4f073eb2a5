"""Messages whose keys have not come: they run if the keys do, and otherwise the sender is told."""

import asyncio
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable

from bot.adapters.matrix.content import Json, relation
from bot.adapters.matrix.encryption import Encryption
from bot.adapters.matrix.errands import Errands
from bot.adapters.matrix.memory import Ledger, Memory
from bot.adapters.matrix.speaker import Speaker
from bot.adapters.matrix.writing import reply_to
from bot.chat.events import Address, Answer, Post, User
from bot.chat.text import text

# Short, because it may be a priority 1 and its sender believes that it has gone.
_PATIENCE_SECONDS = 10
_ADVICE = (
    "so nothing was recorded. If that was meant for me, send it again. If this keeps happening, "
    "type /discardsession, and let your app send to unverified devices."
)


class Undecrypted:
    def __init__(
        self, memory: Memory, encryption: Encryption, errands: Errands, speaker: Speaker
    ) -> None:
        self._ledger = Ledger(memory, "undecrypted")
        self._encryption, self._errands, self._speaker = encryption, errands, speaker
        self._asked_at: dict[str, float] = {}
        # A message must either run or be given up, never both.
        self._deciding = asyncio.Lock()
        errands.define("say unread", self._say_unread)

    async def hold(self, room_id: str, source: Json, sender: User) -> None:
        entry = {"room": room_id, "source": source, "name": sender.name}
        await self._ledger.put(source["event_id"], entry)

    async def retry(self, hear: Callable[[str, Json], Awaitable[None]]) -> None:
        async with self._deciding:
            for event_id, held in (await self._ledger.entries()).items():
                if clear := self._encryption.decrypt(held["room"], held["source"]):
                    await hear(held["room"], clear)
                    await self._ledger.strike(event_id)
                    self._asked_at.pop(event_id, None)

    async def tend(self) -> None:
        for event_id, held in (await self._ledger.entries()).items():
            if event_id not in self._asked_at:
                self._asked_at[event_id] = time.monotonic()
                await self._encryption.ask_for_key(held["room"], held["source"])
        async with self._deciding:
            await self._give_up(time.monotonic() - _PATIENCE_SECONDS)

    async def _give_up(self, asked_before: float) -> None:
        """One notice covers all that a sender has waiting in a room."""
        waiting = defaultdict[tuple[str, str], list[Json]](list)
        for held in (await self._ledger.entries()).values():
            waiting[held["room"], held["source"]["sender"]].append(held)
        for (room_id, sender), all_held in waiting.items():
            ids, first = [held["source"]["event_id"] for held in all_held], all_held[0]["source"]
            if self._asked_at.get(ids[0], asked_before) >= asked_before:
                continue
            in_thread = relation(first, "rel_type") == "m.thread"
            thread = relation(first, "event_id") if in_thread else ""
            name, count = all_held[0]["name"], str(len(ids))
            await self._errands.add("say unread", room_id, thread, ids[0], sender, name, count)
            await self._ledger.strike(*ids)
            self._asked_at = {key: at for key, at in self._asked_at.items() if key not in ids}

    async def _say_unread(
        self, room_id: str, thread: str, event_id: str, user_id: str, name: str, count: str
    ) -> None:
        which = "this message" if count == "1" else f"{count} of your messages, from this one on"
        sender = User(user_id, name)
        notice = Post(
            key=f"unread-{event_id}",
            to=Address(room_id, thread or None),
            text=text(f"⚠️ I could not decrypt {which}, {_ADVICE}"),
            event="undecrypted",
            alerts=(sender,),
            answer=Answer(sender, False, False, reply_to(event_id, in_thread=bool(thread))),
        )
        # The fault may run both ways, and the notice gives nothing away.
        await self._speaker.post(room_id, notice, in_the_clear=True)
