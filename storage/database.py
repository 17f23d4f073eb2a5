"""Opening the database, and transactions on it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import URL, Connection, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError, InterfaceError, OperationalError
from sqlalchemy.orm import Session

from storage import migrations
from storage.backend import Backend, Claim, Interrupted, StorageError, Unavailable
from storage.postgres import PostgresServer
from storage.sqlite import IN_MEMORY, SqliteFile
from storage.store import Store

__all__ = ["IN_MEMORY", "Database", "StorageError"]

# PostgreSQL's codes for a failure to serialise, and for a deadlock.
_LOST_A_RACE = ("40001", "40P01")


class Database:
    """To be used by one thread at a time."""

    def __init__(self, location: str, *, create: bool = True) -> None:
        self.location, self._backend = location, _backend(location, create)
        self.name, self.path = self._backend.name, self._backend.path
        self.is_shared = self._backend.is_shared
        try:
            with self._explained():
                migrations.upgrade(self._backend, create=create)
                # Last, since it rewrites the header of a file that may turn out not to be ours.
                self._backend.settle_in()
        except BaseException:
            self.close()
            raise

    @contextmanager
    def transaction(self, *, reads_only: bool = False) -> Iterator[Store]:
        """Commits on leaving, and keeps nothing if anything is raised or it `reads_only`."""
        engine = self._backend.reader if reads_only else self._backend.writer
        with self._explained(), Session(engine, expire_on_commit=False) as session:
            yield (store := Store(session, must_lock=self.is_shared and not reads_only))
            if not reads_only:
                store.outbox.flush()
                session.commit()

    @contextmanager
    def connection(self, *, reads_only: bool = False) -> Iterator[Connection]:
        """A transaction on the bare tables."""
        engine = self._backend.reader if reads_only else self._backend.writer
        with self._explained(), engine.begin() as connection:
            yield connection

    def claim(self, duty: str) -> Claim:
        """On SQLite one process has every duty, and this raises in any other."""
        return self._backend.claim(duty)

    def exclude_bots(self) -> None:
        """For work that cannot be done beside a running bot."""
        with self._explained():
            self._backend.exclude_bots()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except migrations.UnknownSchema as error:
            raise StorageError(f"Cannot use the database {self.name}: {error}") from None
        except DBAPIError as error:
            cause = str(error.orig).strip().partition("\n")[0]
            raise _kind_of(error)(f"Cannot use the database {self.name}: {cause}") from error

    def close(self) -> None:
        self._backend.close()


def _kind_of(error: DBAPIError) -> type[StorageError]:
    if error.connection_invalidated or getattr(error.orig, "sqlstate", None) in _LOST_A_RACE:
        return Interrupted
    return Unavailable if isinstance(error, OperationalError | InterfaceError) else StorageError


def beside(location: str, name: str) -> Path:
    """A place for files that belong with a database, such as `icsbot.db.matrix-server`."""
    where = _read(location)
    if isinstance(where, URL) or where == IN_MEMORY:
        return Path(name)
    return Path(f"{where}.{name}").expanduser()


def _backend(location: str, create: bool) -> Backend:
    where = _read(location)
    return PostgresServer(where) if isinstance(where, URL) else SqliteFile(where, create=create)


def _read(location: str) -> URL | str:
    """PostgreSQL's URL, or SQLite's path."""
    if "://" not in location:
        return location
    try:
        url = make_url(location)
    except (ArgumentError, ValueError):
        raise StorageError(
            "The database URL cannot be read. Give a file's path, or "
            "postgresql://USER:PASSWORD@HOST/NAME."
        ) from None
    kind = url.get_backend_name()
    if kind in ("postgresql", "postgres"):
        return url
    if kind != "sqlite":
        raise StorageError(f"The database must be SQLite or PostgreSQL, not {kind}.")
    return url.database or IN_MEMORY
