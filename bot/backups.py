"""Backups on a schedule, in one folder, of which the newest are kept."""

import asyncio
import logging
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from bot.clock import Clock
from storage.backup import back_up
from storage.database import Database, StorageError

log = logging.getLogger(__name__)

_NAME = "icsbot-%Y%m%dT%H%M%SZ.db"
_LOOK_SECONDS = 5
_RETRY_SECONDS = 60


@dataclass(frozen=True)
class Backups:
    folder: Path
    every: timedelta
    keep: int

    def made(self, now: datetime) -> list[datetime]:
        """Oldest first. Other files, and any dated by a clock that ran ahead, are left alone."""
        times = []
        for path in self.folder.glob("icsbot-*Z.db"):
            with suppress(ValueError):
                times.append(datetime.strptime(path.name, _NAME).replace(tzinfo=UTC))
        return sorted(each for each in times if each <= now)

    def make_if_due(self, location: str, now: datetime) -> None:
        made = self.made(now)
        if made and now - made[-1] < self.every:
            return
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with closing(Database(location, create=False)) as database:
            back_up(database, self._path(now))
        log.info("Backed up to %s", self._path(now))
        for old in self.made(now)[: -self.keep]:
            self._path(old).unlink(missing_ok=True)

    def _path(self, at: datetime) -> Path:
        return self.folder / at.astimezone(UTC).strftime(_NAME)

    async def run(self, location: str, clock: Clock) -> None:
        while True:
            try:
                await asyncio.to_thread(self.make_if_due, location, clock.now())
            except Exception as error:
                is_expected = isinstance(error, (StorageError, OSError))
                log.error("No backup was made: %s", error, exc_info=not is_expected)
                await asyncio.sleep(_RETRY_SECONDS)
            await asyncio.sleep(_LOOK_SECONDS)
