"""CONTRIBUTING.md's recipes for a command and a form, followed in a copy of the source."""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.documents.reading import between, words
from tests.processes import clean_environment

ROOT = Path(__file__).parents[1]
DRILL = """\
2027-04-12T06:00 dana #lobby /ics open Levee exercise:yes
06:01 dana #command /ics meal Soup at the gym
06:02 dana #command /ics help meal
06:03 dana #command /ics hazard Ice on the *ramp*
06:04 dana #command /ics form 208
"""
TYPED = (
    "replay shift.drill --db icsbot.db",
    "export 208 --db icsbot.db --out 208.pdf",
    "export 208 --blank --out blank.pdf",
    "export archive --db icsbot.db --out archive.zip",
    "commands",
)
# One process for them all, since starting it takes longer than they do.
ICSBOT = """\
import sys
from bot.cli import main
for typed in sys.argv[1:]:
    sys.argv[1:] = typed.split()
    try:
        main()
    except SystemExit as ended:
        assert not ended.code, ended.code
"""


def files_of(heading):
    """Each block of code, by the name that stands last before it."""
    recipe = (ROOT / "CONTRIBUTING.md").read_text().split(f"## {heading}\n")[1].split("\n## ")[0]
    return dict(re.findall(r"`(bot/\S+)`[^\n]*:\n\n```\w+\n(.*?)```", recipe, re.DOTALL))


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    """The folder in which the changed program ran, and what it printed."""
    source, folder = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("run")
    for package in ("bot", "storage"):
        shutil.copytree(ROOT / package, source / package)
    for name, code in (files_of("Add a command") | files_of("Add a form")).items():
        with (source / name).open("x") as file:
            file.write(code)
    (folder / "shift.drill").write_text(DRILL)
    where = {"cwd": folder, "env": clean_environment(PYTHONPATH=str(source))}
    ran = subprocess.run(
        [sys.executable, "-c", ICSBOT, *TYPED], capture_output=True, text=True, **where
    )
    assert ran.returncode == 0, ran.stderr
    return folder, ran.stdout


def test_a_command_takes_one_file(followed):
    folder, printed = followed
    assert list(files_of("Add a command")) == ["bot/commands/meals.py"]
    replay, _, reference = printed.partition("# Commands\n")
    assert "Noted." in replay and "Note a meal in the journal." in replay
    assert "## /ics meal" in reference
    assert b"Meal: Soup at the gym" in ZipFile(folder / "archive.zip").read("journal.jsonl")


def test_a_form_takes_two(followed):
    folder, printed = followed
    assert len(files_of("Add a form")) == 2
    archived = ZipFile(folder / "archive.zip").read("forms/208.pdf")
    for form in (words((folder / "208.pdf").read_bytes()), words(archived)):
        assert between(form, "3. Safety Message:", "4. Prepared") == "Ice on the *ramp*"
        assert "EXERCISE" in form
    assert between(words((folder / "blank.pdf").read_bytes()), "3. Safety Message:", "4. ") == ""
    assert "levee-208.pdf is on its way" in printed and "could not send" not in printed
