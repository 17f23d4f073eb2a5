"""Emergencies, stopping work, hazards, press releases, the situation report and closing."""

import pytest

from tests.documents.reading import words
from tests.examples import examples_of

EXAMPLES_OF = ("emergency", "safety", "hazard", "release", "sitrep", "201")


@pytest.fixture
def staffed(field):
    """With Safety (sal), Medical (mo) and Information (pia). Alpha has T-1, and T-2 is queued."""
    return field.prepare(
        *(f"dana #command /ics role {x}" for x in ("sofr @sal", "medl @mo", "pio @pia")),
        "mo #logistics /ics iap part 206 Hospital: Mercy | Call base on Tac 1",
        "rita #operations /task Survey team:Alpha",
        "rita #operations /task Check the pump",
    )


@examples_of(*EXAMPLES_OF)
def test_example(staffed, example):
    staffed.prepare(
        "amir #operations /ics emergency Hurt",
        "sal #command /ics safety stop Wind",
        "sal #command /ics hazard Deep water",
        "pia #command /ics release All is well",
    )
    staffed.do(f"dana #lobby /{example}")


def test_an_emergency_reaches_four_desks_with_the_medical_plan_and_repeats_until_heard(staffed):
    four = {"dana", "sal", "omar", "mo"}
    assert "Hospital: Mercy" in staffed.do("amir #operations /ics emergency Ali has fallen at:Oak")
    assert "Hospital: Mercy" in staffed.posts("emergency")[0].text
    staffed.until("06:05")
    for person in ("amir", "rita", "pat", "pia"):
        staffed.refused(f"{person} #command/EM-1 !ack")
    staffed.do("mo #command /ics emergency ack On my way")
    staffed.until("06:30")
    assert staffed.alerts("emergency") == [("06:00", four), ("06:02", four), ("06:04", four)]
    assert staffed.posts("emergency-answered", to="#operations")[0].mentions == {"amir"}
    assert "EM-1" in staffed.do("pat #planning /ics status")
    staffed.do("sal #command !close EM-1 Sprained ankle")
    assert "EM-1" not in staffed.do("pat #planning /ics status")


def test_an_emergency_that_is_acknowledged_still_owes_its_outcome(staffed):
    staffed.do("rita #operations /task done T-1 Nothing")
    staffed.do("amir #operations /ics emergency Ali has fallen")
    staffed.do("mo #command !ack EM-1")
    assert "!close EM-1" in staffed.do("sal #command /ics mine")
    staffed.until("10:01")
    assert staffed.alerts("nudge") == [("09:50", {"sal"})]
    assert staffed.alerts("overdue") == [("10:00", {"pat"})]


@pytest.mark.parametrize(
    "said", ["", "back injury", "close to the river, man down", "not breathing", "call 911"]
)
def test_no_wording_makes_an_emergency_call_fail(flood, said):
    flood.do(f"amir #operations /ics emergency {said}")
    assert flood.alerts("emergency") == [("06:00", {"dana", "omar", "lee"})]


def test_an_emergency_goes_ahead_of_priority_1s_that_are_waiting(flood):
    for line in (
        "lee #logistics /213 ops Flood priority:1",
        "amir #operations /ics emergency Hurt",
    ):
        flood.run(flood.engine.receive(flood.run(flood.chat.event(*line.split(" ", 2)))))
    flood.run(flood.engine.settle())
    assert flood.heard[0].event == "emergency"


def test_every_team_is_told_to_stop_and_one_that_does_not_answer_is_flagged(staffed):
    staffed.do("rita #operations /team add Charlie")
    staffed.refused("omar #operations /ics safety stop Lightning")
    assert "by radio: Team Charlie" in staffed.do("sal #command /ics safety stop Lightning")
    told = staffed.posts("stop-work", to="#operations")[0].mentions
    assert told == {"amir", "ali", "bea", "rita", "omar", "dana"}
    staffed.do("ali #operations/SW-1 !ack")
    assert "from:Charlie" in staffed.refused("rita #operations !ack SW-1")
    staffed.do("rita #operations !ack SW-1 from:Charlie")
    staffed.until("06:06")
    (flag,) = staffed.posts("overdue")
    assert (
        flag.mentions == {"sal", "omar", "pat"}
        and "Bravo" in flag.text
        and "Alpha" not in flag.text
    )
    staffed.do("bea #operations /ics safety ack")
    assert staffed.alerts("stopped") == [("06:06", {"sal"})]


def test_no_task_is_given_in_any_way_until_work_resumes(staffed):
    staffed.do("rita #operations /task Rescue priority:1 team:Alpha")
    staffed.do("sal #command /ics safety stop Lightning")
    staffed.do("rita #operations /team add Late")
    for line in (
        "assign T-2 Bravo",
        "next Bravo",
        "More work team:Late",
        "Now priority:1 team:Bravo",
    ):
        assert "stopped for safety" in staffed.refused(f"rita #operations /task {line}")
    staffed.do("amir #operations /task done T-3 Safe")
    assert staffed.item("T-1")["status"] == "held"
    staffed.refused("omar #operations /ics safety resume")
    staffed.do("sal #command /ics safety resume")
    assert staffed.item("T-1")["status"] == "assigned"
    staffed.do("rita #operations /task next Bravo")
    staffed.until("06:30")
    assert not staffed.posts("overdue")


def test_one_teams_stop_leaves_the_others_working_and_outlasts_a_general_one(staffed):
    staffed.do("sal #command /ics safety stop Bad bank team:Alpha")
    assert "bea" not in staffed.posts("stop-work")[0].mentions
    staffed.do("rita #operations /task next Bravo")
    staffed.do("sal #command /ics safety stop Lightning")
    assert "Still in force" in staffed.do("sal #command /ics safety resume")
    staffed.refused("rita #operations /task Rescue priority:1 team:Alpha")
    staffed.do("sal #command /ics safety resume team:Alpha")
    staffed.do("rita #operations /task Rescue priority:1 team:Alpha")


def test_a_team_that_is_out_of_service_or_released_gets_no_task(staffed):
    staffed.do("rita #operations /ics resource status Bravo out Resting")
    assert "out of service" in staffed.refused("rita #operations /task next Bravo")
    staffed.do("rita #operations /ics resource status Bravo available")
    staffed.do("dana #command /ics demob Bravo")
    staffed.do("dana #command /ics demob depart DM-1")
    assert "released" in staffed.refused("rita #operations /task next Bravo")
    staffed.do("rita #operations /ics resource add Team Bravo kind:crew")
    staffed.do("rita #operations /task next Bravo")


def test_anyone_logs_a_hazard_and_only_safety_clears_it(staffed):
    staffed.do("amir #operations /ics hazard Downed line at:Pine")
    assert staffed.alerts("hazard") == [("06:00", {"sal", "omar"})]
    staffed.refused("omar #operations /ics hazard clear 1")
    staffed.do("sal #command /ics hazard fix 1 Keep away")
    assert "Downed line · at Pine · Precaution: Keep away" in staffed.do("bea dm /ics safety")
    staffed.do("sal #command /ics hazard clear 1")
    assert "No hazard" in staffed.do("bea dm /ics safety")


def test_a_press_release_goes_out_only_after_the_ic_approves(staffed):
    staffed.refused("omar #operations /ics release We are winning")
    staffed.do("pia #command /ics release The gym is open")
    for person in ("pia", "pat", "sal", "omar"):
        staffed.refused(f"{person} #command /ics release approve PR-1")
        staffed.refused(f"{person} #command /ics release deny PR-1 No")
    staffed.do("pat #planning /ics board")
    staffed.until("06:31")
    assert staffed.alerts("overdue", item="PR-1") == [("06:30", {"pat"})]
    assert {x.to for x in staffed.heard if "gym is open" in x.text} == {"#command"}
    staffed.do("dana #command/PR-1 !approve")
    assert len(staffed.posts("press-release")) == 5
    assert staffed.posts("press-release", to="#command")[0].mentions == {"pia"}


def test_a_denied_release_cannot_go_out(staffed):
    staffed.do("pia #command /ics release The gym is open")
    staffed.do("dana #command !deny PR-1 Not yet")
    staffed.refused("dana #command !approve PR-1")
    assert staffed.alerts("denied") == [("06:00", {"pia"})] and not staffed.posts("press-release")


def test_the_situation_report_has_the_sections_latest_figures_and_the_record(staffed):
    staffed.do('omar #operations /ics sitrep affected:100 weather:"Heavy rain"')
    assert "was 100, from omar" in staffed.do("lee #logistics /ics sitrep affected:1200 dead:0")
    staffed.do("amir #operations /task done T-1 Three basements")
    staffed.do("omar #operations /ics order 20 cots")
    report = staffed.do("pat #planning /ics sitrep")
    for each in (
        "People affected: 1,200 (lee",
        "Dead: 0",
        "Heavy rain",
        "Three basements",
        "20 cots",
    ):
        assert each in report
    staffed.do("pat #planning /ics sitrep post")
    assert "People affected: 1,200" in words(staffed.posts("file")[0].file.data)


def test_the_201_is_there_from_the_first_minute(empty):
    briefing = empty.open().do("dana #command /ics 201")
    assert "Mill Creek" in briefing and "Incident Commander · dana" in briefing


def test_closing_runs_the_close_out_list_and_posts_the_report(staffed):
    staffed.do("amir #operations /checkin agency:CERT")
    assert "☐ 1. Telephone the emergency operations center" in staffed.do(
        "dana #command /ics close"
    )
    staffed.refused("amir #operations /ics close done 2")
    staffed.do("omar #operations /ics close done 2-5")
    staffed.until("06:30")
    staffed.do("dana #command /ics close confirm The creek is down")
    (left,) = staffed.posts("close-out")
    assert left.mentions == {"omar"} and "(EOC)" in left.text and "Debrief" not in left.text
    report = words(staffed.posts("file", to="#command")[0].file.data)
    for each in ("The creek is down", "CERT 1 0.5", "T-2 Check the pump", "closes Not ticked"):
        assert each in report
