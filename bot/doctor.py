"""What `icsbot doctor` looks at on this machine. Each adapter checks its own platform."""

import os
import shutil
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, suppress
from datetime import datetime, timedelta
from importlib.metadata import version
from pathlib import Path
from zoneinfo import ZoneInfo

from bot.backups import Backups
from bot.chat.adapter import Finding
from bot.chat.times import counted, show_length
from bot.engine.vitals import Vitals
from bot.settings import Settings
from storage.backend import NotMadeYet
from storage.database import Database, StorageError
from storage.store import Store

_LEAST_FREE_MB = 200
_CLOCK_SLACK = timedelta(minutes=5)
_OLDEST_ZONE_DATA_YEARS = 2
_SET_THE_CLOCK = "Set this machine's clock, or turn on NTP."


def check_files(settings: Settings, folder: Path = Path()) -> Iterator[Finding]:
    for path in (folder / ".env", folder / "icsbot.toml"):
        if path.is_file() and settings.secrets() and os.name == "posix":
            content = path.read_bytes().replace(b"\0", b"")
            holds_one = any(secret.encode() in content for secret in settings.secrets())
            if holds_one and path.stat().st_mode & 0o077:
                yield Finding(str(path), "Others can read its secrets.", f"Run: chmod 600 {path}")


def check_zone(settings: Settings, now: datetime) -> Finding:
    zone, release = settings.policy().tz, version("tzdata")
    shown = (
        f"New incidents are in {zone}, where it is {now.astimezone(ZoneInfo(zone)):%d %b %Y %H%M}."
    )
    year = int(release[:4])
    if now.year < year - 1:
        return Finding("Clock", f"{shown} That is before this icsbot was made.", _SET_THE_CLOCK)
    if now.year - year > _OLDEST_ZONE_DATA_YEARS:
        remedy = "Upgrade the tzdata package, and this system's time zone data."
        return Finding("Time zone data", f"It dates from {year}. {shown}", remedy)
    return Finding("Time zone data", f"Release {release}. {shown}")


def check_backups(backups: Backups | None, now: datetime) -> Finding:
    if backups is None:
        return Finding("Backups", "None is scheduled. ICSBOT_BACKUP_DIR turns them on.")
    made = backups.made(now)
    if not made:
        return Finding("Backups", f"None in {backups.folder} yet. The bot makes one as it starts.")
    age = now - made[-1]
    remedy = f"Start the bot, or see its log for why it cannot write in {backups.folder}."
    is_stale = age > 2 * backups.every
    return Finding(
        "Backups", f"The newest is {show_length(age)} old.", remedy if is_stale else None
    )


def check_database(location: str, now: datetime) -> list[Finding]:
    """A missing database is not made."""
    try:
        with closing(Database(location, create=False)) as database:
            with database.transaction(reads_only=True) as store:
                findings = list(_contents(store, now))
            with database.transaction() as store:
                store.remember("doctor", "probe", "written")
                store.remember("doctor", "probe", None)
            opens = Finding("Database", f"{database.name} can be read and written.")
            return [opens, *_disk(database.path), *findings]
    except NotMadeYet:
        return [Finding("Database", "There is none yet. The bot makes it as it starts.")]
    except StorageError as error:
        remedy = "Check ICSBOT_DB, its disk or server, and its permissions; or restore a backup."
        return [Finding("Database", str(error), remedy)]


def remembered(location: str, platform: str) -> dict[str, str]:
    """Nothing if the database cannot be read, which `check_database` reports."""
    with (
        suppress(StorageError),
        closing(Database(location, create=False)) as database,
        database.transaction(reads_only=True) as store,
    ):
        return store.remembered(platform)
    return {}


def _disk(path: Path | None) -> Iterator[Finding]:
    if path:
        free = shutil.disk_usage(path).free // 2**20
        remedy = "Make room on it." if free < _LEAST_FREE_MB else None
        yield Finding("Disk", f"{free:,} MB free.", remedy)


def _contents(store: Store, now: datetime) -> Iterator[Finding]:
    vitals, latest = Vitals.read(store, now), store.last_recorded()
    if latest and latest - now > _CLOCK_SLACK:
        ahead = f"The journal has an entry from {show_length(latest - now)} in the future."
        yield Finding("Clock", ahead, _SET_THE_CLOCK)
    if vitals.late_timers:
        late = f"The oldest has been due for {show_length(vitals.timers_behind)}."
        yield Finding("Timers", late, "Start the bot. If it is running, see its log.")
    else:
        yield Finding(
            "Timers", f"None is late, in {counted(vitals.open_incidents, 'open incident')}."
        )
    for where, number in Counter(vitals.undelivered).items():
        yield Finding(
            "Undelivered",
            f"{counted(number, 'post')} to {where}.",
            "Mend the cause; then the Planning Chief types /ics undelivered retry, or clear.",
        )
    if not vitals.undelivered:
        waiting = counted(sum(vitals.waiting.values()), "post")
        yield Finding("Delivery", f"Nothing is undelivered; {waiting} waiting.")
