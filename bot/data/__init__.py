"""Reference data that ships with the bot."""

import tomllib
from functools import cache
from importlib.resources import files

from bot.ics.positions import Chart, Position, Section


@cache
def standard_chart() -> Chart:
    sections = tomllib.loads(files(__name__).joinpath("positions.toml").read_text("utf-8"))
    return Chart(
        Position(code, row["title"], Section(section), row.get("under"), tuple(row.get("also", ())))
        for section, rows in sections.items()
        for code, row in rows.items()
    )
