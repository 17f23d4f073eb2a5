"""A backup is a SQLite file with the whole database in it, whichever kind it came from."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import Connection, LargeBinary, Table, bindparam, func, select, text

from storage.backend import StorageError
from storage.database import Database
from storage.schema import metadata
from storage.sqlite import copy_file, replacing
from storage.tables import people

_ROWS_AT_ONCE = 1000
_SQLITE_HEADER = b"SQLite format 3\0"


def back_up(database: Database, target: Path) -> None:
    """One moment of the database, while a bot goes on using it."""
    if database.path:
        if target.exists() and target.samefile(database.path):
            raise StorageError(f"{target} is the database itself. Name another file.")
        copy_file(database.path, target)
        return
    with replacing(target) as draft, closing(Database(str(draft))) as copy:
        overwrite(copy, database)


def set_aside(database: Database, backup: Path) -> Path:
    """Backs up what a restore is about to replace, under a name that is not taken."""
    folder = (database.path or backup).parent
    names = (folder / f"icsbot-replaced-{number}.db" for number in count(1))
    aside = next(name for name in names if not name.exists())
    back_up(database, aside)
    return aside


@contextmanager
def opened(backup: Path) -> Iterator[Database]:
    """A copy of it, brought up to today's schema. The file itself is left as it is."""
    try:
        with backup.open("rb") as file:
            header = file.read(len(_SQLITE_HEADER))
    except OSError as error:
        raise StorageError(f"Cannot read {backup}: {error.strerror}.") from None
    if header != _SQLITE_HEADER:
        raise StorageError(f"{backup} is not a backup made by icsbot.")
    with TemporaryDirectory() as folder:
        copy = Path(folder, "backup")
        try:
            copy_file(backup, copy)
            database = Database(str(copy), create=False)
        except StorageError as error:
            cause = str(error).partition(f"{copy}: ")[2]
            raise StorageError(f"Cannot restore {backup}: {cause}") from None
        with closing(database):
            database.name = str(backup)
            yield database


def overwrite(target: Database, source: Database) -> None:
    """All or nothing."""
    with source.connection(reads_only=True) as reading, target.connection() as writing:
        for table in reversed(metadata.sorted_tables):
            writing.execute(table.delete())
        for table in metadata.sorted_tables:
            _copy(table, reading, writing)
            if target.is_shared and "id" in table.c:
                _count_on(table, writing)


def _copy(table: Table, reading: Connection, writing: Connection) -> None:
    # A person may have been merged into one who comes later.
    columns = [each for each in table.c if each is not people.c.merged_into]
    at_once = 1 if any(isinstance(each.type, LargeBinary) for each in columns) else _ROWS_AT_ONCE
    rows = reading.execute(select(*columns).execution_options(yield_per=at_once))
    for batch in rows.mappings().partitions():
        writing.execute(table.insert(), [dict(row) for row in batch])
    if table is people:
        merged = select(people.c.id.label("who"), people.c.merged_into)
        for row in reading.execute(merged.where(people.c.merged_into.is_not(None))).mappings():
            writing.execute(people.update().where(people.c.id == bindparam("who")), dict(row))


def _count_on(table: Table, connection: Connection) -> None:
    """PostgreSQL does not notice ids that it did not give out."""
    following = (connection.scalar(select(func.max(table.c.id))) or 0) + 1
    restart = text("SELECT setval(pg_get_serial_sequence(:table, 'id'), :following, false)")
    connection.execute(restart, {"table": table.name, "following": following})
