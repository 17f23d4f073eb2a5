"""`icsbot run` and `icsbot replay`."""

import asyncio
from contextlib import closing
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from bot import app
from bot.adapters.local.drill import Step
from bot.adapters.local.transcript import Transcript, as_json
from bot.cli.options import Db, Failure, configured
from storage.database import IN_MEMORY, Database

cli = typer.Typer()


@cli.command()
def run(
    db: Db = None,
    local_matrix: Annotated[
        bool, typer.Option("--local-matrix", help="Run a Matrix server too, for use offline.")
    ] = False,
    listen: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Where that server listens. Default: loopback."),
    ] = None,
) -> None:
    """Serve Slack and Matrix, or else a chat in the terminal."""
    settings = configured().require_whole_platforms()
    if listen and not local_matrix:
        raise Failure("--listen is for --local-matrix. The bot's own pages use ICSBOT_LISTEN.")
    if local_matrix and settings.matrix_homeserver:
        raise Failure("MATRIX_HOMESERVER is set. Use either that server or --local-matrix.")
    with closing(Database(db or settings.icsbot_db)) as database:
        asyncio.run(app.run(settings, database, own_matrix=local_matrix, listen=listen))


@cli.command()
def replay(
    script: Annotated[Path, typer.Argument(help="Such as drills/first-shift.drill.")],
    as_lines: Annotated[bool, typer.Option("--json", help="One JSON object a line.")] = False,
    db: Annotated[str, typer.Option(metavar="PATH_OR_URL", help="Keep the record.")] = IN_MEMORY,
) -> None:
    """Play a drill on a simulated clock through the real engine."""
    settings, transcript = configured(), Transcript()

    def announce(at: datetime, step: Step) -> None:
        if not as_lines:
            transcript.typed(at, step.person, step.place, step.typed)

    hear = (lambda said: print(as_json(said))) if as_lines else transcript.said
    with closing(Database(db)) as database:
        database.exclude_bots()
        asyncio.run(app.replay(settings, database, script, hear, announce))
