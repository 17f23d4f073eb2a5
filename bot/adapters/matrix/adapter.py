"""Listens and speaks on Matrix."""

import asyncio
import logging
from collections.abc import Mapping

from bot.adapters.matrix import device, writing
from bot.adapters.matrix.connection import Connection
from bot.adapters.matrix.pace import Pace
from bot.adapters.matrix.session import PLATFORM, MatrixAccount, Session
from bot.chat.adapter import CannotStart, Host, Throttled
from bot.chat.events import MadeChannel, NewChannel, Post, Standing, User
from bot.chat.text import Text

log = logging.getLogger(__name__)

_LONGEST_BACKOFF_SECONDS = 15


class MatrixAdapter:
    platform = PLATFORM
    # From the start of `serve`, which is before the engine sends anything.
    _connection: Connection

    def __init__(self, account: MatrixAccount) -> None:
        self._session, self._pace = Session(account), Pace()

    async def serve(self, host: Host) -> None:
        self._connection = Connection(self._session, host, self._pace)
        chores = asyncio.create_task(self._connection.tend())
        try:
            await self._listen(host)
        finally:
            chores.cancel()
            await asyncio.gather(chores, return_exceptions=True)
            await self._session.close()

    async def _listen(self, host: Host) -> None:
        failures, has_started = 0, False
        while True:
            try:
                await device.connect(self._session, host)
                has_started = True
                await self._connection.sync(first=True)
                log.info("Connected to Matrix as %s", self._session.user_id)
                host.connected(PLATFORM)
                host.caught_up(PLATFORM)
                while True:
                    failures = 0
                    await self._connection.sync(first=False)
            except Exception as error:
                # Once running, stay up: timers and the other platform must not stop with it.
                if isinstance(error, CannotStart) and not has_started:
                    raise
                failures += 1
                wait = min(2 ** min(failures, 10) / 2, _LONGEST_BACKOFF_SECONDS)
                wait = error.seconds if isinstance(error, Throttled) else wait
                where, cause = self._session.account.homeserver, str(error) or type(error).__name__
                log.warning("Matrix at %s: %s; trying again in %g s", where, cause, wait)
                await asyncio.sleep(wait)

    def split(self, content: Text) -> list[Text]:
        return writing.split(content)

    async def make_channel(self, wanted: NewChannel) -> MadeChannel:
        async with self._pace.turn():
            return await self._connection.premises.make_channel(wanted)

    async def invite(self, channel: str, user: User) -> None:
        async with self._pace.turn():
            await self._connection.premises.invite(channel, user.id)

    async def pin(self, channel: str, message: str) -> None:
        async with self._pace.turn():
            await self._connection.premises.pin(channel, message)

    async def set_standing(self, channel: str, standing: Mapping[str, Standing]) -> None:
        async with self._pace.turn():
            await self._connection.premises.set_standing(channel, standing)

    async def post(self, post: Post) -> str:
        async with self._pace.turn():
            return await self._connection.delivery.post(post)

    async def edit(self, message: str, post: Post) -> None:
        async with self._pace.turn():
            await self._connection.delivery.edit(message, post)
