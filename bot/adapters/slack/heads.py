"""Which item a thread is about, by the card that heads it.

The engine knows that too, unless the card was posted and the bot has not heard so: Slack is
slow, the connection broke, or the bot was killed. People answer in its thread all the same.
"""

import asyncio
from contextlib import suppress

from bot.adapters.slack import writing
from bot.adapters.slack.api import Json, WebApi
from bot.adapters.slack.errors import Refused
from bot.adapters.slack.request import thread_of
from bot.chat.adapter import Throttled

_MOST_KEPT = 2000
_PATIENCE_SECONDS = 1


class Heads:
    def __init__(self, api: WebApi, bot_user_id: str) -> None:
        self._api, self._bot_user_id = api, bot_user_id
        self._items: dict[tuple[str, str], str | None] = {}

    def note(self, channel: str, ts: str, message: Json) -> None:
        if thread_of({**message, "ts": ts}):
            return
        self._items[channel, ts] = writing.item_of(message)
        if len(self._items) > _MOST_KEPT:
            del self._items[next(iter(self._items))]

    async def item(self, channel: str, thread: str) -> str | None:
        if (channel, thread) not in self._items:
            # So that talk in a thread costs one wait at most.
            self.note(channel, thread, {})
            with suppress(Refused, Throttled, OSError):
                async with asyncio.timeout(_PATIENCE_SECONDS):
                    page = await self._api.call(
                        "conversations.replies", channel=channel, ts=thread, limit=1
                    )
                for head in page["messages"][:1]:
                    if head.get("user") == self._bot_user_id:
                        self.note(channel, thread, head)
        return self._items.get((channel, thread))
