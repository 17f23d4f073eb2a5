"""`icsbot export`, as it is typed."""

import json
import os
import sys

import pytest

from bot.cli import main
from tests.documents.reading import words


@pytest.fixture
def export(new_stage, tmp_path, monkeypatch):
    """Runs the command in a folder whose icsbot.db has M-1. Returns its complaint, if any."""
    stage = new_stage(db=tmp_path / "icsbot.db").open()
    stage.do("omar #operations /213 logistics Need 20 cots")
    monkeypatch.chdir(tmp_path)
    for name in [each for each in os.environ if each.startswith("ICSBOT_")]:
        monkeypatch.delenv(name)

    def run(typed):
        db = [] if "--db" in typed else ["--db", "icsbot.db"]
        monkeypatch.setattr(sys, "argv", ["icsbot", "export", *typed.split(), *db])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code or None

    return run


def test_a_form_is_written_to_the_file_named(export, tmp_path):
    assert export("ICS-213 m1 --out m.pdf --paper A4") is None
    assert "Need 20 cots" in words((tmp_path / "m.pdf").read_bytes())


def test_the_record_goes_to_standard_output(export, capfd):
    assert export("json") is None
    assert json.loads(capfd.readouterr().out)["messages"][0]["subject"] == "Need 20 cots"


def test_a_blank_form_needs_no_database(export, tmp_path):
    assert export("214 --blank --out blank.pdf --db nowhere.db") is None
    assert "7. Activity Log" in words((tmp_path / "blank.pdf").read_bytes())


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("", "Say what to export. There are: 203"),
        ("213 M-1", "such as --out 213.pdf"),
        ("213 M-2 --out old.pdf", "has no M-2"),
        ("203 M-1 --out old.pdf", "203 takes no id"),
        ("203 --period now --out old.pdf", "not kept by operational period"),
        ("213 M-1 --blank --out old.pdf", "leave out “M-1”"),
        ("json --blank", "Only forms print blank"),
        ("203 --out missing/old.pdf", "Cannot write missing/old.pdf: No such file"),
        ("203 --out .", "Cannot write .: Is a directory"),
        ("203 --out icsbot.db", "is a database"),
        ("203 --incident Ridge --out old.pdf", "The incidents are: Mill Creek"),
    ],
)
def test_a_failed_export_names_the_cause_and_touches_no_file(export, tmp_path, typed, cause):
    (tmp_path / "old.pdf").write_text("yesterday's")
    before = set(tmp_path.iterdir())
    assert cause in export(typed)
    assert set(tmp_path.iterdir()) == before
    assert (tmp_path / "old.pdf").read_text() == "yesterday's"
