"""Speaks on Slack."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import islice
from typing import Any

from slack_sdk.webhook.async_client import AsyncWebhookClient

from bot.adapters.slack import writing
from bot.adapters.slack.api import PLATFORM, Json, Refused, WebApi
from bot.chat.adapter import Undeliverable, channel_names
from bot.chat.events import Address, MadeChannel, NewChannel, Post, Standing, User
from bot.chat.text import Text

_MOST_NAMES = 20
_METADATA_TYPE = "icsbot_post"
# How far back to look for a message whose sending may have gone through.
_MOST_SEARCHED = 400


class SlackOutlet:
    platform = PLATFORM

    def __init__(self, api: WebApi) -> None:
        self._api = api
        self._direct_channels: dict[str, str] = {}
        self._bot_user_id = ""
        # Which names are known to be taken, so that a rate-limited retry need not ask again.
        self._taken: set[str] = set()

    def split(self, content: Text) -> list[Text]:
        return writing.split(content)

    async def make_channel(self, wanted: NewChannel) -> MadeChannel:
        names = list(islice(channel_names(wanted), _MOST_NAMES))
        for name in names:
            if name in self._taken:
                continue
            try:
                channel = (await self._api.call("conversations.create", name=name))["channel"]
            except Refused as refused:
                if refused.code != "name_taken":
                    raise
                channel = await self._unused_channel_of_ours(name) if wanted.maybe_made else None
            self._taken.add(name)
            if channel:
                return MadeChannel(channel["id"], name, None if name == names[0] else names[0])
        raise Undeliverable("every name that I tried is taken")

    async def _unused_channel_of_ours(self, name: str) -> Json | None:
        """One that the bot made just before it stopped, and has said nothing in."""
        async for channel in self._api.pages(
            "conversations.list", "channels", exclude_archived=True
        ):
            if channel["name"] == name and channel.get("creator") == self._bot_user_id:
                history = await self._api.call("conversations.history", channel=channel["id"])
                return None if any(x.get("bot_id") for x in history["messages"]) else channel
        return None

    async def invite(self, channel: str, user: User) -> None:
        try:
            await self._as_member("conversations.invite", channel, users=user.id)
        except Refused as refused:
            if refused.code != "already_in_channel":
                raise

    async def pin(self, channel: str, message: str) -> None:
        await self._as_member("pins.add", channel, timestamp=message)

    async def set_standing(self, channel: str, standing: Mapping[str, Standing]) -> None:
        """A Slack channel has no ranks."""

    async def post(self, post: Post) -> str:
        content, answer = writing.message(post), post.answer
        # Only a slash command has a response URL. It works where the bot is not a member.
        url = answer.reply_to if answer else None
        if url and answer and answer.private and await _respond(url, "ephemeral", content):
            return ""
        try:
            return await self._post_message(post, content)
        except Refused:
            if url and await _respond(url, "in_channel", content):
                return ""
            raise

    async def _post_message(self, post: Post, content: Json) -> str:
        to = post.to if isinstance(post.to, Address) else Address(await self._direct(post.to))
        if post.maybe_sent and (ts := await self._already_sent(to, post.key)):
            return ts
        sent = await self._as_member(
            "chat.postMessage",
            to.channel,
            thread_ts=to.thread,
            metadata={"event_type": _METADATA_TYPE, "event_payload": {"key": post.key}},
            mrkdwn=False,
            unfurl_links=False,
            unfurl_media=False,
            **content,
        )
        return str(sent["ts"])

    async def _already_sent(self, to: Address, key: str) -> str | None:
        """Slack has no idempotency key, so each message carries ours in its metadata."""
        method = "conversations.replies" if to.thread else "conversations.history"
        messages = self._api.pages(
            method, "messages", channel=to.channel, ts=to.thread, include_all_metadata=True
        )
        searched = 0
        with suppress(Refused):
            async for message in messages:
                if message.get("metadata", {}).get("event_payload", {}).get("key") == key:
                    return str(message["ts"])
                # A channel's history comes newest first, but a thread's oldest first.
                if (searched := searched + 1) == _MOST_SEARCHED and not to.thread:
                    break
        return None

    async def edit(self, message: str, post: Post) -> None:
        assert isinstance(post.to, Address)
        # The default for an update would link "@here" in the text.
        content = {**writing.message(post), "parse": "none"}
        await self._as_member("chat.update", post.to.channel, ts=message, **content)

    async def _as_member(self, method: str, channel: str, **arguments: Any) -> Json:
        try:
            return await self._api.call(method, channel=channel, **arguments)
        except Refused as refused:
            if refused.code != "not_in_channel":
                raise
        await self._api.call("conversations.join", channel=channel)
        return await self._api.call(method, channel=channel, **arguments)

    async def _direct(self, user: User) -> str:
        if user.id not in self._direct_channels:
            opened = await self._api.call("conversations.open", users=user.id)
            self._direct_channels[user.id] = opened["channel"]["id"]
        return self._direct_channels[user.id]


async def _respond(url: str, visibility: str, content: Json) -> bool:
    """False once the URL is spent: it works five times, for half an hour."""
    response = await AsyncWebhookClient(url).send(response_type=visibility, **content)
    return response.status_code == 200
