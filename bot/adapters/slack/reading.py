"""What Slack sends, as something that a person typed."""

import re
from dataclasses import replace
from datetime import timedelta

from bot.adapters.slack import writing
from bot.adapters.slack.api import PLATFORM, Json, WebApi
from bot.adapters.slack.asker import Asker
from bot.adapters.slack.directory import Directory, Mentions
from bot.adapters.slack.files import described, download
from bot.adapters.slack.heads import Heads
from bot.adapters.slack.request import Request, thread_of
from bot.chat.events import Address, Event, User
from bot.chat.spelling import undisguised

_WRAPPED = re.compile(r"<([^<>|]+)(?:\|([^<>]*))?>")
_MENTION = re.compile(r"<@([UW][A-Z0-9_]+)(?:\|[^<>]*)?>")
_CHANNEL = re.compile(r"<#([A-Z0-9_]+)(?:\|([^<>]*))?>")
_ENTITIES = {"&lt;": "<", "&gt;": ">", "&amp;": "&"}
# Every other subtype is an edit, a deletion, a bot, or Slack's own news.
_TYPED_SUBTYPES = (None, "file_share", "thread_broadcast")
_MOST_MENTIONS = 50


class Reader:
    def __init__(self, api: WebApi, identity: Json, heads: Heads) -> None:
        self._api, self.heads = api, heads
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
        called = rf"\A<@{self.bot_user_id}(\|[^<>]*)?>[\s:,]*"
        raw, calls = re.subn(called, "", (message.get("text") or "").lstrip())
        raw = undisguised(raw)
        channel, ts, thread = message["channel"], message["ts"], thread_of(message)
        files = tuple(map(described, message.get("files") or ()))
        if not (thread or raw.startswith(("!", "/")) or files or calls or is_direct(channel)):
            return None
        typed = Request(
            key=f"{channel}:{ts}",
            user=message["user"],
            channel=channel,
            text=raw,
            asker=Asker(float(ts), thread),
            thread=thread,
            about=await self._about(message, thread) if thread else None,
        )
        event = await self.request(typed)
        event = replace(event, attachments=files, traceless=False, addressed=bool(calls))
        return event if event.is_for_the_record else None

    async def with_files(self, event: Event, message: Json, most_bytes: int) -> Event:
        """One at a time, since each is held in memory."""
        fetched = [await download(self._api, each, most_bytes) for each in message["files"]]
        return replace(event, attachments=tuple(fetched))

    async def _about(self, reply: Json, thread: str) -> str | None:
        if head := reply.get("head"):
            return writing.item_of(head) if head.get("user") == self.bot_user_id else None
        if reply.get("parent_user_id", self.bot_user_id) == self.bot_user_id:
            return await self.heads.item(reply["channel"], thread)
        return None

    async def request(self, request: Request) -> Event:
        user = await self.directory.user(request.user)
        words, mentions, channels = await self._unwrapped(request.text)
        return Event(
            platform=PLATFORM,
            key=request.key,
            user=user,
            address=Address(request.channel, request.thread),
            text=words,
            direct=is_direct(request.channel),
            mentions=mentions,
            channels=channels,
            age=timedelta(seconds=max(self._api.now() - request.asker.at, 0)),
            about=request.about,
            guest=self.directory.is_guest(user),
            reply_to=request.asker.packed(),
            traceless=True,
        )

    async def quotation(self, message: Json) -> tuple[str, User | None]:
        """Its words and files, with the person who wrote it."""
        words, _, _ = await self._unwrapped(message.get("text") or "")
        author = await self.directory.user(message["user"]) if self.is_typed(message) else None
        return "\n".join([words, *files_of(message)]).strip(), author

    async def _unwrapped(self, raw: str) -> tuple[str, Mentions, dict[str, str]]:
        """Without Slack's wrapping and escaping; and the people and channels that it names."""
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
        words = _WRAPPED.sub(lambda found: labels.get(found[1]) or _as_typed(found), raw)
        words = re.sub("|".join(_ENTITIES), lambda found: _ENTITIES[found[0]], words)
        return words, mentions, channels


def is_direct(channel: str) -> bool:
    return channel.startswith("D")


def files_of(message: Json) -> list[str]:
    files = map(described, message.get("files") or ())
    return [f"{each.name} ({each.link})" if each.link else each.name for each in files]


def _as_typed(found: re.Match[str]) -> str:
    target, label = found.groups()
    if target.startswith("!"):
        return label or f"@{target[1:]}"
    if not re.match(r"[a-z][a-z0-9+.-]*:", target):
        return found[0]
    # Slack makes links of phone numbers and addresses, and keeps what was typed as the label.
    typed = label and (label in target or target.startswith("tel:"))
    return label if typed else f"{label} ({target})" if label else target
