"""A Slack message or slash command as something that a person typed."""

import re
import time
from datetime import timedelta

from bot.adapters.slack.api import PLATFORM, Json, WebApi
from bot.adapters.slack.directory import Directory
from bot.chat.events import Address, Event, User

_WRAPPED = re.compile(r"<([^<>|]+)(?:\|([^<>]*))?>")
_MENTION = re.compile(r"<@([UW][A-Z0-9_]+)(?:\|[^<>]*)?>")
_ENTITIES = {"&lt;": "<", "&gt;": ">", "&amp;": "&"}
# Every other subtype is an edit, a deletion, a bot, or Slack's own news.
_TYPED_SUBTYPES = (None, "file_share", "thread_broadcast")
_MOST_MENTIONS = 50

Mentions = dict[str, tuple[User, ...]]


class Reader:
    def __init__(self, api: WebApi) -> None:
        self._directory = Directory(api)
        self.bot_user_id = ""

    async def message(self, message: Json) -> Event | None:
        user, thread = message.get("user"), message.get("thread_ts")
        is_typed = message.get("subtype") in _TYPED_SUBTYPES and not message.get("bot_id")
        if not is_typed or not user or user == self.bot_user_id:
            return None
        # "@icsbot !status" is a command.
        raw = re.sub(rf"\A\s*(<@{self.bot_user_id}>[\s:,]*)?", "", message.get("text") or "")
        thread = None if thread == message["ts"] else thread
        if not (thread or raw.startswith(("!", "/"))):
            return None
        words, mentions = await self._words(raw)
        return Event(
            platform=PLATFORM,
            key=f"{message['channel']}:{message['ts']}",
            user=await self._directory.user(user),
            address=Address(message["channel"], thread),
            text=words,
            direct=message.get("channel_type") == "im",
            mentions=mentions,
            files=tuple(
                f"{file.get('name') or file.get('id')} ({file.get('permalink')})"
                for file in message.get("files") or ()
            ),
            age=timedelta(seconds=max(time.time() - float(message["ts"]), 0)),
        )

    async def slash_command(self, command: Json) -> Event:
        words, mentions = await self._words(f"{command['command']} {command.get('text') or ''}")
        return Event(
            platform=PLATFORM,
            key=command["trigger_id"],
            user=await self._directory.user(command["user_id"]),
            address=Address(command["channel_id"]),
            text=words,
            direct=command["channel_id"].startswith("D"),
            mentions=mentions,
            reply_to=command.get("response_url"),
        )

    async def _words(self, raw: str) -> tuple[str, Mentions]:
        """Slack's wrapping and escaping taken off."""
        labels: dict[str, str] = {}
        mentions: Mentions = {}
        for user_id in list(dict.fromkeys(_MENTION.findall(raw)))[:_MOST_MENTIONS]:
            user = await self._directory.user(user_id)
            label = f"@{user.id if f'@{user.name}' in mentions else user.name}"
            labels[f"@{user_id}"] = label
            if not (await self._directory.profile(user_id)).get("is_bot"):
                mentions[label] = (user,)
        words = _WRAPPED.sub(lambda found: labels.get(found[1]) or _unwrapped(found), raw)
        words = re.sub("|".join(_ENTITIES), lambda found: _ENTITIES[found[0]], words)
        if raw.startswith(("!", "/")):
            mentions = {**await self._directory.typed_mentions(_WRAPPED.sub("", raw)), **mentions}
        return words, mentions


def _unwrapped(found: re.Match[str]) -> str:
    target, label = found.groups()
    if target.startswith("#"):
        return f"#{label or target[1:]}"
    if target.startswith("!"):
        return label or f"@{target[1:]}"
    if not re.match(r"[a-z][a-z0-9+.-]*:", target):
        return found[0]
    return target if not label else label if label in target else f"{label} ({target})"
