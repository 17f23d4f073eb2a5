"""`icsbot export`."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.options import Db, Failure, IncidentName, chosen_incident, reading
from bot.clock import SystemClock
from bot.documents.record import incident_record

cli = typer.Typer()


class Form(StrEnum):
    JSON = "json"


@cli.command()
def export(
    form: Form,
    db: Db = None,
    incident: IncidentName = None,
    out: Annotated[Path | None, typer.Option(help="In place of standard output.")] = None,
) -> None:
    """Write the record of an incident."""
    with reading(db) as store:
        chosen = chosen_incident(store, incident)
        record = incident_record(chosen, store.file(chosen), SystemClock().now())
    if out is None:
        print(json.dumps(record, indent=2))
        return
    try:
        out.write_text(json.dumps(record, indent=2) + "\n")
    except OSError as error:
        raise Failure(f"Cannot write {out}: {error.strerror}.") from None
