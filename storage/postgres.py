"""A PostgreSQL database, which several bots can share."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from zlib import crc32

from sqlalchemy import URL, Connection, Engine, create_engine, event, func, select, text
from sqlalchemy.exc import DBAPIError

from storage.backend import Claim, StorageError

# The first halves of our advisory locks' keys.
_DUTY, _TURN = 213_001, 213_002
# Each side gives the other up within seconds when a host or the network dies without a word.
_CLIENT_PATIENCE = {
    "connect_timeout": 5,
    "keepalives_idle": 2,
    "keepalives_interval": 1,
    "tcp_user_timeout": 4000,
    "client_encoding": "utf8",
    "application_name": "icsbot",
}
_WRITING = {"lock_timeout": "10s", "idle_in_transaction_session_timeout": "8s"}
_CLAIMING = {"idle_session_timeout": "6s"}
_ANY_DUTY = text(
    "SELECT count(*) FROM pg_locks JOIN pg_database ON pg_database.oid = pg_locks.database "
    f"WHERE datname = current_database() AND locktype = 'advisory' AND classid = {_DUTY}"
)


class PostgresServer:
    is_shared = True
    path: Path | None = None

    def __init__(self, url: URL) -> None:
        self.name = url.set(drivername="postgresql", query={}).render_as_string(hide_password=True)
        self.writer = _engine(url, "READ COMMITTED", _WRITING)
        self.reader = _engine(url, "REPEATABLE READ", {})
        self._claiming = _engine(url, "AUTOCOMMIT", _CLAIMING)

    @contextmanager
    def migrating(self, revision: str | None) -> Iterator[Connection]:
        if revision:
            # An older bot would not know the new schema.
            self.exclude_bots()
        with self.writer.begin() as connection:
            connection.execute(text("; ".join(f"SET LOCAL {name} = 0" for name in _WRITING)))
            connection.execute(turn_at("migrating"))
            yield connection

    def settle_in(self) -> None:
        with self.reader.connect() as connection:
            encoding = connection.scalar(text("SHOW server_encoding"))
            version = connection.dialect.server_version_info or ()
        if version < (14,) or encoding != "UTF8":
            raise StorageError(f"{self.name} must be PostgreSQL 14 or later, with encoding UTF8.")

    def claim(self, duty: str) -> Claim:
        return _AdvisoryLock(self._claiming, duty)

    def exclude_bots(self) -> None:
        with self.reader.connect() as connection:
            if connection.scalar(_ANY_DUTY):
                raise StorageError(f"Another icsbot is serving from {self.name}. Stop it first.")

    def close(self) -> None:
        for engine in (self.writer, self.reader, self._claiming):
            engine.dispose()


class _AdvisoryLock:
    """It lasts as long as its connection, which the server ends when we fall silent."""

    def __init__(self, engine: Engine, duty: str) -> None:
        self._engine = engine
        self._take = select(func.pg_try_advisory_lock(_DUTY, _number(duty)))
        self._connection: Connection | None = None
        self._held = False

    def hold(self) -> bool:
        try:
            self._connection = self._connection or self._engine.connect()
            self._held = bool(self._connection.scalar(select(1) if self._held else self._take))
        except DBAPIError:
            self.release()
        return self._held

    def release(self) -> None:
        if self._connection:
            with suppress(DBAPIError):
                self._connection.invalidate()
                self._connection.close()
        self._connection, self._held = None, False


def turn_at(work: str) -> Any:
    """A statement that waits for any other transaction which has run it."""
    return select(func.pg_advisory_xact_lock(_TURN, _number(work)))


def _number(name: str) -> int:
    return crc32(name.encode()) >> 1


def _engine(url: URL, isolation: str, settings: dict[str, str]) -> Engine:
    engine = create_engine(
        url.set(drivername="postgresql+psycopg"),
        isolation_level=isolation,
        connect_args={key: x for key, x in _CLIENT_PATIENCE.items() if key not in url.query},
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect")
    def configure(connection: Any, record: Any) -> None:
        for name, value in settings.items():
            connection.execute(f"SET {name} = '{value}'")
        connection.commit()

    return engine
