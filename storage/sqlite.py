"""A database in one file, which one bot serves from."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event
from sqlalchemy.pool import StaticPool

from storage.backend import Claim, NotMadeYet, StorageError

IN_MEMORY = ":memory:"
LOCK_WAIT_SECONDS = 5


class SqliteFile:
    is_shared = False

    def __init__(self, location: str, *, create: bool) -> None:
        self.path = None if location == IN_MEMORY else Path(location).expanduser()
        self.name = str(self.path or "in memory")
        if self.path:
            _prepare(self.path, create)
        self.writer = _engine(self.path)
        self.reader: Engine = self.writer.execution_options(reads_only=True)
        self._serving: sqlite3.Connection | None = None

    @contextmanager
    def migrating(self, revision: str | None) -> Iterator[Connection]:
        try:
            if revision and self.path:
                # An older bot would not know the new schema.
                self.exclude_bots()
                copy_file(self.path, self.path.with_name(f"{self.path.name}.schema-{revision}"))
            with self.writer.begin() as connection:
                yield connection
        finally:
            self._admit_bots()

    def settle_in(self) -> None:
        with self.writer.connect() as connection:
            try:
                connection.connection.cursor().execute("PRAGMA journal_mode=WAL")
            except sqlite3.Error as error:
                raise StorageError(f"Cannot use the database {self.name}: {error}") from None

    def claim(self, duty: str) -> Claim:
        self.exclude_bots()
        return _Uncontested()

    def exclude_bots(self) -> None:
        """Until closed. SQLite's own lock on an empty file works everywhere, and dies with us."""
        if self._serving or self.path is None:
            return
        real = self.path.resolve()
        lock = real.with_name(f"{real.name}.lock")
        try:
            self._serving = sqlite3.connect(lock, timeout=1, check_same_thread=False)
            self._serving.executescript("PRAGMA journal_mode=OFF; BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            self._admit_bots()
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise StorageError(f"Cannot use the lock file {lock}: {error}.") from None
            raise StorageError(
                f"Another icsbot is serving from {self.name}, and two would say everything twice. "
                "Stop it first, or give this one another --db. Several can share PostgreSQL."
            ) from None

    def _admit_bots(self) -> None:
        if self._serving:
            self._serving.close()
        self._serving = None

    def close(self) -> None:
        self.writer.dispose()
        self._admit_bots()


class _Uncontested:
    def hold(self) -> bool:
        return True

    def release(self) -> None:
        """The file's lock outlasts it."""


def copy_file(source: Path, target: Path) -> None:
    """One moment of `source`, even while it is written to, as a private file that is all there."""
    with replacing(target) as draft:
        reading = sqlite3.connect(f"{source.resolve().as_uri()}?mode=ro", uri=True)
        with closing(reading), closing(sqlite3.connect(draft)) as writing:
            reading.backup(writing)


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """An empty database, which takes the place of `target` only if all goes well."""
    draft = target.with_name(f".{target.name}.partial")
    try:
        try:
            draft.unlink(missing_ok=True)
            draft.touch(mode=0o600)
            yield draft
            # One file, that opens on a read-only disk too.
            with closing(sqlite3.connect(draft)) as finished:
                finished.execute("PRAGMA journal_mode=DELETE")
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, sqlite3.Error) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise StorageError(f"Cannot write {target}: {cause}.") from None


def _prepare(path: Path, create: bool) -> None:
    try:
        if path.exists():
            return
        if not create:
            raise NotMadeYet(f"There is no database at {path}.")
        path.parent.mkdir(parents=True, exist_ok=True)
        # It will hold people's details and the Matrix session.
        path.touch(mode=0o600)
    except OSError as error:
        raise StorageError(f"Cannot make the database {path}: {error.strerror}.") from None


def _engine(path: Path | None) -> Engine:
    engine = create_engine(
        URL.create("sqlite", database=str(path or IN_MEMORY)),
        poolclass=StaticPool,
        connect_args={"check_same_thread": False, "timeout": LOCK_WAIT_SECONDS},
        # Parameters hold tokens and people's messages, which must stay out of logs.
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect")
    def configure(connection: Any, record: Any) -> None:
        # The driver would begin a transaction only at the first write, and never for DDL.
        connection.isolation_level = None
        connection.execute("PRAGMA foreign_keys=ON")
        connection.execute("PRAGMA synchronous=FULL")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # A reader that turns writer fails at once if another process wrote meanwhile.
        reads_only = connection.get_execution_options().get("reads_only")
        connection.exec_driver_sql("BEGIN" if reads_only else "BEGIN IMMEDIATE")

    return engine
