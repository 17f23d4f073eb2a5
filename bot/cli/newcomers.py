"""`icsbot demo` and `icsbot cheatsheet`. Neither reads the settings or touches a real record."""

import asyncio
import sys
from itertools import count
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.options import Failure
from bot.documents.paper import Paper

cli = typer.Typer()

_FOLDER = "icsbot-demo"


@cli.command()
def demo(
    speed: Annotated[
        float, typer.Option(min=0, help="Times faster than life. With 0 it never waits.")
    ] = 120,
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="Of the wall board. Default: any that is free.")
    ] = 0,
) -> None:
    """Play an exercise in the terminal and on the wall board. Its forms are left in a folder."""
    from bot import web
    from bot.demo import play

    with web.bind(f"127.0.0.1:{port}") as bound:
        asyncio.run(play(_new_folder(), bound, speed, watched=sys.stdout.isatty()))


def _new_folder() -> Path:
    names = (_FOLDER if n == 1 else f"{_FOLDER}-{n}" for n in count(1))
    while True:
        folder = Path(next(names))
        try:
            folder.mkdir()
        except FileExistsError:
            continue
        except OSError as error:
            raise Failure(f"Cannot make the folder {folder} here: {error.strerror}.") from None
        return folder


@cli.command()
def cheatsheet(
    out: Annotated[Path, typer.Option(metavar="FILE")] = Path("cheat-sheet.pdf"),
    paper: Annotated[Paper, typer.Option(case_sensitive=False)] = Paper.LETTER,
) -> None:
    """Write one page of chat commands, as a PDF."""
    from bot.cli.export import writing
    from bot.commands import catalog
    from bot.data import standard_chart
    from bot.documents.cheat_sheet import cheat_sheet

    with writing(out) as file:
        file.write(cheat_sheet(catalog(), standard_chart(), paper))
    print(f"Wrote {out}", file=sys.stderr)
