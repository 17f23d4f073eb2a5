"""Every example in a command's declaration works."""

from pathlib import Path

import pytest

from bot.commands import catalog
from bot.data import standard_chart
from bot.documents.reference import command_reference
from tests.examples import families_run_elsewhere

# These need a second platform, or one that fails: see test_bridging.py and test_undelivered.py.
ELSEWHERE = ("link", "code", "undelivered retry", "undelivered clear")
# A search adds verbs to `task` and `team`; tests/search/test_examples.py has their scene.
SEARCH = "bot.commands.search."
HERE = [
    x for x in catalog().commands if x.name not in ELSEWHERE and SEARCH not in x.handler.__module__
]
FAMILIES = {x.family for x in HERE} - families_run_elsewhere()
EXAMPLES = [(x, each) for x in HERE if x.family in FAMILIES for each in x.examples]


@pytest.fixture
def scene(field):
    """M-1 is pending, M-2 answered, M-3 in review and M-4 returned; Alpha has T-1."""
    return field.prepare(
        "omar #operations /213 logistics Need 20 cots",
        "omar #operations /213 planning Weather?",
        "pat #planning /213 reply M-2 Rain",
        "pat #planning /ics role msgl @meg",
        "omar #operations /213 logistics Need fuel",
        "omar #operations /213 logistics Need things",
        "meg #planning /213 return M-4 Which things?",
        "omar #operations /report Smoke",
        "rita #operations /task Survey team:Alpha",
        "rita #operations /task Check the pump",
        "pat #planning /230 add 1400 Tactics repeat:daily",
        'pat #planning /checkin name:"Maria Ortiz"',
        "dana #command /ics role ic @jo as:deputy",
        "jo #command /checkin every:1h",
    )


@pytest.mark.parametrize(("command", "example"), EXAMPLES, ids=[each for _, each in EXAMPLES])
def test_example(scene, command, example):
    assert f"{example} ".startswith(
        tuple(f"{each} " for each in (command.name, *command.spellings))
    )
    scene.do(f"jo #lobby /{example}")


def test_every_command_has_help_and_an_example():
    assert [x.name for x in catalog().commands if not (x.summary and x.examples)] == []


def test_the_reference_is_current():
    stored = (Path(__file__).parents[2] / "docs/commands.md").read_text()
    assert stored == command_reference(catalog(), standard_chart()) + "\n", (
        "icsbot commands > docs/commands.md"
    )
