"""`icsbot verify`."""

from typing import Annotated

import typer

from bot.chat.text import printable
from bot.cli.options import Db, Failure, chosen_incident, reading
from bot.ics.journal import first_broken

cli = typer.Typer()


@cli.command()
def verify(
    db: Db = None,
    incident: Annotated[str | None, typer.Option(metavar="NAME", help="Default: all.")] = None,
) -> None:
    """Check the journal's chain of hashes."""
    with reading(db) as store:
        for each in [chosen_incident(store, incident)] if incident else store.incidents():
            if broken := first_broken(store.file(each).journal()):
                raise Failure(f"The journal of {each.name} is broken at entry {broken.number}.")
            print(printable(f"The journal of {each.name} is intact."))
