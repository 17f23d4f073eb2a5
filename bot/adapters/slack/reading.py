"""What Slack sends, as something that a person typed."""

import re
from dataclasses import replace
from datetime import timedelta

from bot.adapters.slack.api import PLATFORM, Json, WebApi
from bot.adapters.slack.asker import Asker
from bot.adapters.slack.directory import Directory, Mentions
from bot.chat.events import Address, Event

_WRAPPED = re.compile(r"<([^<>|]+)(?:\|([^<>]*))?>")
_MENTION = re.compile(r"<@([UW][A-Z0-9_]+)(?:\|[^<>]*)?>")
_CHANNEL = re.compile(r"<#([A-Z0-9_]+)(?:\|([^<>]*))?>")
# A command copied from one of the bot's hints keeps the hint's formatting.
_FORMATTED = re.compile(r"\A(```|[`*_])\s*([!/].*?)\1", re.DOTALL)
_ENTITIES = {"&lt;": "<", "&gt;": ">", "&amp;": "&"}
# Every other subtype is an edit, a deletion, a bot, or Slack's own news.
_TYPED_SUBTYPES = (None, "file_share", "thread_broadcast")
_MOST_MENTIONS = 50


class Reader:
    def __init__(self, api: WebApi, identity: Json) -> None:
        self._api = api
        self.bot_user_id: str = identity["user_id"]
        self.directory = Directory(api, identity)

    def is_typed(self, message: Json) -> bool:
        by_person = message.get("user") not in (None, self.bot_user_id, "USLACKBOT")
        return by_person and message.get("subtype") in _TYPED_SUBTYPES and not message.get("bot_id")

    async def message(self, message: Json) -> Event | None:
        """None for what can be neither a command nor a note."""
        if not self.is_typed(message):
            return None
        # "@icsbot !status" is a command.
        called = rf"\A\s*(<@{self.bot_user_id}(\|[^<>]*)?>[\s:,]*)?"
        raw = _FORMATTED.sub(r"\2", re.sub(called, "", message.get("text") or ""))
        channel, ts, thread = message["channel"], message["ts"], thread_of(message)
        if not (thread or raw.startswith(("!", "/"))):
            return None
        asker = Asker(float(ts), thread)
        event = await self.event(
            f"{channel}:{ts}", message["user"], Address(channel, thread), asker
        )
        age = timedelta(seconds=max(self._api.now() - asker.at, 0))
        return replace(await self.saying(event, raw), files=files_of(message), age=age)

    async def slash_command(self, command: Json) -> Event:
        asker = self.asker(None, command.get("response_url"))
        address = Address(command["channel_id"])
        event = await self.event(command["trigger_id"], command["user_id"], address, asker)
        return await self.saying(event, f"{command['command']} {command.get('text') or ''}".strip())

    def asker(self, thread: str | None, response_url: str | None) -> Asker:
        return Asker(self._api.now(), thread, response_url)

    async def event(
        self, key: str, user_id: str, address: Address, asker: Asker, text: str = ""
    ) -> Event:
        user = await self.directory.user(user_id)
        return Event(
            platform=PLATFORM,
            key=key,
            user=user,
            address=address,
            text=text,
            direct=is_direct(address.channel),
            guest=self.directory.is_guest(user),
            reply_to=asker.packed(),
        )

    async def saying(self, event: Event, raw: str) -> Event:
        """With this text, once Slack's wrapping and escaping are taken off."""
        labels: dict[str, str] = {}
        mentions: Mentions = {}
        channels: dict[str, str] = {}
        if raw.startswith(("!", "/")):
            mentions = await self.directory.typed_mentions(_WRAPPED.sub("", raw))
        for user_id in list(dict.fromkeys(_MENTION.findall(raw)))[:_MOST_MENTIONS]:
            user = await self.directory.user(user_id)
            # Two people can have one name.
            taken = mentions.get(f"@{user.name}", (user,)) != (user,)
            label = labels[f"@{user_id}"] = f"@{user.id if taken else user.name}"
            if not self.directory.is_bot(user):
                mentions[label] = (user,)
        for channel, name in _CHANNEL.findall(raw):
            label = labels.setdefault(f"#{channel}", f"#{name or channel}")
            channels[label] = channel
        words = _WRAPPED.sub(lambda found: labels.get(found[1]) or _unwrapped(found), raw)
        words = re.sub("|".join(_ENTITIES), lambda found: _ENTITIES[found[0]], words)
        return replace(event, text=words, mentions=mentions, channels=channels)


def is_direct(channel: str) -> bool:
    return channel.startswith("D")


def thread_of(message: Json) -> str | None:
    """The thread that it is a reply in. The message that heads a thread is not in it."""
    thread: str | None = message.get("thread_ts")
    return None if thread == message.get("ts") else thread


def files_of(message: Json) -> tuple[str, ...]:
    def named(file: Json) -> str:
        name = file.get("name") or file.get("id") or "a file"
        return f"{name} ({file['permalink']})" if file.get("permalink") else name

    return tuple(map(named, message.get("files") or ()))


def _unwrapped(found: re.Match[str]) -> str:
    target, label = found.groups()
    if target.startswith("!"):
        return label or f"@{target[1:]}"
    if not re.match(r"[a-z][a-z0-9+.-]*:", target):
        return found[0]
    # Slack makes links of phone numbers and addresses, and keeps what was typed as the label.
    typed = label and (label in target or target.startswith("tel:"))
    return label if typed else f"{label} ({target})" if label else target
