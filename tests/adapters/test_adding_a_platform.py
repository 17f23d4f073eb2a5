"""CONTRIBUTING.md's recipe, followed in a copy of the source."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from tests.processes import clean_environment, eventually

ROOT = Path(__file__).parents[2]


def follow_the_recipe(copy):
    for package in ("bot", "storage"):
        shutil.copytree(ROOT / package, copy / package)
    shutil.copy(Path(__file__).with_name("spool.py"), copy / "bot/adapters")
    recipe = (ROOT / "CONTRIBUTING.md").read_text().split("## Add a platform")[1].split("\n## ")[0]
    changes = re.findall(r"^--- (\S+)\n((?:[ +].*\n)+)", recipe, re.MULTILINE)
    assert [name for name, _ in changes] == ["bot/settings.py", "bot/app.py"]
    for name, change in changes:
        rows, source = change.splitlines(keepends=True), (copy / name).read_text()
        before = "".join(row[1:] for row in rows if row[0] == " ")
        assert source.count(before) == 1
        (copy / name).write_text(source.replace(before, "".join(row[1:] for row in rows)))


def test_a_platform_takes_only_the_files_that_the_recipe_names(tmp_path):
    follow_the_recipe(tmp_path / "source")
    settings = {"SPOOL_FOLDER": str(tmp_path), "ICSBOT_LISTEN": "off"}
    environment = clean_environment(PYTHONPATH=str(tmp_path / "source"), **settings)
    icsbot, where = [sys.executable, "-m", "bot"], {"cwd": tmp_path, "env": environment}

    doctor = subprocess.run([*icsbot, "doctor"], capture_output=True, text=True, **where)
    assert "FAULT  Spool" in doctor.stdout and "is set up" not in doctor.stdout

    for folder in ("in", "out"):
        (tmp_path / folder).mkdir()
    typed = ("!ics open Levee", "!213 logistics Need cots", "!213 reply M-1 Coming")
    for number, line in enumerate(typed):
        (tmp_path / f"in/{number}.txt").write_text(f"dana lobby {line}")

    def has_the_answered_card():
        assert bot.poll() is None
        posts = (each.read_text() for each in (tmp_path / "out").iterdir())
        return any(each.startswith("levee-logistics 🔵 REPLIED · M-1") for each in posts)

    with subprocess.Popen([*icsbot, "run"], stdin=subprocess.DEVNULL, **where) as bot:
        try:
            eventually(has_the_answered_card)
        finally:
            bot.terminate()
    assert bot.returncode == 0
