"""The manual's pages, and the examples in them."""

import re
from dataclasses import dataclass
from pathlib import Path
from textwrap import dedent

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
# The reference is printed from the declarations, whose examples have tests of their own.
WRITTEN = [page for page in PAGES if page.name != "commands.md"]

_FENCED = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
# A block is of the first kind that its language and its text fit.
_KINDS = {
    "picture": r"text\n",
    "importer": r"python\n(?s:.*)\n@importer",
    "recipe": r"(?:python|typst|diff)\n",
    "injects": r"csv\n",
    "settings": r"toml\n# icsbot\.toml|(?:sh)?\n(?:# \.env\n)?[A-Z_]+=\S+\n",
    "playbook": r"toml\n",
    "playbook error": r"\n\w+\.toml: ",
    "chat": r"\n(?:\w+ (?:#\S+|dm) )?[/!]",
    "shell": r"sh\n|\n(?:icsbot|curl) ",
}


@dataclass(frozen=True)
class Block:
    page: Path
    kind: str | None
    text: str

    def __str__(self):
        return f"{self.page.name}: {self.text.splitlines()[0][:40]}"


def blocks(kind=..., pages=WRITTEN):
    found = [
        Block(page, _kind_of(language, dedent(text)), dedent(text))
        for page in pages
        for language, text in _FENCED.findall(page.read_text())
    ]
    return [each for each in found if kind in (..., each.kind)]


def _kind_of(language, text):
    return next((x for x, start in _KINDS.items() if re.match(start, f"{language}\n{text}")), None)


def spans(page):
    """What is in backticks within a sentence or a table."""
    found = re.findall(r"`([^`]+)`", _FENCED.sub("", page.read_text()))
    return [" ".join(each.replace(r"\|", "|").split()) for each in found]


def pages_with(kind):
    return list(dict.fromkeys(each.page for each in blocks(kind)))
