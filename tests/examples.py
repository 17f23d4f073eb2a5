"""The examples in the commands' declarations, for the tests that run them."""

import re
from pathlib import Path

import pytest

from bot.commands import catalog


def examples_of(*families):
    """Parametrizes `example`. The module names the same families in its `EXAMPLES_OF`."""
    typed = [each for x in catalog().commands if x.family in families for each in x.examples]
    assert typed
    return pytest.mark.parametrize("example", typed)


def families_run_elsewhere():
    sources = (path.read_text() for path in Path(__file__).parent.rglob("test_*.py"))
    lists = (re.findall(r"^EXAMPLES_OF = \(([^)]*)\)", each, re.MULTILINE) for each in sources)
    return {name for found in lists for each in found for name in re.findall(r'"(\S+)"', each)}
