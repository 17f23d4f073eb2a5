"""Speaks on Slack."""

import logging
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from bot.adapters.slack import writing
from bot.adapters.slack.api import PLATFORM, Json, WebApi
from bot.adapters.slack.asker import Asker
from bot.adapters.slack.channels import Channels
from bot.adapters.slack.errors import Refused
from bot.adapters.slack.files import upload
from bot.adapters.slack.heads import Heads
from bot.adapters.slack.posting import Poster
from bot.adapters.slack.reading import is_direct
from bot.adapters.slack.request import Request
from bot.chat.adapter import Throttled
from bot.chat.events import Address, Answer, File, MadeChannel, NewChannel, Post, Standing, User
from bot.chat.text import Span, Style, Text, lines, text, verbatim

log = logging.getLogger(__name__)

# An ephemeral message alerts nobody and is not kept, so it is only for someone still looking.
_STILL_LOOKING_SECONDS = 30
# The id of a message that Slack gives none for, or that cannot be edited.
_NO_ID = ""


class SlackOutlet:
    platform = PLATFORM

    def __init__(self, api: WebApi, *, private_channels: bool) -> None:
        self._api, self._private_channels = api, private_channels
        self._start_afresh({"user": "icsbot", "user_id": ""})

    def _start_afresh(self, identity: Json) -> None:
        """What these remember is out of date if another process has served Slack meanwhile."""
        self._bot_name: str = identity["user"]
        self._heads = Heads(self._api, identity["user_id"])
        self._channels = Channels(self._api, identity["user_id"], private=self._private_channels)
        self._poster = Poster(self._api, self._channels, self._heads)

    def split(self, content: Text) -> list[Text]:
        return writing.split(content)

    async def make_channel(self, wanted: NewChannel) -> MadeChannel:
        return await self._channels.make(wanted)

    async def invite(self, channel: str, user: User) -> None:
        await self._unless("already_in_channel", "conversations.invite", channel, users=user.id)

    async def pin(self, channel: str, message: str) -> None:
        await self._unless("already_pinned", "pins.add", channel, timestamp=message)

    async def _unless(self, done: str, method: str, channel: str, **arguments: str) -> None:
        try:
            await self._channels.as_member(method, channel, **arguments)
        except Refused as refused:
            if refused.code != done:
                raise

    async def set_standing(self, channel: str, standing: Mapping[str, Standing]) -> None:
        """A Slack channel has no ranks."""

    async def edit(self, message: str, post: Post) -> None:
        assert isinstance(post.to, Address)
        # The default for an update would link "@here" in the text.
        content = {**writing.message(post), "parse": "none"}
        await self._channels.as_member("chat.update", post.to.channel, ts=message, **content)

    async def post(self, post: Post) -> str:
        if post.file:
            return await self._upload(post, post.file)
        if isinstance(post.to, User):
            return await self._poster.post(Address(await self._channels.with_user(post.to)), post)
        if not post.answer:
            return await self._poster.post(post.to, post)
        if post.answer.private:
            return await self._answer_privately(post.to, post, post.answer)
        return await self._answer_openly(post.to, post, post.answer)

    async def _upload(self, post: Post, file: File) -> str:
        to = (
            Address(await self._channels.with_user(post.to))
            if isinstance(post.to, User)
            else post.to
        )
        try:
            await upload(self._api, to, post, file)
        except Refused as refused:
            if refused.code != "not_in_channel":
                raise
            await self._api.call("conversations.join", channel=to.channel)
            await upload(self._api, to, post, file)
        return _NO_ID

    async def whisper(self, request: Request, content: Text) -> None:
        """The adapter's own refusal. It is tried once, since it does not go through the outbox."""
        answer = Answer(User(request.user, ""), False, True, request.asker.packed())
        to = Address(request.channel, request.thread)
        try:
            for part in self.split(content):
                await self.post(Post(key=request.key, to=to, text=part, event="", answer=answer))
        except (Refused, Throttled, ConnectionError) as error:
            log.warning("Cannot answer %s: %s", request.user, error)

    async def _answer_openly(self, to: Address, post: Post, answer: Answer) -> str:
        try:
            return await self._poster.post(to, post)
        except Refused as refused:
            if refused.code == "channel_not_found" and not is_direct(to.channel):
                deaf = "I am not in this channel, so I cannot hear ! commands or post cards here: "
                invite = verbatim(f"/invite @{self._bot_name}")
                post = replace(post, text=lines(post.text, text(deaf, invite)))
            if await self._respond(Asker.unpacked(answer.reply_to), "in_channel", post):
                return _NO_ID
            raise

    async def _answer_privately(self, to: Address, post: Post, answer: Answer) -> str:
        """Where they asked if they will see it there, else in a direct message, else openly."""
        asker = Asker.unpacked(answer.reply_to)
        still_looking = not asker.in_home and self._api.now() - asker.at < _STILL_LOOKING_SECONDS
        if still_looking and await self._show_only_to(answer.user, asker, to.channel, post):
            return _NO_ID
        try:
            direct = await self._channels.with_user(answer.user)
            if direct == to.channel:
                return await self._poster.post(to, post)
            # Slack shows the channel's own name in place of this one.
            where = (Span("another-channel", Style.CHANNEL, to.channel),)
            lead = None if is_direct(to.channel) else text("About your command in ", where, ":")
            return await self._poster.post(
                Address(direct), replace(post, text=lines(lead, post.text))
            )
        except Refused:
            return await self._poster.post(to, replace(post, alerts=(answer.user,)))

    async def _show_only_to(self, user: User, asker: Asker, channel: str, post: Post) -> bool:
        if not asker.thread and await self._respond(asker, "ephemeral", post):
            return True
        with suppress(Refused):
            await self._api.call(
                "chat.postEphemeral",
                channel=channel,
                user=user.id,
                thread_ts=asker.thread,
                **writing.message(post),
            )
            return True
        return False

    async def _respond(self, asker: Asker, visibility: str, post: Post) -> bool:
        # After a click, the default is to replace the card.
        message = {**writing.message(post), "response_type": visibility, "replace_original": False}
        return bool(asker.response_url and await self._api.respond(asker.response_url, message))
