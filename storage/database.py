"""Opening the database, and transactions on it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.orm import Session
from sqlalchemy.pool import StaticPool

from storage import migrations
from storage.store import Store

IN_MEMORY = ":memory:"
_LOCK_WAIT_SECONDS = 10


class StorageError(Exception):
    """The database cannot be used; the message says why."""


class Database:
    """One connection, to be used by one thread at a time."""

    def __init__(self, location: str, *, create: bool = True) -> None:
        self.path = _sqlite_path(location)
        if self.path:
            _prepare_file(self.path, create)
        self._engine = _sqlite_engine(self.path)
        self._reader = self._engine.execution_options(reads_only=True)
        try:
            with self._explained():
                migrations.upgrade(self._engine, self._reader)
                self._use_write_ahead_log()
        except BaseException:
            self.close()
            raise

    def _use_write_ahead_log(self) -> None:
        # Last, because it rewrites the header of a file that may have turned out not to be ours.
        with self._engine.connect() as connection:
            connection.connection.cursor().execute("PRAGMA journal_mode=WAL")

    @contextmanager
    def transaction(self, *, reads_only: bool = False) -> Iterator[Store]:
        """Commits on leaving, and keeps nothing if anything is raised or it `reads_only`."""
        engine = self._reader if reads_only else self._engine
        with self._explained(), Session(engine, expire_on_commit=False) as session, session.begin():
            yield Store(session)
            if reads_only:
                session.rollback()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (DBAPIError, migrations.UnknownSchema) as error:
            cause = error.orig if isinstance(error, DBAPIError) else error
            raise StorageError(f"Cannot use the database {self.path}: {cause}") from error

    def beside(self, name: str) -> Path:
        """A place for files that belong with the database, such as `icsbot.db.matrix-keys`."""
        if self.path is None:
            raise StorageError("Matrix needs a database in a file, not in memory.")
        return self.path.with_name(f"{self.path.name}.{name}")

    def close(self) -> None:
        self._engine.dispose()


def _sqlite_path(location: str) -> Path | None:
    if "://" in location:
        try:
            url = make_url(location)
        except (ArgumentError, ValueError):
            raise StorageError("The database URL cannot be read. Give a file's path.") from None
        if url.get_backend_name() != "sqlite":
            raise StorageError(f"The database must be SQLite, not {url.get_backend_name()}.")
        location = url.database or IN_MEMORY
    return None if location == IN_MEMORY else Path(location).expanduser()


def _prepare_file(path: Path, create: bool) -> None:
    try:
        if path.exists():
            return
        if not create:
            raise StorageError(f"There is no database at {path}.")
        path.parent.mkdir(parents=True, exist_ok=True)
        # It will hold people's details and the Matrix session.
        path.touch(mode=0o600)
    except OSError as error:
        raise StorageError(f"Cannot make the database {path}: {error.strerror}.") from None


def _sqlite_engine(path: Path | None) -> Engine:
    engine = create_engine(
        URL.create("sqlite", database=str(path or IN_MEMORY)),
        poolclass=StaticPool,
        connect_args={"check_same_thread": False, "timeout": _LOCK_WAIT_SECONDS},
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
