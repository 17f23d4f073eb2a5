"""docs/architecture.md says what import-linter enforces, and names files that are there."""

import re
import tomllib

import pytest

from tests.manual import ROOT, spans

PAGE = ROOT / "docs/architecture.md"


def test_the_table_of_layers_is_the_contract():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]
    (layers,) = [each["layers"] for each in contracts["contracts"] if each["type"] == "layers"]
    section = PAGE.read_text().split("## Layers")[1].split("\n## ")[0]
    rows = re.findall(r"^\| (`[^|]+) \|", section, re.MULTILINE)
    assert [re.findall(r"\w+", row) for row in rows] == [row.split(" | ") for row in layers]


@pytest.mark.parametrize("name", ["docs/architecture.md", "docs/guarantees.md"])
def test_each_module_that_a_page_names_is_there(name):
    named = [each for each in spans(ROOT / name) if re.fullmatch(r"\w+/[\w/]+\.py", each)]
    assert named
    assert [x for x in named if not ((ROOT / x).exists() or (ROOT / "bot" / x).exists())] == []


def test_only_tracking_makes_a_timer():
    makers = [x for x in ROOT.glob("bot/**/*.py") if re.search(r"\bTimer\(", x.read_text())]
    assert makers == [ROOT / "bot/clerk/tracking.py"]
