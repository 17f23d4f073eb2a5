"""The manual's links lead somewhere, and its first examples work as they are written."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^\s")]+)[")]', page.read_text()):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@pytest.mark.parametrize("page", ["README.md", "docs/using.md"])
def test_the_chat_examples(empty, page):
    blocks = (ROOT / page).read_text().split("```")[1::2]
    lines = [line for block in blocks for line in block.splitlines() if line.startswith(("/", "!"))]
    assert len(lines) >= 5
    for line in lines:
        empty.do(f"ines #operations {line}")
