"""Channels, threads and people that exist as soon as they are named."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime
from uuid import uuid4
from zoneinfo import ZoneInfo

from bot.chat.adapter import Host, channel_names
from bot.chat.events import (
    Address,
    Event,
    File,
    MadeChannel,
    NewChannel,
    Post,
    SectionChannel,
    Standing,
    User,
)
from bot.chat.ids import read_full_id
from bot.chat.spelling import with_slash
from bot.chat.text import Span, Style, Text, spelled
from bot.clock import Clock

PLATFORM = "local"
DIRECT = "dm"

_PLACE = re.compile(r"#([^\s/#]+)(?:/(\S+))?")
_LINK = re.compile(r"(?<!\S)#[\w-]+")
_MENTION = re.compile(r"(?<![\w@])@\w(?:[\w.'’-]*\w)?")


@dataclass(frozen=True)
class Said:
    """Something that the bot said, as a person would receive it."""

    at: datetime
    # `#channel` or `@person`.
    to: str
    # An item's id, or in the threads layout a section.
    thread: str | None
    kind: str
    ok: bool | None
    event: str
    items: tuple[str, ...]
    mentions: tuple[str, ...]
    text: Text
    file: File | None = None


def is_place(place: str) -> bool:
    return place.lower() == DIRECT or _PLACE.fullmatch(place) is not None


def _user(name: str) -> User:
    bare = name.removeprefix("@")
    return User(bare.casefold(), bare)


class LocalChat:
    platform = PLATFORM

    def __init__(self, clock: Clock, hear: Callable[[Said], None]) -> None:
        self._clock, self._hear = clock, hear
        self._host: Host | None = None
        self._sections: list[SectionChannel] | None = None

    def attach(self, host: Host) -> None:
        self._host = host

    async def event(
        self, person: str, place: str, typed: str, files: tuple[File, ...] = ()
    ) -> Event:
        user, found = _user(person), _PLACE.fullmatch(place)
        address, about = Address(f"@{user.id}"), None
        if found:
            newest = await self.newest_sections()
            name, thread = found[1].lower(), found[2]
            address = newest.get(name, Address(name))
            if item := read_full_id(thread or ""):
                about = str(item)
            if thread and not address.thread:
                address = Address(address.channel, about or await self._section_thread(thread))
        return Event(
            platform=PLATFORM,
            key=uuid4().hex,
            user=user,
            address=address,
            text=typed,
            direct=found is None,
            mentions={mention: (_user(mention),) for mention in _MENTION.findall(typed)},
            channels={link: link[1:].lower() for link in _LINK.findall(typed)},
            about=about,
            attachments=files,
            traceless=typed.startswith("/"),
        )

    async def _section_thread(self, name: str) -> str:
        section = (await self.newest_sections()).get(name.lower())
        return (section and section.thread) or name

    async def _all_sections(self) -> list[SectionChannel]:
        assert self._host
        if self._sections is None:
            self._sections = await self._host.sections(PLATFORM)
        return self._sections

    async def newest_sections(self) -> dict[str, Address]:
        """The newest incident's channels go by their sections' names."""
        known = await self._all_sections()
        return {x.section: x.address for x in known if x.incident_id == known[-1].incident_id}

    def split(self, content: Text) -> list[Text]:
        return [content]

    async def make_channel(self, wanted: NewChannel) -> MadeChannel:
        taken = {each.address.channel for each in await self._all_sections()}
        name = next(name for name in channel_names(wanted) if name not in taken)
        first = next(channel_names(wanted))
        self._sections = None
        return MadeChannel(name, name, None if name == first else first)

    async def invite(self, channel: str, user: User) -> None:
        """Everyone is in every channel here."""

    async def pin(self, channel: str, message: str) -> None:
        """A transcript has no top to pin to."""

    async def set_standing(self, channel: str, standing: Mapping[str, Standing]) -> None:
        """Nobody here can do more than anyone else."""

    async def post(self, post: Post) -> str:
        await self._say(post, "answer" if post.answer else "post")
        if post.event == "welcome":
            self._sections = None
            return f"{post.heads}:{post.key}"
        return post.heads or post.key

    async def edit(self, message: str, post: Post) -> None:
        await self._say(post, "edit")

    async def _say(self, post: Post, kind: str) -> None:
        if post.event == "welcome":
            self._sections = None
        aliases = {
            x.channel: name for name, x in (await self.newest_sections()).items() if not x.thread
        }
        mentions, thread = [user.name for user in post.alerts], None
        if isinstance(post.to, User):
            to, mentions = f"@{post.to.name}", [post.to.name]
        elif post.answer and post.to.channel.startswith("@"):
            to, mentions = f"@{post.answer.user.name}", [post.answer.user.name]
        else:
            to, thread = post.to.channel, post.to.thread and post.to.thread.partition(":")[0]
            to = to if to.startswith("@") else f"#{aliases.get(to, to)}"
        content = tuple(
            Span(f"#{aliases.get(span.ref, span.ref)}") if span.style is Style.CHANNEL else span
            for span in spelled(post.text, with_slash)
        )
        at = self._clock.now().astimezone(ZoneInfo(post.tz or "UTC"))
        ok = post.answer.ok if post.answer else None
        facts = (at, to, thread, kind, ok, post.event, post.items, tuple(mentions), content)
        self._hear(Said(*facts, post.file))
