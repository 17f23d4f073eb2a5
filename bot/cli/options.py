"""The options that subcommands share, and what they stand for."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Annotated

import typer

from bot.ics.incident import Incident
from bot.logs import keep_secret, start_logging
from bot.settings import Settings, load_settings
from storage.database import Database
from storage.store import Store

Db = Annotated[str | None, typer.Option(metavar="PATH_OR_URL", help="In place of ICSBOT_DB.")]
IncidentName = Annotated[str | None, typer.Option(metavar="NAME", help="Default: the newest.")]


class Failure(Exception):
    """Ends the command with this message and no traceback."""


def configured() -> Settings:
    loaded = load_settings()
    keep_secret(loaded.secrets())
    start_logging(as_json=loaded.icsbot_log_format == "json")
    return loaded


@contextmanager
def reading(db: str | None) -> Iterator[Store]:
    with (
        closing(Database(db or configured().icsbot_db, create=False)) as database,
        database.transaction(reads_only=True) as store,
    ):
        yield store


def chosen_incident(store: Store, name: str | None) -> Incident:
    incidents = store.incidents()
    if not incidents:
        raise Failure("No incident has been opened in this database.")
    named = [each for each in incidents if name is None or each.name.casefold() == name.casefold()]
    if not named:
        known = ", ".join(each.name for each in incidents)
        raise Failure(f"There is no incident “{name}”. The incidents are: {known}.")
    return named[-1]
