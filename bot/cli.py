"""The `icsbot` command."""

import asyncio
import io
import json
import logging
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from enum import StrEnum
from importlib.metadata import version as installed_version
from pathlib import Path
from typing import Annotated

import typer

from bot import app
from bot.adapters.local.drill import Step
from bot.adapters.local.transcript import Transcript, as_json
from bot.adapters.slack.manifest import manifest as slack_manifest
from bot.chat.adapter import CannotStart
from bot.chat.text import printable
from bot.clock import SystemClock
from bot.commands import catalog
from bot.data import standard_chart
from bot.documents.record import incident_record
from bot.documents.reference import command_reference
from bot.files import BadFile
from bot.ics.incident import Incident
from bot.ics.journal import first_broken
from bot.settings import BadSettings, load_settings
from storage.database import IN_MEMORY, Database, StorageError
from storage.store import Store

cli = typer.Typer(
    help="The clerical work of an Incident Command System team, on Slack, Matrix or the terminal.",
    add_completion=False,
    no_args_is_help=True,
    # Typer's tracebacks can show variables, and so tokens.
    pretty_exceptions_enable=False,
)

Db = Annotated[str | None, typer.Option(metavar="PATH_OR_URL", help="In place of ICSBOT_DB.")]
IncidentName = Annotated[str | None, typer.Option(metavar="NAME", help="Default: the newest.")]


class Failure(Exception):
    """Ends the command with this message and no traceback."""


class Form(StrEnum):
    JSON = "json"


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"icsbot {installed_version('icsbot')}")
        raise typer.Exit


@cli.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    pass


@cli.command()
def run(db: Db = None) -> None:
    """Serve every platform that is configured; with none, a chat in the terminal."""
    settings = load_settings().require_whole_platforms()
    with closing(Database(db or settings.icsbot_db)) as database:
        asyncio.run(app.run(settings, database))


@cli.command()
def replay(
    script: Path,
    as_lines: Annotated[bool, typer.Option("--json", help="One JSON object a line.")] = False,
    db: Annotated[str, typer.Option(metavar="PATH_OR_URL", help="Keep the record.")] = IN_MEMORY,
) -> None:
    """Play a drill on a simulated clock through the real engine."""
    settings, transcript = load_settings(), Transcript()

    def announce(at: datetime, step: Step) -> None:
        if not as_lines:
            transcript.typed(at, step.person, step.place, step.typed)

    hear = (lambda said: print(as_json(said))) if as_lines else transcript.said
    with closing(Database(db)) as database:
        asyncio.run(app.replay(settings, database, script, hear, announce))


@cli.command()
def export(
    form: Form,
    db: Db = None,
    incident: IncidentName = None,
    out: Annotated[Path | None, typer.Option(help="In place of standard output.")] = None,
) -> None:
    """Write the record of an incident."""
    with _reading(db) as store:
        chosen = _chosen(store, incident)
        record = incident_record(chosen, store.file(chosen), SystemClock().now())
    if out is None:
        print(json.dumps(record, indent=2))
        return
    try:
        out.write_text(json.dumps(record, indent=2) + "\n")
    except OSError as error:
        raise Failure(f"Cannot write {out}: {error.strerror}.") from None


@cli.command()
def verify(
    db: Db = None,
    incident: Annotated[str | None, typer.Option(metavar="NAME", help="Default: all.")] = None,
) -> None:
    """Check the journal's chain of hashes."""
    with _reading(db) as store:
        for each in [_chosen(store, incident)] if incident else store.incidents():
            if broken := first_broken(store.file(each).journal()):
                raise Failure(f"The journal of {each.name} is broken at entry {broken.number}.")
            print(printable(f"The journal of {each.name} is intact."))


@cli.command()
def commands() -> None:
    """Print the reference of chat commands, as Markdown."""
    print(command_reference(catalog(), standard_chart()))


@cli.command()
def manifest() -> None:
    """Print the manifest from which to make a Slack app."""
    print(json.dumps(slack_manifest(catalog()), indent=2))


@contextmanager
def _reading(db: str | None) -> Iterator[Store]:
    with (
        closing(Database(db or load_settings().icsbot_db, create=False)) as database,
        database.transaction(reads_only=True) as store,
    ):
        yield store


def _chosen(store: Store, name: str | None) -> Incident:
    incidents = store.incidents()
    if not incidents:
        raise Failure("No incident has been opened in this database.")
    named = [each for each in incidents if name is None or each.name.casefold() == name.casefold()]
    if not named:
        known = ", ".join(each.name for each in incidents)
        raise Failure(f"There is no incident “{name}”. The incidents are: {known}.")
    return named[-1]


def main() -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger("bot").setLevel(logging.INFO)
    # It warns of every error response, which the adapter reports itself.
    logging.getLogger("nio").setLevel(logging.ERROR)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        cli(prog_name="icsbot")
    except (Failure, BadFile, BadSettings, CannotStart, StorageError) as error:
        sys.exit(f"icsbot: {printable(str(error))}")
