"""Makes channels, and acts in them as a member."""

from itertools import islice
from typing import Any

from bot.adapters.slack.api import Json, WebApi
from bot.adapters.slack.errors import Refused
from bot.chat.adapter import Undeliverable, channel_names
from bot.chat.events import MadeChannel, NewChannel, User

_MOST_NAMES = 20


class Channels:
    def __init__(self, api: WebApi, bot_user_id: str, *, private: bool) -> None:
        self._api, self._bot_user_id, self._private = api, bot_user_id, private
        self._direct: dict[str, str] = {}
        # Which names are known to be taken, so that a rate-limited retry need not ask again.
        self._taken: set[str] = set()

    async def make(self, wanted: NewChannel) -> MadeChannel:
        names = list(islice(channel_names(wanted), _MOST_NAMES))
        for name in names:
            if name in self._taken:
                continue
            try:
                made = await self._api.call(
                    "conversations.create", name=name, is_private=self._private or None
                )
                channel = made["channel"]
            except Refused as refused:
                if refused.code != "name_taken":
                    raise
                channel = await self._unused_one_of_ours(name) if wanted.maybe_made else None
            self._taken.add(name)
            if channel:
                return MadeChannel(channel["id"], name, None if name == names[0] else names[0])
        raise Undeliverable("every name that I tried is taken")

    async def _unused_one_of_ours(self, name: str) -> Json | None:
        """One that the bot made without hearing so, and has said nothing in."""
        kind = "private_channel" if self._private else "public_channel"
        ours = self._api.pages("users.conversations", "channels", types=kind, exclude_archived=True)
        async for channel in ours:
            if channel["name"] == name and channel.get("creator") == self._bot_user_id:
                history = await self._api.call("conversations.history", channel=channel["id"])
                return None if any(x.get("blocks") for x in history["messages"]) else channel
        return None

    async def as_member(self, method: str, channel: str, **arguments: Any) -> Json:
        try:
            return await self._api.call(method, channel=channel, **arguments)
        except Refused as refused:
            if refused.code != "not_in_channel":
                raise
        await self._api.call("conversations.join", channel=channel)
        return await self._api.call(method, channel=channel, **arguments)

    async def with_user(self, user: User) -> str:
        if user.id not in self._direct:
            opened = await self._api.call("conversations.open", users=user.id)
            self._direct[user.id] = opened["channel"]["id"]
        return self._direct[user.id]
