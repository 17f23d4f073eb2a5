"""Plays drills/river-flood.drill: two days, four shifts and a full staff."""

import zipfile
from contextlib import closing
from io import BytesIO
from pathlib import Path

import pytest

from tests.documents.reading import exported, pages, printed, words
from tests.stage import Stage

DRILL = Path(__file__).parents[1] / "drills/river-flood.drill"


@pytest.fixture(scope="module")
def played(tmp_path_factory):
    database = tmp_path_factory.mktemp("drill") / "icsbot.db"
    with closing(Stage("2027-05-03T06:00", "America/Chicago", db=database)) as stage:
        for line in DRILL.read_text().splitlines():
            if line[:1].isdigit():
                when, typed = line.split(" ", 1)
                stage.until(when)
                stage.do(typed)
        yield stage


def states(stage, key):
    return [each["status"] for each in stage.record()[key]]


def test_only_what_was_late_is_flagged(played):
    flags = [(each.clock, each.items) for each in played.posts("overdue")]
    assert flags == [("15:00", ("RR-2",)), ("16:00", ("IAP-1",)), ("17:55", ("HO-4",))]
    assert not played.posts("missed-checkin")


def test_it_runs_two_cycles_and_ends_with_everything_settled(played):
    assert states(played, "meetings") == ["past"] * 12
    assert states(played, "requests") == ["filled", "filled", "denied"]
    assert states(played, "releases") == ["released"] * 2
    assert states(played, "handovers") == ["accepted"] * 11
    assert [(x["status"], x["version"]) for x in played.record()["plans"]] == [
        ("approved", 1),
        ("approved", 2),
    ]


def test_each_version_of_a_plan_holds_what_was_approved(played):
    sent = [each.file.data for each in played.posts("file", to="#planning")]
    night, day, revised = map(words, sent)
    assert "Get everyone off the east bank" in night and "Get everyone off" not in day
    assert "146.520" in day and "146.580" in revised and "146.520" not in revised
    assert "Hospital: Mercy" in revised and "MISSING" not in night + day
    assert sum("Assignment List (ICS 204)".upper() in page for page in pages(sent[0])) == 2


def test_the_profile_reached_only_command_and_general_staff(played):
    day = {"@dana", "@pat", "@omar", "@lee", "@fay", "@sal", "@pia", "@leo"}
    night = {"@ian", "@pam", "@olga", "@lou"}
    assert {each.to for each in played.heard if "dementia" in each.text} == day | night
    assert not any("dementia" in words(each.file.data) for each in played.posts("file"))


def test_the_end_of_mission_report_adds_up(played):
    report = printed(played, "mission")
    # Cots, pumps, and the truck at 45 an hour from 0621 on Monday to 1700 on Tuesday.
    assert f"Cost: {640 + 1850 + 45 * (34 + 39 / 60):,.2f}" in report
    assert "48 hours in all" in report and "Not ticked" not in report


def test_the_archive_has_every_planning_form_and_each_version(played):
    names = zipfile.ZipFile(BytesIO(exported(played, "archive"))).namelist()
    stems = {Path(each).stem for each in names}
    forms = [
        "201",
        "202",
        "204",
        "205",
        "206",
        "209",
        "210",
        "213rr",
        "215",
        "215a",
        "218",
        "219",
        "221",
        "231",
    ]
    assert {*forms, "mission", "IAP-1-v1", "IAP-2-v1", "IAP-2-v2"} <= stems
