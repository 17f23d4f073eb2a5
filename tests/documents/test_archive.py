"""The archive, as somebody finds it years later."""

import hashlib
import json
import re
from io import BytesIO
from zipfile import ZipFile

import pytest

from bot.documents.archive import contents
from storage import tables
from tests.documents.reading import exported, rows_of, words
from tests.stage import STAFF, Stage


def unpacked(stage):
    packed = ZipFile(BytesIO(exported(stage, "archive")))
    assert len(set(packed.namelist())) == len(packed.namelist())
    return {name: packed.read(name) for name in packed.namelist()}


def ids_in(archive, folder):
    return [re.search(r"_([A-Z]-\d+)\.pdf", x)[1] for x in sorted(archive) if x.startswith(folder)]


@pytest.fixture(scope="module")
def archive():
    """The clocks go back at 0200, between M-1 and M-2."""
    stage = Stage("2026-11-01T01:40").open(**STAFF)
    stage.do("omar #operations /checkin agency:Fire")
    stage.do("omar #operations /213 logistics Need 20 cots | For the gym")
    stage.until("01:10")
    for line in (
        "omar #operations /213 spul Fuel",
        "omar #operations /213 planning Weather?",
        "omar #operations /213 planning Mistake",
        "lee #logistics /213 reply M-2 Coming",
        "lee #logistics /213 reply M-1 By noon",
        "omar #operations /213 close M-1",
        "omar #operations /213 cancel M-4 Oops",
        "pat #planning /report Smoke",
        "rita #operations /task Check the pump",
        "pat #planning /230 add 1400 Tactics",
        "pat #planning /214 Briefed the mayor",
        "pat #planning /checkin name:../../CON",
        "pat #planning /checkin name:李明",
        "pat #planning /checkin name:王芳",
        "dana #command /ics close confirm",
    ):
        stage.do(line)
    files = unpacked(stage)
    stage.close()
    return files


def test_completed_213s_are_filed_by_section_in_time_order(archive):
    assert ids_in(archive, "213/completed/logistics/") == ["M-1", "M-2"]
    assert ids_in(archive, "213/open/planning/") == ["M-3"]
    assert ids_in(archive, "213/struck/") == ["M-4"]
    assert (ids_in(archive, "tasks/"), ids_in(archive, "reports/")) == (["T-1"], ["R-1"])


def test_the_index_lists_every_form_and_says_where_it_is(archive):
    index = rows_of(archive["index.csv"])
    forms = [name for name in archive if name.endswith(".pdf")]
    assert sorted(row["Location"] for row in index) == sorted(forms)
    assert all(b"<pdfaid:part>2<" in archive[name] for name in forms)
    by_number = {row["Document number"]: row for row in index}
    assert {"203", "207", "211", "230", "233", "tracking", "summary"} <= set(by_number)
    *facts, location = by_number["M-1"].values()
    assert facts == [
        *("2026-11-01T01:40:00-04:00", "omar", "Logistics", "Need 20 cots"),
        *("message, cots, gym", "Completed: By noon", "M-1"),
    ]
    assert "9. Reply: By noon" in words(archive[location])


def test_the_chronology_cites_documents_that_bear_it_out(archive):
    place = {row["Document number"]: row["Location"] for row in rows_of(archive["index.csv"])}
    cited = {row["Event"]: row["Document number"] for row in rows_of(archive["chronology.csv"])}
    assert set(cited.values()) <= {*place, "journal"}
    assert cited["Replied to M-2: Coming"] == "M-2"
    assert "Briefed the mayor" in words(archive[place[cited["Briefed the mayor"]]])
    assert "Replied to M-2: Coming M-2" in words(archive["chronology.pdf"])


def test_every_file_has_a_checksum_and_a_harmless_name(archive):
    sums = dict(line.split("  ")[::-1] for line in archive["SHA256SUMS"].decode().splitlines())
    files = {name: data for name, data in archive.items() if name != "SHA256SUMS"}
    assert sums == {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    assert all(re.fullmatch(r"([\w-]+/)*[\w-]+\.\w+", name, re.ASCII) for name in files)


def test_the_journal_can_be_verified_without_the_bot(archive):
    keys, previous = ("number", "at", "recorded_at", "person_id", "by", "position", "item"), ""
    for entry in map(json.loads, archive["journal.jsonl"].splitlines()):
        facts = [previous, *(entry[key] for key in keys), entry["text"]]
        previous = hashlib.sha256(json.dumps(facts).encode()).hexdigest()
        assert entry["hash"] == previous
    assert f"{entry['number']}-{previous[:20]}" in archive["README.txt"].decode()


def test_it_names_what_is_missing(archive):
    missing = archive["MISSING.txt"].decode()
    for gap in (
        "M-3 “Weather?” has no reply",
        "T-1 “Check the pump” has no result",
        "R-1 “Smoke” has no task",
        "M-2 was answered, but nobody has filed it",
        "lee worked but never signed in",
        "omar did not sign out",
        "李明 gave no agency",
    ):
        assert gap in missing
    assert not re.search("M-1|M-4|broken|still open", missing)


def test_it_names_an_altered_journal(flood):
    with flood.database.connection() as connection:
        connection.execute(tables.journal.update().filter_by(number=2).values(text="Forged"))
    assert "The journal is broken: entry 2" in unpacked(flood)["MISSING.txt"].decode()


def test_a_long_log_is_cut_into_parts_that_lose_nothing(flood, monkeypatch):
    monkeypatch.setattr(contents, "MOST_ROWS", 4)
    for n in range(10):
        flood.do(f"pat #planning /214 Call {n}.")
    archive = unpacked(flood)
    parts = [words(archive[name]) for name in sorted(archive) if name.startswith("214/people/pat")]
    assert len(parts) == 3
    assert re.findall(r"Call (\d)\.", " ".join(parts)) == list("0123456789")
