"""The clue log and the radio log."""

import pytest

from bot.chat.events import File


@pytest.fixture
def out(search):
    return search.prepare(
        "rita #operations /task Sweep the ridge type:sweep team:Alpha",
        'rita #operations /task comms T-1 call:"Ground 1"',
    )


def test_a_clue_is_numbered_placed_and_told_to_operations_and_planning(out):
    out.until("06:30")
    typed = "amir #operations /ics clue Blue hat at:38.579, -78.3795 by the creek time:0620"
    assert "17S QC 2827" in out.do(typed, attachments=(File("hat.jpg", b"photo"),))
    assert sorted(each.mentions.pop() for each in out.posts("clue")) == ["omar", "pat"]
    clue = out.item("C-1")
    assert (clue["text"], clue["task"], clue["from"]) == (
        "Blue hat by the creek",
        "T-1",
        "Team Alpha",
    )
    assert (clue["at"][11:16], clue["point"]) == ("06:20", {"lat": 38.579, "lon": -78.3795})
    assert "hat.jpg" in out.do("pat #planning /ics show C-1")


@pytest.mark.parametrize(("typed", "wind"), [("nw", "NW"), ("South-West", "SW"), ("250", "250°")])
def test_a_dog_alert_has_its_wind(out, typed, wind):
    out.do(f'rita #operations /ics clue Strong alert wind:{typed} from:"ground 1"')
    assert [out.item("C-1")[key] for key in ("kind", "wind", "task")] == ["alert", wind, "T-1"]


def test_a_clue_is_kept_though_its_coordinates_are_wrong_and_can_be_corrected(out):
    assert "kept as a name" in out.do("amir #operations /ics clue Hat at:98.5,-78.3")
    assert out.item("C-1")["point"] is None
    out.do("amir #operations /ics clue edit C-1 at:38.5,-78.3")
    assert out.item("C-1")["point"] == {"lat": 38.5, "lon": -78.3}


def test_a_clue_without_follow_up_is_chased(out):
    for words in ("Hat", "Glove", "Print"):
        out.do(f"amir #operations /ics clue {words} at:Spring")
    out.refused("amir #operations /ics clue followup C-1 Never mind")
    out.do("pat #planning/C-1 !followup Not his")
    out.do("rita #operations /task Track it clue:C-3")
    out.do("omar #operations/C-2 !note Looking into it")
    out.until("06:31")
    assert [(x.items, x.mentions) for x in out.posts("nudge")] == [(("C-2",), {"omar"})]
    assert [(x.items, x.mentions) for x in out.posts("overdue")] == [(("C-2",), {"pat"})]
    assert (out.item("C-3")["follow_up"], out.item("T-2")["form"]["place"]) == (
        "Task T-2",
        "Spring",
    )


@pytest.mark.parametrize("station", ["alpha", "Team Alpha", "Ground 1", "amir"])
def test_traffic_from_a_team_is_its_check_in(out, station):
    out.until("06:50")
    out.do(f"lee #logistics /ics radio {station} Base At the saddle")
    out.until("07:51")
    assert [clock for clock, _ in out.alerts("checkin-due")] == ["07:50"]
    (entry,) = out.record()["radio"]
    assert (entry["from"], entry["to"], entry["text"]) == (station, "Base", "At the saddle")


def test_traffic_to_a_team_or_from_a_stranger_is_not(out):
    out.until("06:50")
    out.do("lee #logistics /ics radio Base Alpha Do you read?")
    assert "no check-in for Alpha" in out.do("lee #logistics /ics radio Alpah Base Fine")
    out.until("07:01")
    assert [clock for clock, _ in out.alerts("checkin-due")] == ["07:00"]


def test_traffic_that_is_logged_late_counts_from_when_it_was_heard(out):
    out.until("06:50")
    assert "due 0730" in out.do("lee #logistics /ics radio Alpha Base Fine time:0630")
    assert "check-in" not in out.do("lee #logistics /ics radio Alpha Base Starting time:0605")
    out.do("lee #logistics /ics radio correct 2 That was Bravo")
    assert "Starting [Struck: That was Bravo]" in out.do("lee #logistics /ics radio list")
