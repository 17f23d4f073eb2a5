"""Listens and speaks on Matrix."""

import asyncio
import logging
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from nio import RoomPreset

from bot.adapters.matrix import writing
from bot.adapters.matrix.reading import Json, Reader, part
from bot.adapters.matrix.session import PLATFORM, LoggedOut, MatrixAccount, Session, checked
from bot.adapters.matrix.timeline import SYNC_FILTER, events_since
from bot.chat.adapter import CannotStart, Host, Throttled, Undeliverable
from bot.chat.events import Address, MadeChannel, NewChannel, Post, Standing, User
from bot.chat.text import Text, text

log = logging.getLogger(__name__)

_LONG_POLL_MS = 30_000
_SYNC_TIMEOUT_SECONDS = 120
_LONGEST_BACKOFF_SECONDS = 15
# A state event that ties a room to the outbox row that made it.
_MADE_FOR = "org.icsbot.made_for"
_CANNOT_DECRYPT = (
    "⚠️ This room is encrypted and I cannot read it, so nothing typed here is recorded. "
    "Use one of the incident's rooms."
)


class MatrixAdapter:
    platform = PLATFORM

    def __init__(self, account: MatrixAccount) -> None:
        self._session = Session(account)
        self._client = self._session.client
        self._reader = Reader(self._session)
        self._told_of_encryption: set[tuple[str, str]] = set()

    async def serve(self, host: Host) -> None:
        failures, has_started = 0, False
        try:
            while True:
                try:
                    await self._session.log_in(host)
                    has_started = True
                    await self._sync(host, first=True)
                    log.info("Connected to Matrix as %s", self._session.user_id)
                    host.connected(PLATFORM)
                    host.caught_up(PLATFORM)
                    while True:
                        failures = 0
                        await self._sync(host, first=False)
                except Exception as error:
                    # Once running, stay up: timers and the other platform must not stop with it.
                    if isinstance(error, CannotStart) and not has_started:
                        raise
                    failures += 1
                    wait = min(2**failures / 2, _LONGEST_BACKOFF_SECONDS)
                    wait = error.seconds if isinstance(error, Throttled) else wait
                    where = self._session.account.homeserver
                    cause = str(error) or type(error).__name__
                    log.warning("Matrix at %s: %s; trying again in %g s", where, cause, wait)
                    await asyncio.sleep(wait)
        finally:
            await self._client.close()

    async def _sync(self, host: Host, *, first: bool) -> None:
        """The token is stored after the events, so a crash repeats them and never skips them."""
        since = await self._session.recall("since")
        # nio would otherwise go on from a token of its own, or pass over a repeated answer.
        self._client.next_batch = ""
        async with asyncio.timeout(_SYNC_TIMEOUT_SECONDS):
            timeout = 0 if first else _LONG_POLL_MS
            sync = await checked(self._client.sync(timeout, SYNC_FILTER, since, full_state=first))
        for room_id, source in await events_since(self._session, sync, since) if since else ():
            await self._hear(host, room_id, source)
        for room_id, invitation in sync.rooms.invite.items():
            await self._answer_invitation(room_id, invitation)
        if sync.next_batch != since:
            await self._session.remember("since", sync.next_batch)

    async def _hear(self, host: Host, room_id: str, source: Json) -> None:
        if source.get("type") == "m.room.encrypted" and self._reader.is_from_a_user(source):
            await self._say_cannot_decrypt(room_id, source)
        elif event := await self._reader.read(room_id, source):
            await host.receive(event)

    async def _say_cannot_decrypt(self, room_id: str, source: Json) -> None:
        if (room_id, source["sender"]) in self._told_of_encryption:
            return
        key, sender = f"unread-{source['event_id']}", User(source["sender"], source["sender"])
        post = Post(
            key=key, to=Address(room_id), text=text(_CANNOT_DECRYPT), event="", alerts=(sender,)
        )
        with suppress(Undeliverable, Throttled):
            await self.post(post)
            self._told_of_encryption.add((room_id, sender.id))

    async def _answer_invitation(self, room_id: str, invitation: Any) -> None:
        me = self._session.user_id
        asked = next(
            (x for x in invitation.invite_state if getattr(x, "state_key", "") == me), None
        )
        try:
            if asked and self._session.trusts(asked.sender):
                await checked(self._client.join(room_id))
                if part(asked.content, "is_direct"):
                    await self._session.remember(f"direct {asked.sender}", room_id)
            else:
                log.warning(
                    "Declined an invitation from %s; see MATRIX_ALLOW", asked and asked.sender
                )
                await checked(self._client.room_leave(room_id))
        except Undeliverable as refused:
            log.warning("Cannot answer the invitation to %s: %s", room_id, refused)

    def split(self, content: Text) -> list[Text]:
        return writing.split(content)

    async def make_channel(self, wanted: NewChannel) -> MadeChannel:
        name = f"{wanted.section.capitalize()} · {wanted.incident}"
        if wanted.maybe_made and (room_id := await self._room_made_for(wanted.key)):
            return MadeChannel(room_id, name)
        marker = {"type": _MADE_FOR, "state_key": "", "content": {"key": wanted.key}}
        made = await checked(
            self._client.room_create(
                name=name, preset=RoomPreset.private_chat, initial_state=[marker]
            )
        )
        return MadeChannel(made.room_id, name)

    async def _room_made_for(self, key: str) -> str | None:
        for room_id in (await checked(self._client.joined_rooms())).rooms:
            with suppress(Undeliverable):
                state = await checked(self._client.room_get_state_event(room_id, _MADE_FOR))
                if part(state.content, "key") == key:
                    return str(room_id)
        return None

    async def invite(self, channel: str, user: User) -> None:
        if not self._is_in(channel, user):
            await checked(self._client.room_invite(channel, user.id))

    def _is_in(self, room_id: str, user: User) -> bool:
        """Joined or invited."""
        room = self._client.rooms.get(room_id)
        return room is not None and user.id in room.users

    async def pin(self, channel: str, message: str) -> None:
        raise Undeliverable("pinning is not supported")

    async def set_standing(self, channel: str, standing: Mapping[str, Standing]) -> None:
        """Power levels are left as they are."""

    async def post(self, post: Post) -> str:
        return await self._send(post, writing.message(post))

    async def edit(self, message: str, post: Post) -> None:
        await self._send(post, writing.edit(message, post))

    async def _send(self, post: Post, content: writing.Content) -> str:
        if not self._client.logged_in:
            raise LoggedOut("not logged in")
        room_id = post.to.channel if isinstance(post.to, Address) else await self._direct(post.to)
        sent = await checked(self._client.room_send(room_id, "m.room.message", content, post.key))
        return str(sent.event_id)

    async def _direct(self, user: User) -> str:
        key = f"direct {user.id}"
        room_id = await self._session.recall(key)
        room = self._client.rooms.get(room_id)
        try:
            if room_id is None or (room and room.encrypted):
                made = await checked(self._client.room_create(is_direct=True, invite=[user.id]))
                room_id = str(made.room_id)
                await self._session.remember(key, room_id)
            elif room:
                await self.invite(room_id, user)
        except Throttled as throttled:
            # The limits on rooms and invitations are no reason to hold up other messages.
            raise Throttled(throttled.seconds) from None
        return room_id
