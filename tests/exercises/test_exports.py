"""Every file that an exercise can give says that it is one. A new export is found by itself."""

import csv
import json
from io import BytesIO, StringIO
from pathlib import Path
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

import pytest
from icalendar import Calendar
from openpyxl import load_workbook
from pypdf import PdfWriter

from bot.chat.events import File
from bot.documents.exports import all_exports
from bot.documents.forms import all_forms
from bot.documents.maps import drawing
from bot.documents.paper import Paper
from bot.documents.tables import TABLES
from tests.documents.reading import exported, pages, rows_of, words
from tests.importing.posting import imported

MARK, REAL = "EXERCISE", "REAL, NOT AN EXERCISE"
SECTORS = (Path(__file__).parents[2] / "drills/bearwallow.geojson").read_bytes()
# Their bytes are vouched for by a hash.
AS_HASHED = ("attachments/", "journal.jsonl", "restricted.jsonl", "SHA256SUMS")


def in_archive(data):
    packed = ZipFile(BytesIO(data))
    names = [each for each in packed.namelist() if not each.startswith(AS_HASHED)]
    assert [x for x in names if not is_marked(Path(x).suffix, packed.read(x))] == []
    return [packed.read("README.txt").decode()]


def in_workbook(data):
    sheets = load_workbook(BytesIO(data)).worksheets
    cells = [row[-1] for sheet in sheets for row in sheet.values]
    return cells + [sheet.oddHeader.center.text for sheet in sheets]


def in_geojson(data):
    whole = json.loads(data)
    return [whole["name"], *(each["properties"]["description"] for each in whole["features"])]


def in_xml(*paths):
    return lambda data: [x.text for path in paths for x in fromstring(data).iterfind(path)]


# For each kind of file, the parts that may be seen alone, and so must each have the mark.
PARTS = {
    ".pdf": pages,
    ".csv": lambda data: [row[-1] for row in csv.reader(StringIO(data.decode("utf-8-sig")))],
    ".xlsx": in_workbook,
    ".ics": lambda data: [x["SUMMARY"] for x in Calendar.from_ical(data).walk("VEVENT")],
    ".geojson": in_geojson,
    ".gpx": in_xml(".//{*}desc", "{*}metadata/{*}name"),
    ".kml": in_xml(".//{*}description", "{*}Document/{*}name"),
    ".xml": in_xml(".//subjectline", ".//message", ".//isexercise"),
    ".213": lambda data: [x for x in data.decode().split("\n") if x.startswith((":sb:", ":mg:"))],
    ".json": lambda data: [
        key.upper() for key, x in json.loads(data).items() if x and key == "exercise"
    ],
    ".txt": lambda data: [data.decode().partition("\n")[0]],
    ".zip": in_archive,
}


def is_marked(suffix, data):
    parts = PARTS[suffix](data)
    return bool(parts) and all(MARK in (each or "") and REAL not in each for each in parts)


@pytest.fixture
def played(drill):
    """It has something for every export."""
    return drill.prepare(
        "dana #command /checkin",
        "dana #command /213 logistics Need cots | Forty",
        "lee #logistics /213 reply M-1 Coming",
        "dana #command /report Smoke",
        "dana #command /task Walk the trail type:hasty at:38.5815,-78.3740",
        "dana #command /230 add 1400 Tactics",
        "dana #command /ics order 2 pumps",
        "dana #command /ics resource add Truck kind:vehicle",
        "dana #command /ics demob Truck",
    )


def asked(export):
    return export.name + {"csv": " messages"}.get(export.name, " 1" * export.subject.endswith("-1"))


@pytest.mark.parametrize("export", all_exports().values(), ids=all_exports())
def test_every_export_is_marked(played, export):
    # A picture's words cannot be read back. It is drawn from the same sheet as its PDF.
    suffix = ".pdf" if export.suffix == ".png" else export.suffix
    assert is_marked(suffix, exported(played, asked(export), suffix=suffix))


def test_so_is_each_map_as_a_picture(drill, monkeypatch):
    imported(drill, SECTORS)
    monkeypatch.setattr(drawing, "picture", lambda template, sheet: sheet["incident"].encode())
    for which in drawing.KINDS:
        assert exported(drill, f"map {which}").startswith(b"EXERCISE")
        assert is_marked(".pdf", exported(drill, f"map {which}", suffix=".pdf"))


def test_so_is_every_blank_form(drill):
    drill.do("pat #planning /ics form 211 blank:yes")
    assert is_marked(".pdf", drill.posts("file")[0].file.data)
    assert [
        x.name for x in all_forms().values() if not is_marked(".pdf", x.blank(Paper.LETTER, MARK))
    ] == []


def test_a_blank_form_from_the_command_line_is_an_exercises_only_if_that_is_named(
    new_stage, cli, tmp_path
):
    new_stage(db=tmp_path / "icsbot.db").open("exercise:yes")
    typed = ["export", "213", "--blank", "--db", "icsbot.db", "--out", "blank.pdf"]
    assert cli(*typed).status == 0
    assert MARK not in words((tmp_path / "blank.pdf").read_bytes())
    assert cli(*typed, "--incident", "Mill Creek").status == 0
    assert is_marked(".pdf", (tmp_path / "blank.pdf").read_bytes())


def test_so_are_the_pages_enclosed_in_a_plan(drill):
    writer, theirs = PdfWriter(), BytesIO()
    writer.add_blank_page(300, 400).rotate(90)
    writer.write(theirs)
    drill.do("dana #command /ics iap part 206", attachments=(File("206.pdf", theirs.getvalue()),))
    assert pages(exported(drill, "iap"))[-1] == MARK


def test_a_table_keeps_its_columns_and_says_which_rows_are_real(played):
    played.do("zed #operations /213 sofr Sam has collapsed real:yes")
    for table in TABLES.values():
        assert list(rows_of(exported(played, f"csv {table.name}"))[0]) == [*table.headings, MARK]
    assert [row[MARK] for row in rows_of(exported(played, "csv messages"))] == [MARK, REAL]
    journal = rows_of(exported(played, "csv journal"))
    assert {row["Item"] for row in journal if row[MARK] == REAL} == {"M-2"}


def test_no_form_tells_of_a_real_item_under_the_plain_mark(played):
    played.do("zed #operations /213 sofr Sam has collapsed real:yes")
    played.do("zed #operations /report Sam has collapsed real:yes")
    played.do("zed #operations /task Sam has collapsed real:yes")
    packed = ZipFile(BytesIO(exported(played, "archive")))
    forms = {x: packed.read(x) for x in packed.namelist() if x.endswith(".pdf")}
    forms |= {x: exported(played, asked(all_exports()[x])) for x in all_forms()}
    telling = [(name, x) for name, pdf in forms.items() for x in pages(pdf) if "collapsed" in x]
    assert {"214", "233", "aar", "iap", "summary", "chronology.pdf"} <= {x for x, _ in telling}
    assert [name for name, page in telling if "REAL" not in page] == []


def test_a_form_that_names_no_real_item_has_no_exception(played):
    played.do("zed #operations /213 sofr Sam has collapsed real:yes")
    played.do("dana #command /213 logistics Room M-20 needs cots")
    assert not any("REAL" in words(exported(played, x)) for x in ("213 M-3", "211", "230"))


def test_of_many_real_items_the_mark_counts_the_rest(played):
    for number in range(7):
        played.do(f"zed #operations /213 sofr Casualty {number} real:yes")
    assert "except M-2, M-3, M-4, M-5, and 3 more: REAL" in words(exported(played, "214 zed"))


def test_an_approved_plan_keeps_its_mark_when_an_item_turns_out_real(played):
    played.do("dana #command /ics objective Find Sam")
    played.do("dana #command /ics iap")
    played.do("dana #command /ics iap approve")
    approved = exported(played, "iap IAP-1-v1")
    played.until("06:05")
    played.do("dana #command /task note T-1 Sam has collapsed real:yes")
    assert "except T-1: REAL" in words(exported(played, "iap IAP-1-draft"))
    assert exported(played, "iap IAP-1-v1") == approved


def test_what_is_marked_imports_again_and_adds_nothing(played):
    before = played.record()
    for table in ("csv checkins", "xlsx checkins"):
        assert "0 new, 0 updated, 1 already known" in imported(played, exported(played, table))
    assert "1 already on the 230" in imported(played, exported(played, "calendar"))
    assert "already M-1" in imported(played, exported(played, "winlink M-1", suffix=".txt"))
    assert played.record() == before


def test_winlinks_box_is_ticked_as_its_own_form_saves_it(played):
    saved = json.loads(exported(played, "winlink M-1", suffix=".txt"))
    assert (saved["exbtn"], saved["IsExercise"]) == (1, "** THIS IS AN EXERCISE **")


def test_somebodys_exercise_213_does_not_pass_for_real_in_a_real_incident(flood):
    saved = {"IsExercise": "** THIS IS AN EXERCISE **", "Subjectline": "Dam down", "Message": "Run"}
    imported(flood, json.dumps(saved).encode())
    assert flood.item("M-1")["subject"] == "EXERCISE: Dam down"
    assert "already M-1" in imported(flood, json.dumps(saved).encode())


def test_a_real_incidents_tables_and_calendar_have_no_mark(flood):
    flood.do("pat #planning /230 add 1400 Tactics")
    assert not any(MARK.encode() in exported(flood, x) for x in ("csv meetings", "calendar"))
