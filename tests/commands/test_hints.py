"""What the bot tells people to type exists."""

import re
from pathlib import Path

import bot
from bot.commands import catalog


def test_every_hint_begins_with_a_command():
    sources = (path.read_text() for path in Path(bot.__file__).parent.rglob("*.py"))
    hinted = {x for each in sources for x in re.findall(r'\b(?:hint|verb)\(f?"!?(\w+)', each)}
    assert len(hinted) > 30 and hinted <= set(catalog().first_words)
