"""`icsbot verify`, `icsbot backup` and `icsbot restore`."""

from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from bot.chat.text import printable
from bot.chat.times import counted
from bot.cli.options import Db, Failure, chosen_incident, configured, reading
from bot.ics.incident import Incident
from bot.ics.journal import Head, first_fault
from storage import backup as backups
from storage.database import Database
from storage.integrity import first_altered
from storage.store import Store

cli = typer.Typer()


@cli.command()
def verify(
    db: Db = None,
    incident: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Default: all; with --head, the newest."),
    ] = None,
    head: Annotated[
        list[str] | None,
        typer.Option(metavar="N-HASH", help="From a daily summary. Can be given several times."),
    ] = None,
) -> None:
    """Check the journal's chain of hashes."""
    heads = [_read_head(each) for each in head or ()]
    with reading(db) as store:
        chosen = [chosen_incident(store, incident)] if incident or heads else store.incidents()
        for each in chosen:
            if fault := _fault(store, each, heads):
                raise Failure(fault)
            print(printable(f"The journal of {each.name} is intact. Its head is {Head.of(each)}."))
    if not chosen:
        print("No incident has been opened in this database.")


def _read_head(typed: str) -> Head:
    if head := Head.read(typed):
        return head
    raise Failure(f"“{typed}” is not a journal head. Copy it from the end of a daily summary.")


def _fault(store: Store, incident: Incident, heads: Sequence[Head] = ()) -> str | None:
    fault = first_fault(store.file(incident).journal(), [*heads, Head.of(incident)])
    fault = fault or first_altered(store, incident)
    return fault and f"The journal of {incident.name} is broken: {fault}."


@cli.command()
def backup(file: Path, db: Db = None) -> None:
    """Copy the whole database into one file, while the bot runs."""
    with closing(Database(db or configured().icsbot_db, create=False)) as database:
        backups.back_up(database, file)
        print(f"Backed up {database.name} to {file}. It holds keys: keep it private.")


@cli.command()
def restore(
    file: Path,
    db: Db = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Even if the database has incidents.")
    ] = False,
) -> None:
    """Bring a backup back, into SQLite or PostgreSQL."""
    location = db or configured().icsbot_db
    with backups.opened(file) as source, closing(Database(location)) as target:
        target.exclude_bots()
        with target.transaction(reads_only=True) as store:
            present = [each.name for each in store.incidents()]
        if present and not replace:
            raise Failure(
                f"{target.name} already holds {', '.join(present)}. "
                "Restore into another --db, or add --replace."
            )
        if present:
            aside = backups.set_aside(target, file)
            print(f"What {target.name} held is kept in {aside}.")
        backups.overwrite(target, source)
        with target.transaction(reads_only=True) as store:
            incidents = store.incidents()
            faults = [fault for each in incidents if (fault := _fault(store, each))]
    print(f"Restored {counted(len(incidents), 'incident')} into {target.name}.")
    if faults:
        raise Failure(" ".join(faults))
