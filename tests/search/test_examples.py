"""Every example in the declaration of a search's command works."""

from pathlib import Path

import pytest

from bot.chat.events import File
from bot.commands import catalog

DRILLS = Path(__file__).parents[2] / "drills"
COMMANDS = [x for x in catalog().commands if "bot.commands.search." in x.handler.__module__]


@pytest.mark.parametrize("example", [each for x in COMMANDS for each in x.examples])
def test_example(desks, example):
    desks.prepare(
        "rita #operations /task Sweep the ridge type:sweep sector:A team:Alpha",
        "rita #operations /task brief T-1",
        "pat #planning /ics preplan Set up a relay type:relay",
        "rita #operations /task Sweep the creek type:sweep team:Bravo",
        "amir #operations /ics clue A glove",
        "cam #logistics /ics radio Alpha Base Starting",
        "pat #planning /ics map mark Base 38.56, -78.39",
        "omar #operations /ics par",
        "amir dm /ics find Alive",
        *(["rita #operations /task cancel T-3 No need"] if "dissolve" in example else []),
    )
    name = "bearwallow-T-4.gpx" if "import" in example else "bearwallow.geojson"
    files = (File(name, (DRILLS / name).read_bytes()),)
    if "coverage" in example:
        desks.do("dana #lobby /ics map import", attachments=files)
    desks.do(f"dana #lobby /{example}", attachments=files if "import" in example else ())
    assert not [each for each in desks.heard if "could not send" in each.text]
