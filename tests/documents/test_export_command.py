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
    stage.prepare("omar #operations /213 logistics Need 20 cots")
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


@pytest.mark.parametrize(
    ("typed", "begins"),
    [
        ("213 --out f.CSV", b"\xef\xbb\xbfID,Sent"),
        ("211 --out f.xlsx", b"PK"),
        ("230 --out f.ics", b"BEGIN:VCALENDAR"),
        ("ical --out f.ics", b"BEGIN:VCALENDAR"),
        ("winlink M-1 --out f.xml", b"<?xml"),
        ("winlink M-1 --out f.txt", b"{"),
        ("flmsg M-1 --out f.213", b"<flmsg>"),
    ],
)
def test_a_file_is_of_the_kind_that_its_name_says(export, tmp_path, typed, begins):
    assert export(typed) is None
    assert (tmp_path / typed.split()[-1]).read_bytes().startswith(begins)


def test_the_archive_counts_its_forms_on_a_terminal(export, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert export("archive --out all.zip") is None
    counts = capsys.readouterr().err.split("\r")[1:]
    total = len(counts) - 1
    assert total > 5 and [x.strip() for x in counts] == [
        f"{done} of {total} forms" for done in range(total + 1)
    ]


def test_a_blank_form_needs_no_database(export, tmp_path):
    assert export("214 --blank --out blank.pdf --db nowhere.db") is None
    assert "7. Activity Log" in words((tmp_path / "blank.pdf").read_bytes())


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("", "Say what to export. There are: 201"),
        ("213 M-1", "such as --out 213.pdf"),
        ("213 M-2 --out old.pdf", "has no M-2"),
        ("203 M-1 --out old.pdf", "203 takes no id"),
        ("203 --period now --out old.pdf", "not kept by operational period"),
        ("213 M-1 --blank --out old.pdf", "leave out “M-1”"),
        ("csv", "Say which table. There are: messages"),
        ("207 --out old.csv", "There is no table “207”"),
        ("213 M-1 --out old.xlsx", "cannot end in .xlsx"),
        ("winlink M-1 --out old.b2f", "needs call signs"),
        ("archive", "such as --out archive.zip"),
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
