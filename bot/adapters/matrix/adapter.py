"""Listens and speaks on Matrix."""

import asyncio
import logging
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager

from bot.adapters.matrix import writing
from bot.adapters.matrix.checks import check_matrix
from bot.adapters.matrix.connection import Connection
from bot.adapters.matrix.pace import Pace, Way
from bot.adapters.matrix.session import PLATFORM, MatrixAccount, Session
from bot.adapters.matrix.signing_on import sign_on
from bot.chat.adapter import CannotStart, Finding, Host, Throttled
from bot.chat.events import MadeChannel, NewChannel, Post, Standing, User
from bot.chat.text import Text

log = logging.getLogger(__name__)

_LONGEST_BACKOFF_SECONDS = 8
# A refused password counts against the account, and will be no better in a few seconds.
_REST_AFTER_REFUSAL_SECONDS = 60


class MatrixAdapter:
    platform = PLATFORM

    def __init__(self, account: MatrixAccount) -> None:
        self._account, self._pace = account, Pace()
        self._connection: Connection | None = None

    async def serve(self, host: Host) -> None:
        """Keeps nothing from one call to the next, since another process may serve in between."""
        session = Session(self._account)
        try:
            await self._stay_connected(session, host)
        finally:
            self._connection = None
            await session.close()

    async def check(self, remembered: Mapping[str, str]) -> list[Finding]:
        return await check_matrix(self._account, remembered)

    async def ping(self) -> None:
        session = Session(self._account)
        try:
            await session.ping()
        finally:
            await session.close()

    async def _stay_connected(self, session: Session, host: Host) -> None:
        failures, connection = 0, None
        while True:
            try:
                device = await sign_on(session, host, connection.device if connection else None)
                if connection is None or connection.device is not device:
                    self._connection = None
                    connection = Connection(session, device, host, self._pace)
                await connection.catch_up()
                self._connection, failures = connection, 0
                log.info("Connected to Matrix as %s", session.user_id)
                host.connected(PLATFORM)
                host.caught_up(PLATFORM)
                await connection.listen()
            except Exception as error:
                # Once running, stay up: timers and the other platform must not stop with it.
                if isinstance(error, CannotStart) and connection is None:
                    raise
                failures += 1
                wait, cause = _wait_after(error, failures), str(error) or type(error).__name__
                host.disconnected(PLATFORM, cause)
                where = self._account.homeserver
                log.warning("Matrix at %s: %s; trying again in %g s", where, cause, wait)
                await asyncio.sleep(wait)

    @asynccontextmanager
    async def _turn(self, way: Way = Way.ORDINARY) -> AsyncIterator[Connection]:
        async with self._pace.turn(way):
            if not (self._connection and self._connection.is_logged_in):
                raise ConnectionError("not connected to the homeserver")
            yield self._connection

    def split(self, content: Text) -> list[Text]:
        return writing.split(content)

    async def make_channel(self, wanted: NewChannel) -> MadeChannel:
        async with self._turn() as connection:
            return await connection.room_setup.make_channel(wanted)

    async def invite(self, channel: str, user: User) -> None:
        async with self._turn(Way.ALONE) as connection:
            await connection.room_setup.invite(channel, user.id)

    async def pin(self, channel: str, message: str) -> None:
        async with self._turn() as connection:
            await connection.room_setup.pin(channel, message)

    async def set_standing(self, channel: str, standing: Mapping[str, Standing]) -> None:
        async with self._turn() as connection:
            await connection.room_setup.set_standing(channel, standing)

    async def post(self, post: Post) -> str:
        async with self._turn(Way.FIRST if post.answer else Way.ORDINARY) as connection:
            return await connection.delivery.post(post)

    async def edit(self, message: str, post: Post) -> None:
        async with self._turn() as connection:
            await connection.delivery.edit(message, post)


def _wait_after(error: Exception, failures: int) -> float:
    if isinstance(error, Throttled):
        return error.seconds
    if isinstance(error, CannotStart):
        return _REST_AFTER_REFUSAL_SECONDS
    return min(2.0 ** min(failures, 10) / 4, _LONGEST_BACKOFF_SECONDS)
