"""The command reference in docs/commands.md, drawn from the declarations."""

from bot.chat.declaration import Catalog, Command
from bot.chat.spelling import with_slash
from bot.ics.positions import Chart

_PREFACE = """\
# Commands

`icsbot commands` prints this page from the commands' declarations, and every example on it runs as
a test. [Using the bot](using.md) has the rules for typing commands, times and ids. Whoever stands
above a position has its rights.
"""


def command_reference(catalog: Catalog, chart: Chart) -> str:
    commands = sorted(catalog.commands, key=lambda each: (each.family, each.shortest_name))
    positions = [
        f"| `{each.code}` | {each.title} | {each.section} | {each.reports_to or ''} "
        f"| {', '.join(each.spellings)} |"
        for each in chart.positions.values()
    ]
    table = ["| Code | Title | Section | Reports to | Also typed |", "|---|---|---|---|---|"]
    parts = [_PREFACE, *map(_entry, commands), "## Positions\n", "\n".join([*table, *positions])]
    return "\n".join(parts)


def _entry(command: Command) -> str:
    spellings = [x for x in (command.name, *command.spellings) if x != command.shortest_name]
    also = "".join(f" Also `{with_slash(each)}`." for each in spellings)
    examples = "\n".join(map(with_slash, command.examples))
    return (
        f"## {with_slash(command.shortest_name)}\n\n`{with_slash(command.usage())}`\n\n"
        f"{command.summary}{also}\n\nWho: {command.who}.\n\n```\n{examples}\n```\n"
    )
