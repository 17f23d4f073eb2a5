"""What was written on paper in the field or at a desk is entered later, with its true time."""

import pytest

from tests.documents.reading import printed


@pytest.fixture
def noon(search):
    search.down_until("12:00")
    return search


def clocks(record, *keys):
    return [record[key][11:16] for key in keys]


def test_a_team_that_came_and_went_on_paper_has_its_times_on_the_form_and_in_the_log(noon):
    noon.do("rita #operations /ics oplog Dogs next")
    noon.do("rita #operations /task Sweep type:sweep when:0700")
    noon.do("rita #operations /task crew T-1 Alpha")
    noon.do("rita #operations /task brief T-1 when:0730")
    noon.do("rita #operations /task inplace T-1 when:0800")
    assert "before Team Alpha went out" in noon.refused("rita dm /team return Alpha when:0715")
    noon.do("rita #operations /team return Alpha when:1130")
    noon.do("rita #operations /task debrief T-1 Nothing when:1140")
    form = noon.item("T-1")["form"]
    times = clocks(form, "briefed", "dispatched", "in_place", "returned", "debriefed")
    assert times == ["07:30", "07:30", "08:00", "11:30", "11:40"]
    rows = noon.do("rita #operations /ics oplog").split("\n")[1:]
    assert [row[2:6] for row in rows] == ["0730", "0800", "1130", "1130", "1200"]


def test_a_task_that_was_held_goes_out_now_though_its_relay_was_in_place_earlier(noon):
    noon.do("rita #operations /task Relay type:relay team:Bravo when:0700")
    noon.do("rita #operations /task Sweep type:sweep team:Alpha when:0700")
    noon.do("rita #operations /task snag T-2 No radio until:T-1")
    noon.do("rita #operations /task inplace T-1 when:0800")
    assert clocks(noon.item("T-2")["form"], "dispatched") == ["12:00"]


@pytest.mark.parametrize("paper", ["/task inplace T-1 when:0610", "/ics clue Hat time:0610"])
def test_relayed_paper_does_not_call_off_the_search_for_a_silent_team(search, paper):
    search.do("rita #operations /task Relay type:relay team:Alpha")
    search.until("07:11")
    search.do(f"rita #operations {paper} from:Alpha")
    assert "Team Alpha missed" in search.do("rita #operations /ics status")


def test_a_paper_213rr_keeps_its_times_and_is_chased_from_now(noon):
    noon.do("omar #operations /ics order 20 cots priority:1 when:0700")
    noon.until("12:05")
    assert not noon.posts("overdue")
    assert "before RR-1" in noon.refused("dana #command !approve RR-1 when:0650")
    noon.do("dana #command !approve RR-1 when:0710")
    noon.do("lee #logistics !place RR-1 eta:1300 when:0720")
    noon.do("lee #logistics !arrive RR-1 when:1100")
    form = printed(noon, "213rr RR-1")
    assert [each for each in ("0700", "0710", "0720") if each not in form] == []
    assert "1100" in printed(noon, "210")


def test_what_is_hired_costs_from_when_it_came_until_it_left(noon):
    noon.do("pat #planning /ics resource add Pump rate:10 when:0700")
    noon.do("dana #command /ics demob Pump when:1030")
    assert "left at 1100" in noon.do("pat #planning !depart DM-1 when:1100")
    assert "Cost to date: 40.00" in noon.do("pat #planning /ics costs")
