"""Subcommands that print what follows from the chat commands' declarations."""

import json
from typing import Annotated

import typer

from bot.adapters.slack.manifest import manifest as slack_manifest
from bot.commands import catalog
from bot.data import standard_chart
from bot.documents.reference import command_reference

cli = typer.Typer()


@cli.command()
def commands() -> None:
    """Print the reference of chat commands, as Markdown."""
    print(command_reference(catalog(), standard_chart()))


@cli.command()
def manifest(
    private: Annotated[
        bool, typer.Option("--private", help="With the scopes that private channels need.")
    ] = False,
) -> None:
    """Print the manifest from which to make a Slack app."""
    print(json.dumps(slack_manifest(catalog(), private_channels=private), indent=2))
