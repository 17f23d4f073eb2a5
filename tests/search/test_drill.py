"""drills/lost-hiker.drill: two shifts, from the first hasty team to the find."""

import json
from pathlib import Path

import pytest

from bot.adapters.local.drill import read_drill
from tests.documents.reading import between, printed
from tests.stage import Stage

DRILL = Path(__file__).parents[2] / "drills/lost-hiker.drill"


@pytest.fixture(scope="module")
def played(tmp_path_factory):
    stage = Stage("2027-10-09T06:00", db=tmp_path_factory.mktemp("drill") / "icsbot.db")
    for step in read_drill(DRILL, stage.zone, None, stage.clock.now()).steps:
        stage.until(f"{step.at.astimezone(stage.zone):%Y-%m-%dT%H:%M}")
        stage.do(f"{step.person} {step.place} {step.typed}", attachments=step.files)
    yield stage
    stage.close()


def test_six_teams_go_out_and_come_back(played):
    record = played.record()
    assert [each["out_since"] for each in record["teams"]] == [None] * 6
    assert [x["id"] for x in record["tasks"] if x["status"] != "done"] == ["T-7"]
    assert {x["status"] for x in record["resources"]} == {"available", "out"}


def test_the_only_alarm_is_the_missed_check_in(played):
    assert played.alerts("missed-checkin") == [("08:50", {"omar"})]
    assert played.posts("overdue") == played.posts("unacknowledged") == []


def test_the_dog_team_waits_for_the_relay(played):
    assert played.item("T-2")["form"]["in_place"][11:16] == "07:45"
    assert ("07:45", {"cam"}) in played.alerts("task-form", item="T-5")


def test_the_second_consensus_is_shifted_by_the_dog(played):
    # The votes average 5, 20, 10, 60 and 5, and a POD of 50% over half of D takes 15 from its 60.
    sectors = played.record()["sectors"]
    assert [x["poa"] for x in sectors] == pytest.approx([n / 85 for n in (5, 20, 10, 45, 5)])
    assert [x["pod"] for x in sectors] == pytest.approx([0.56, 0, 0, 0.25, 0])


def test_no_channel_hears_the_profile_or_the_find(played):
    channels = json.dumps([each.text for each in played.heard if each.to.startswith("#")])
    assert [word for word in ("dementia", "ankle", "38.5838") if word in channels] == []
    first = {each.to: each.clock for each in reversed(played.heard) if "ankle" in each.text}
    assert first == dict.fromkeys(("@fin", "@dana", "@nia"), "19:40") | {
        "@fay": "19:45",
        "@ida": "20:10",
    }


def test_the_paperwork(played):
    form = printed(played, "taf T-4")
    assert form.startswith("TASK ASSIGNMENT FORM")
    assert "dev Leader, medic dot Radio operator Tim Young" in form
    assert between(form, "Call Sign:", "Channel:") == "Ground 4"
    assert between(form, "POD:", "Hazards:").startswith("70% Share Covered: 80% Gaps: Laurel")
    assert "wind from NE Dog alert at the head" in printed(played, "clues")
    night = printed(played, "309", period="2027-10-09T20:00")
    assert "1900 Tower Base 8 We hear a whistle" in night
    assert "Battery died" not in night
    assert "Redeployed Team Foxtrot on T-8" in printed(played, "oplog")
    briefing = printed(played, "subject")
    assert ("Red jacket" in briefing, "insulin" in briefing) == (True, False)
