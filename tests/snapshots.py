"""Databases made ready quickly: migrating one, or typing a scene, takes longer than most tests."""

from functools import cache
from pathlib import Path

from sqlalchemy import select

from storage.database import IN_MEMORY, Database
from storage.schema import metadata


@cache
def database_in_memory():
    return Database(IN_MEMORY)


@cache
def _empty_file():
    database = Database(IN_MEMORY)
    with database.connection() as connection:
        return connection.connection.driver_connection.serialize()


def migrated(location):
    """A file that is not there yet is made from a copy."""
    if "://" not in str(location) and not Path(location).exists():
        Path(location).touch(mode=0o600)
        Path(location).write_bytes(_empty_file())
    return str(location)


def _tables_in_use(connection):
    tables = metadata.sorted_tables
    tests = ", ".join(f'EXISTS (SELECT 1 FROM "{table.name}")' for table in tables)
    in_use = connection.exec_driver_sql(f"SELECT {tests}").one()
    return [table for table, has_rows in zip(tables, in_use, strict=True) if has_rows]


def snapshot(database):
    with database.connection(reads_only=True) as connection:
        return {
            table: [
                dict(row)
                for row in connection.execute(select(table).order_by(*table.primary_key)).mappings()
            ]
            for table in _tables_in_use(connection)
        }


def restored(database, rows):
    with database.connection() as connection:
        for table in reversed(_tables_in_use(connection)):
            connection.execute(table.delete())
        for table, kept in rows.items():
            connection.execute(table.insert(), kept)
            if database.is_shared and "id" in table.c:
                sequence = f"pg_get_serial_sequence('{table.name}', 'id')"
                connection.exec_driver_sql(f"SELECT setval({sequence}, {kept[-1]['id']})")
    return database
