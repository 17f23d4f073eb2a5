"""While the database takes no writes the timers are silent, so Command is told past the outbox."""

import asyncio
import logging
from collections.abc import Mapping
from datetime import datetime, timedelta
from uuid import uuid4

from bot.chat.adapter import Outlet
from bot.chat.events import Address, Post, User
from bot.chat.text import text
from bot.clerk.clerk import Clerk
from bot.clerk.policy import Policy
from bot.commands.undelivered import BOT_TROUBLE
from bot.engine.worker import Worker
from bot.ics.positions import Section
from storage.store import Store

log = logging.getLogger(__name__)

_PATIENCE = timedelta(seconds=30)
_SEND_SECONDS = 10
_STOPPED = (
    "🚨 I cannot write to my database. Reminders, overdue flags and check-in alerts have stopped. "
    "Keep time by hand, and tell whoever runs the bot."
)
_RUNNING = "✅ My database works again. What fell due meanwhile is being sent."


class DatabaseWarning:
    def __init__(self, worker: Worker, policy: Policy, outlets: Mapping[str, Outlet]) -> None:
        self._worker, self._policy, self._outlets = worker, policy, outlets
        self._since: datetime | None = None
        self._told = False

    async def failing(self, now: datetime) -> None:
        self._since = min(self._since or now, now)
        if not self._told and now - self._since >= _PATIENCE:
            self._told = await self._tell_command(_STOPPED, now)

    async def working(self, now: datetime) -> None:
        told, self._since, self._told = self._told, None, False
        if told:
            await self._tell_command(_RUNNING, now)

    async def _tell_command(self, words: str, now: datetime) -> bool:
        """Returns whether any of it arrived."""
        arrived = False
        try:
            posts = await self._worker.read(lambda store: self._posts(store, words, now))
        except Exception as error:
            log.error("Cannot find whom to warn: %s", error)
            return False
        for platform, post in posts:
            try:
                async with asyncio.timeout(_SEND_SECONDS):
                    await self._outlets[platform].post(post)
                arrived = True
            except Exception as error:
                log.error("Cannot warn Command on %s: %r", platform, error)
        return arrived

    def _posts(self, store: Store, words: str, now: datetime) -> list[tuple[str, Post]]:
        posts = []
        for incident in store.incidents(open_only=True):
            clerk = Clerk(store, self._policy, incident, now)
            people = clerk.staff.alerted("psc", "ic")
            for channel in clerk.channels.of(Section.COMMAND):
                here = (x for x in people if x.platform == channel.platform)
                post = Post(
                    key=uuid4().hex,
                    to=Address(channel.address or channel.origin, channel.thread),
                    text=text(words),
                    event=BOT_TROUBLE,
                    alerts=tuple(User(x.user_id, x.name) for x in here if x.user_id),
                    tz=incident.tz,
                )
                if channel.platform in self._outlets:
                    posts.append((channel.platform, post))
        return posts
