import sqlite3
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import create_engine

from storage.database import Database, StorageError
from storage.schema import metadata


def sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


def test_a_new_database_is_private_and_its_migrations_match_the_tables(tmp_path):
    path = tmp_path / "new folder" / "100% ours?.db"
    Database(str(path)).close()

    engine = create_engine("sqlite://", creator=lambda: sqlite3.connect(path))
    with engine.connect() as connection:
        # SQLite keeps its full-text indexes in tables.
        only = {"include_name": lambda name, kind, parents: "_search" not in (name or "")}
        assert compare_metadata(MigrationContext.configure(connection, opts=only), metadata) == []
    engine.dispose()
    assert path.stat().st_mode & 0o777 == 0o600
    assert sql(path, "PRAGMA journal_mode") == [("wal",)]


def newer(path):
    Database(str(path)).close()
    sql(path, "UPDATE alembic_version SET version_num = '9999'")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (newer, "newer icsbot"),
        (lambda path: sql(path, "CREATE TABLE recipes (name)"), "some other program"),
        (lambda path: path.write_text("Dear diary, " * 100), "not a database"),
    ],
)
def test_a_file_that_is_not_ours_to_open_is_refused_untouched(tmp_path, make, cause):
    path = tmp_path / "other.db"
    make(path)
    before = path.read_bytes()
    with pytest.raises(StorageError, match=cause):
        Database(f"sqlite:///{path}")
    assert path.read_bytes() == before
