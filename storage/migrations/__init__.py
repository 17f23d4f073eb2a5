"""Brings a database up to the current schema, with Alembic."""

from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy import Connection, inspect, text

from storage.backend import Backend, NotMadeYet

if TYPE_CHECKING:
    from alembic.config import Config

_HERE = Path(__file__).parent


class UnknownSchema(Exception):
    pass


def revisions() -> list[str]:
    """Oldest first. A migration's file name begins with its revision."""
    return sorted(path.name[:4] for path in (_HERE / "versions").glob("[0-9]*.py"))


def upgrade(backend: Backend, *, create: bool) -> None:
    with backend.reader.connect() as connection:
        found = _revision_of(connection)
    if found == revisions()[-1]:
        return
    if found and found not in revisions():
        raise UnknownSchema("it was written by a newer icsbot. Upgrade icsbot to open it.")
    if not (found or create):
        raise NotMadeYet(f"Cannot use the database {backend.name}: it is empty.")
    # Slow to import, and seldom needed.
    from alembic import command

    with backend.migrating(found) as connection:
        command.upgrade(configuration(connection), "head")


def configuration(connection: Connection) -> "Config":
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_HERE).replace("%", "%%"))
    return config


def _revision_of(connection: Connection) -> str | None:
    tables = inspect(connection).get_table_names()
    if not tables:
        return None
    if not {"alembic_version", "incidents"} <= set(tables):
        raise UnknownSchema("it belongs to some other program.")
    revision: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    return revision
