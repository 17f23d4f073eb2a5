"""Posts each message once, although Slack has no idempotency key."""

import asyncio
import time
from collections import defaultdict
from contextlib import suppress

from bot.adapters.slack import writing
from bot.adapters.slack.api import WebApi
from bot.adapters.slack.channels import Channels
from bot.adapters.slack.errors import Refused
from bot.adapters.slack.heads import Heads
from bot.chat.adapter import Throttled
from bot.chat.events import Address, Post

# How far back to look for a message whose sending may have gone through.
_MOST_SEARCHED = 400
_SEARCH_KEPT_SECONDS = 120
_THREAD_IS_CLOSED = (
    "thread_not_found",
    "cannot_reply_to_message",
    "restricted_action_thread_locked",
    "restricted_action_non_threadable_channel",
)


class Poster:
    def __init__(self, api: WebApi, channels: Channels, heads: Heads) -> None:
        self._api, self._channels, self._heads = api, channels, heads
        # One at a time in a channel, so that what was picked first is first under its rate limit.
        self._turns = defaultdict[str, asyncio.Lock](asyncio.Lock)
        self._limited_until: dict[str, float] = {}
        # After a restart every waiting post is in doubt, and one search answers for them all.
        self._searches: dict[Address, tuple[float, dict[str, str]]] = {}

    async def post(self, to: Address, post: Post) -> str:
        try:
            return await self._post_once(to, post)
        except Refused as refused:
            if not (to.thread and refused.code in _THREAD_IS_CLOSED):
                raise
        return await self._post_once(Address(to.channel), post)

    async def _post_once(self, to: Address, post: Post) -> str:
        async with self._turns[to.channel]:
            if post.maybe_sent and (ts := (await self._sent_to(to)).get(post.key)):
                return ts
            # Those in line behind a post that was turned away must not slip past it.
            if (wait := self._limited_until.get(to.channel, 0) - time.monotonic()) > 0:
                raise Throttled(wait, everywhere=True)
            message = writing.message(post)
            try:
                sent = await self._channels.as_member(
                    "chat.postMessage",
                    to.channel,
                    thread_ts=to.thread,
                    mrkdwn=False,
                    unfurl_links=False,
                    unfurl_media=False,
                    **message,
                )
            except Throttled as throttled:
                self._limited_until[to.channel] = time.monotonic() + throttled.seconds
                raise
            except (OSError, asyncio.CancelledError):
                self._searches.pop(to, None)
                raise
            if to in self._searches:
                self._searches[to][1][post.key] = sent["ts"]
            if not to.thread:
                self._heads.note(to.channel, sent["ts"], message)
            return str(sent["ts"])

    async def _sent_to(self, to: Address) -> dict[str, str]:
        """The id of each recent message there, by the key of its post."""
        oldest = time.monotonic() - _SEARCH_KEPT_SECONDS
        self._searches = {at: kept for at, kept in self._searches.items() if kept[0] > oldest}
        if to in self._searches:
            return self._searches[to][1]
        method = "conversations.replies" if to.thread else "conversations.history"
        found: dict[str, str] = {}
        searched = 0
        # Where the bot may not look, a second copy is better than none.
        with suppress(Refused):
            async for sent in self._api.pages(method, "messages", channel=to.channel, ts=to.thread):
                found[writing.key_of(sent)] = sent["ts"]
                # A channel's history comes newest first, but a thread's oldest first.
                if (searched := searched + 1) == _MOST_SEARCHED and not to.thread:
                    break
        self._searches[to] = time.monotonic(), found
        return found
