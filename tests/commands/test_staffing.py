"""Job action sheets, the parts of Operations, handover, and what signing out leaves."""

import pytest

from tests.examples import examples_of

EXAMPLES_OF = ("checklist", "org", "handover")


@pytest.fixture
def divided(field):
    """sam supervises Division A, which has Team Alpha, under nia's North Branch."""
    return field.prepare(
        "omar #operations /ics org add branch North supervisor:@nia",
        "omar #operations /ics org add division A under:north-branch teams:Alpha supervisor:@sam",
    )


@examples_of(*EXAMPLES_OF)
def test_example(divided, example):
    divided.prepare("lee #logistics /ics handover lsc @dana")
    divided.do(f"dana #lobby /{example}")


def test_whoever_takes_a_position_is_sent_its_sheet_once(flood):
    flood.do("pat #planning /ics role sitl @kim")
    (sheet,) = flood.posts("job-sheet")
    assert sheet.to == "@kim" and "Reports to: Planning Section Chief (pat)" in sheet.text
    assert "state of the incident" in sheet.text and "/ics sitrep" in sheet.text
    assert [x for x in sheet.text.split("\n") if " " not in x] == [
        "Immediate",
        "Intermediate",
        "Extended",
    ]
    flood.do("pat #planning /ics role sitl none")
    flood.do("pat #planning /ics role sitl @kim")
    assert len(flood.posts("job-sheet")) == 1


def test_ticks_are_the_holders_own_and_only_those_above_see_them(flood):
    assert "Next: ☐ 3." in flood.do("rita #operations /ics checklist done 1, 2 4")
    flood.do("rita #operations /ics checklist undo 4")
    assert flood.do("omar #operations /ics checklist recon").count("☑") == 2
    assert "Recon, rita: 2 of 7 done" in flood.do("omar #operations /ics checklist")
    assert "☑" not in flood.do("lee #logistics /ics checklist recon")
    flood.refused("omar #operations /ics checklist done 1 position:recon")
    flood.refused("stranger #operations /ics checklist done 1")
    assert "the list has 7" in flood.refused("rita #operations /ics checklist done 2 8")


def test_a_divisions_supervisor_takes_its_teams_alerts_and_gives_it_tasks(divided):
    divided.do("rita #operations /task North")
    divided.do("rita #operations /task South team:Bravo")
    divided.refused("sam #operations /task assign T-1 Bravo")
    divided.do("sam #operations /task assign T-1 Alpha")
    divided.do("bea #operations /checkin team:Bravo every:50m")
    divided.until("07:15")
    assert divided.alerts("missed-checkin") == [("07:00", {"rita"}), ("07:10", {"sam"})]
    divided.do("amir #operations /task done T-1 Clear")
    assert "sam" in divided.posts("result", to="#operations")[0].mentions


def test_a_division_is_a_desk_like_any_other_and_falls_to_its_branch(divided):
    divided.do("sam #operations /checkout")
    assert "Division A Supervisor (nia)" in divided.do("pat #planning /213 division a Road report")
    assert "M-1" in divided.refused("omar #operations /ics org remove div-a")
    divided.do("nia #operations /213 reply M-1 Open")
    divided.do("omar #operations /ics org remove div-a")
    assert "Recon · rita · Team Alpha, Team Bravo" in divided.do("omar #operations /ics org")
    assert "Road report" in divided.do("pat #planning /ics show M-1")


@pytest.mark.parametrize(
    "line",
    [
        "rita #operations /ics org add group Medical",
        "omar #operations /ics org add division Division A",
        "omar #operations /ics org add group Medical under:div-a",
        "omar #operations /ics org add group Medical teams:Nobody",
        "omar #operations /ics org team Alpha psc",
    ],
)
def test_a_split_that_makes_no_sense_is_refused(divided, line):
    divided.refused(line)


def test_the_chart_warns_of_more_than_seven_and_a_split_mends_it(field):
    field.prepare(*(f"rita #operations /team add T{n}" for n in range(5)))
    assert "supervises" not in field.do("dana #command /ics org")
    field.do("rita #operations /team add Eighth")
    assert "rita supervises 8" in field.do("dana #command /ics org")
    field.do("omar #operations /ics org add division A teams:T1,T2 supervisor:@sam")
    assert "supervises" not in field.do("dana #command /ics org")


def test_filling_an_eighth_desk_under_one_person_warns_at_once(flood):
    desks = ("pio", "sofr", "lofr", "fsc", "time")
    assert not any("⚠️" in flood.do(f"dana #command /ics role {x} @{x}1") for x in desks)
    assert "dana supervises 8" in flood.do("dana #command /ics role family @fay")


def test_a_handover_briefs_the_relief_and_moves_nothing_until_it_is_accepted(flood):
    flood.do("omar #operations /213 logistics Need cots due:0900")
    flood.do("omar #operations /213 supply Need fuel")
    flood.do("omar #operations /213 planning Weather?")
    flood.do("pat #planning /230 add 1000 Tactics with:lsc")
    flood.do("lee #logistics /214 Called the depot")
    flood.do("lee #logistics /ics handover lsc @lou The depot shuts at five")
    (briefing,) = flood.posts("handover", to="@lou")
    for words in ("shuts at five", "due 0900", "Need fuel", "Tactics", "Called the depot"):
        assert words in briefing.text
    assert "Weather" not in briefing.text
    assert "(lee)" in flood.do("omar #operations /213 logistics More")
    flood.refused("pat #planning /ics handover accept HO-1")
    flood.refused("pat #planning /ics handover accept")
    flood.do("lou dm /ics handover accept")
    assert flood.posts("role")[-1].mentions == {"lee"}
    assert "(lou)" in flood.do("omar #operations /213 logistics Yet another thing")
    flood.until("06:40")
    assert not flood.posts("overdue")


def test_a_handover_left_unaccepted_is_flagged(flood):
    flood.refused("rita #operations /ics handover lsc @lou")
    flood.do("lee #logistics /ics handover lsc @lou")
    flood.until("06:20")
    assert flood.alerts("nudge") == [("06:10", {"lou"})]
    assert flood.alerts("overdue") == [("06:15", {"pat", "lee"})]


def test_an_offer_lapses_when_the_position_changes_hands_another_way(flood):
    flood.do("lee #logistics /ics handover lsc @lou")
    flood.do("dana #command /ics role lsc @max")
    assert "changed hands" in flood.refused("lou #logistics !accept HO-1")


def test_command_is_handed_over_and_a_joint_holder_hands_over_only_their_share(flood):
    flood.do("dana #command /ics role ic @jo as:joint")
    flood.do("dana #command /ics handover ic @ian")
    flood.do("ian #command/HO-1 !accept")
    flood.do("dana #command /ics show HO-1")
    held = [x["name"] for x in flood.record()["positions"] if x["position"] == "ic"]
    assert held == ["jo", "ian"]


def test_signing_out_says_what_is_left_and_tells_who_now_has_it(field):
    field.do("omar #operations /213 logistics Need cots")
    answer = field.do("lee #logistics /checkout")
    assert "now go to dana" in answer and "M-1" in answer
    assert field.alerts("inherited", item="M-1") == [("06:00", {"dana"})]
    field.do("rita #operations /task Survey team:Alpha")
    assert "It is with ali" in field.do("amir #operations /checkout")
    assert "falls to rita" in field.do("ali #operations /checkout")
    assert field.alerts("inherited", item="T-1") == [("06:00", {"rita"})]


def test_a_chiefs_briefing_has_the_work_of_those_below_and_any_stop(divided):
    divided.do("sam #operations /task Survey team:Alpha")
    divided.do("dana #command /ics safety stop Wind team:Bravo")
    divided.do("omar #operations /ics handover osc @olga")
    divided.do("lee #logistics /ics handover lsc @lou")
    assert divided.posts("handover", to="@olga")[0].items == ("HO-1", "SW-1", "T-1")
    assert divided.posts("handover", to="@lou")[0].items == ("HO-2", "SW-1")


def test_what_waits_for_a_person_follows_them_when_two_records_become_one(flood):
    flood.do("lee #logistics /ics resource add Radio")
    flood.do("lee #logistics /ics resource status Radio assigned to:@lou2")
    flood.do("lee #logistics /ics handover lsc @lou2")
    flood.do("lou #logistics /checkin")
    with flood.database.transaction() as store:
        file = store.file(store.incidents()[0])
        people = {person.name: person for person in file.people()}
        file.merge(people["lou2"], into=people["lou"])
    flood.do("lou #logistics /ics handover accept")
    assert flood.record()["resources"][0]["assigned_to"] == "lou"
