"""Reads back from Slack what was said after some moment."""

import logging
from collections.abc import AsyncIterator, Collection
from contextlib import suppress

from bot.adapters.slack.api import Json, WebApi
from bot.adapters.slack.errors import Refused
from bot.adapters.slack.reading import is_direct
from bot.chat.events import Address

log = logging.getLogger(__name__)

# A reply does not show in a channel's history; only the message that heads its thread tells of it.
# This is how many earlier messages are looked at for that, in a section's channel and elsewhere.
_EARLIER_IN_SECTION = 5000
_EARLIER_ELSEWHERE = 100
_ARRIVALS = ("channel_join", "group_join")


class History:
    def __init__(self, api: WebApi, bot_user_id: str) -> None:
        self._api, self._bot_user_id = api, bot_user_id

    async def since(
        self, moment: float, sections: Collection[Address]
    ) -> AsyncIterator[list[Json]]:
        """A conversation at a time: the sections first, and direct messages last."""
        of_sections = {each.channel for each in sections}
        joined = await self._conversations()
        for channel in sorted(dict.fromkeys([*sorted(of_sections), *joined]), key=is_direct):
            # Once removed from a section's channel, the bot would not hear what is typed there.
            if channel not in joined:
                await self._api.try_to("conversations.join", channel=channel)
            depth = _EARLIER_IN_SECTION if Address(channel) in sections else _EARLIER_ELSEWHERE
            threads = {each.thread for each in sections if each.channel == channel and each.thread}
            try:
                messages = await self._in_channel(channel, moment, depth, threads)
            except Refused as refused:
                log.warning("Cannot read back %s: %s", channel, refused)
            else:
                yield [{**message, "channel": channel} for message in messages]

    async def _conversations(self) -> list[str]:
        found: list[str] = []
        # Asked for apart, so that one missing scope does not hide the rest.
        for kind in ("public_channel", "private_channel", "im"):
            listed = self._api.pages(
                "users.conversations", "channels", patiently=True, types=kind, exclude_archived=True
            )
            try:
                found += [channel["id"] async for channel in listed]
            except Refused as refused:
                log.warning("Cannot list the bot's conversations (%s): %s", kind, refused)
        return found

    async def _in_channel(
        self, channel: str, moment: float, depth: int, threads: set[str]
    ) -> list[Json]:
        messages: list[Json] = []
        arrived = 0.0
        async for message in self._messages("conversations.history", channel):
            ts = float(message["ts"])
            # Newest first, so this ends as the bot's first arrival: a return does not count.
            if message.get("user") == self._bot_user_id:
                arrived = ts if message.get("subtype") in _ARRIVALS else 0
            if float(message.get("latest_reply", 0)) > moment:
                threads.add(message["ts"])
            if ts > moment:
                messages.append(message)
            elif (depth := depth - 1) == 0:
                break
        for thread in sorted(threads):
            replies = self._messages(
                "conversations.replies", channel, ts=thread, oldest=f"{moment:.6f}"
            )
            # Its head may have been deleted meanwhile.
            with suppress(Refused):
                listed = [each async for each in replies]
                head = next((each for each in listed if each["ts"] == thread), None)
                messages += [{**x, "head": head} for x in listed if float(x["ts"]) > moment]
        # What was typed before the bot was let in was not said to it.
        return [each for each in messages if float(each["ts"]) > arrived]

    def _messages(self, method: str, channel: str, **arguments: str) -> AsyncIterator[Json]:
        return self._api.pages(method, "messages", patiently=True, channel=channel, **arguments)
