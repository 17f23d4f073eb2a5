"""The `icsbot` command."""

import io
import logging
import sys
from importlib.metadata import version as installed_version
from typing import Annotated

import typer

from bot.chat.adapter import CannotStart
from bot.chat.text import printable
from bot.cli import export, importing, newcomers, printing, safekeeping, serving, setting_up
from bot.cli.options import Failure
from bot.files import BadFile
from bot.logs import redacted, start_logging
from bot.settings import BadSettings
from storage.database import StorageError

cli = typer.Typer(
    help="The clerical work of an Incident Command System team, on Slack, Matrix or the terminal.",
    add_completion=False,
    no_args_is_help=True,
    # The boxed help shows a flag as if it took a value.
    rich_markup_mode=None,
    context_settings={"help_option_names": ["--help", "-h"]},
    # Typer's tracebacks can show variables, and so tokens.
    pretty_exceptions_enable=False,
)
for module in (serving, newcomers, setting_up, export, importing, safekeeping, printing):
    cli.add_typer(module.cli)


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


def main() -> None:
    start_logging()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        asked = sys.argv[1:]
        cli([*asked[1:], "--help"] if asked[:1] == ["help"] else asked, prog_name="icsbot")
    except (Failure, BadFile, BadSettings, CannotStart, StorageError) as error:
        sys.exit(f"icsbot: {printable(redacted(str(error)))}")
    except Exception:
        logging.getLogger(__name__).critical("icsbot failed", exc_info=True)
        sys.exit(1)
