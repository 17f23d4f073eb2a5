"""Hears every message once: as it is typed, or read back after the bot was away."""

import asyncio
import logging
from contextlib import suppress

from bot.adapters.slack.api import PLATFORM, Json, WebApi
from bot.adapters.slack.history import History
from bot.adapters.slack.intake import Intake
from bot.adapters.slack.reading import Reader
from bot.chat.adapter import Host
from bot.chat.events import Event

log = logging.getLogger(__name__)

# Nothing typed before the first is wanted: the bot had never run, or has read all that back.
_READ_UNTIL, _HEARD_UNTIL = "read-until", "heard-until"
# Slack's clock is known only to within some seconds.
_UNSURE_SECONDS = 10
# Slack retries an event for five minutes, so one can be overtaken by that much.
# The engine knows what it has seen.
_OVERLAP_SECONDS = 360
# How long new messages wait for the older ones, when reading those back is slow.
_HOLD_SECONDS = 20
_RETRY_SECONDS = 3
_DOWNLOADS_AT_ONCE = 4


class Hearing:
    def __init__(self, api: WebApi, reader: Reader, intake: Intake, host: Host) -> None:
        self._api, self._reader, self._intake, self._host = api, reader, intake, host
        self._history = History(api, reader.bot_user_id)
        self._read_until = self._heard_until = 0.0
        self._gap = asyncio.Event()
        # While there is a gap behind them, new messages must not move the mark past it.
        self._is_behind = True
        self._in_line = 0
        self._missed: list[Json] = []
        self._not_holding = asyncio.Event()
        self._fetching = asyncio.Semaphore(_DOWNLOADS_AT_ONCE)

    async def recall_marks(self) -> None:
        read_until = await self._host.recall(PLATFORM, _READ_UNTIL)
        if read_until is None:
            read_until = f"{self._api.now():.6f}"
            await self._host.remember(PLATFORM, _READ_UNTIL, read_until)
        self._read_until = float(read_until)
        self._heard_until = float(await self._host.recall(PLATFORM, _HEARD_UNTIL) or read_until)

    def read_back(self, *, holding: bool = False) -> None:
        """With `holding`, new messages wait for those that were missed."""
        self._is_behind = True
        if holding:
            self._not_holding.clear()
        self._gap.set()

    async def hear(self, message: Json) -> None:
        if not self._reader.is_typed(message):
            return
        self._in_line += 1
        await self._not_holding.wait()
        # Out of turn, so that a large file holds up nobody's command.
        fetched = await self._event_of(message) if message.get("files") else None
        async with self._intake.turn_of(message["user"]):
            await self._record(message, fetched)
            self._in_line -= 1
            # The last of a crowd moves it for them all, which saves each a commit.
            if not (self._is_behind or self._in_line):
                await self._move_mark(float(message["ts"]))

    async def close_gaps(self) -> None:
        while True:
            await self._gap.wait()
            self._gap.clear()
            try:
                await self._catch_up()
            except Exception as error:
                log.warning("Cannot read back from Slack (%r); trying again", error)
                self._gap.set()
                await asyncio.sleep(_RETRY_SECONDS)
            if not self._gap.is_set():
                self._is_behind = False
                self._host.caught_up(PLATFORM)
                log.info("Caught up with Slack")

    async def _catch_up(self) -> None:
        began = self._api.now()
        reading = asyncio.create_task(self._read())
        try:
            await asyncio.wait([reading], timeout=_HOLD_SECONDS)
            async with self._intake.turn:
                if not self._gap.is_set():
                    self._not_holding.set()
                await self._record_missed()
            while self._missed or not reading.done():
                await asyncio.wait([reading], timeout=_HOLD_SECONDS)
                async with self._intake.turn:
                    await self._record_missed()
            reading.result()
        finally:
            reading.cancel()
        self._read_until = max(self._read_until, began - _UNSURE_SECONDS)
        await self._move_mark(began)

    async def _read(self) -> None:
        sections = {each.address for each in await self._host.sections(PLATFORM) if each.is_open}
        moment = max(self._read_until, self._heard_until - _OVERLAP_SECONDS)
        async for messages in self._history.since(moment, sections):
            # Talk that was heard, and later edited into a command, is still only an edit.
            self._missed += [
                each
                for each in messages
                if not (each.get("edited") and float(each["ts"]) <= self._heard_until)
            ]

    async def _record_missed(self) -> None:
        messages, self._missed = self._missed, []
        for message in sorted(messages, key=lambda each: float(each["ts"])):
            await self._record(message)

    async def _record(self, message: Json, fetched: Event | None = None) -> None:
        if event := fetched or await self._event_of(message):
            await self._intake.record(event)

    async def _event_of(self, message: Json) -> Event | None:
        try:
            event = await self._reader.message(message)
            if event and event.attachments:
                async with self._fetching:
                    most = self._host.most_file_bytes
                    return await self._reader.with_files(event, message, most)
        except Exception:
            log.exception("Cannot read message %s from Slack", message.get("ts"))
            return None
        return event

    async def _move_mark(self, moment: float) -> None:
        self._heard_until = max(self._heard_until, moment)
        marks = {_READ_UNTIL: self._read_until, _HEARD_UNTIL: self._heard_until}
        # A mark that lags only means more to read back.
        with suppress(Exception):
            await self._host.remember_all(PLATFORM, {key: f"{at:.6f}" for key, at in marks.items()})
