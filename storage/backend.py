"""What differs between SQLite and PostgreSQL."""

from contextlib import AbstractContextManager
from pathlib import Path
from typing import Protocol

from sqlalchemy import Connection, Engine


class StorageError(Exception):
    """The database cannot be used; the message says why, and holds no password."""


class NotMadeYet(StorageError):
    """It would be made, or given its tables, by starting the bot."""


class Unavailable(StorageError):
    """Locked, full or out of reach. The same work may succeed later."""


class Interrupted(Unavailable):
    """A lost connection or a deadlock. The same work may succeed at once."""


class Claim(Protocol):
    """A duty that one process has at a time, and loses when it dies."""

    def hold(self) -> bool:
        """Takes it if it is free. Call it every second or so to keep it."""

    def release(self) -> None: ...


class Backend(Protocol):
    # Fit to be shown.
    name: str
    # None for a server, or a database in memory.
    path: Path | None
    # Whether transactions can write at the same time, and so must lock what they change.
    is_shared: bool
    writer: Engine
    # Sees one moment throughout a transaction.
    reader: Engine

    def migrating(self, revision: str | None) -> AbstractContextManager[Connection]:
        """A transaction in which to bring the schema on from `revision`."""

    def settle_in(self) -> None:
        """Called once the database is known to be ours."""

    def claim(self, duty: str) -> Claim: ...

    def exclude_bots(self) -> None:
        """Raises if a bot is serving from this database."""

    def close(self) -> None: ...
