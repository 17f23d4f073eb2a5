from datetime import timedelta

import pytest

from bot.ics.timing import Timing
from tests.stage import STAFF

BOTH = {"pat", "dana"}


def test_the_ladder_of_an_unanswered_213(flood):
    flood.do("omar #operations /213 logistics Need a generator due:0800")
    flood.until("11:00")

    assert flood.alerts("nudge", to="#logistics") == [("07:50", {"lee"})]
    assert flood.alerts("overdue") == [
        ("08:00", {"pat"}),
        ("08:30", BOTH),
        ("09:30", BOTH),
        ("10:30", BOTH),
    ]
    assert "overdue" not in flood.posts("nudge")[0].text
    assert (
        "M-1 “Need a generator” is 30 minutes overdue: no reply from Logistics (lee)"
        in flood.posts("overdue")[1].text
    )
    assert "OVERDUE" in flood.card("M-1", "#logistics")


def test_all_that_stays_overdue_shares_one_hourly_digest(flood):
    for subject, due in (("Cots", "0800"), ("Fuel", "0810"), ("Rope", "0840")):
        flood.do(f"omar #operations /213 logistics {subject} due:{due}")
    flood.until("09:15")
    flood.heard.clear()

    flood.until("11:00")

    assert [(x.clock, set(x.items), x.mentions) for x in flood.posts("overdue")] == [
        ("09:30", {"M-1", "M-2", "M-3"}, BOTH),
        ("10:30", {"M-1", "M-2", "M-3"}, BOTH),
    ]


def test_a_new_time_starts_the_ladder_again(flood):
    flood.do("omar #operations /213 logistics Cots due:0800")
    flood.until("08:10")
    flood.do("omar #operations/M-1 !due 1200")
    assert "OVERDUE" not in flood.card("M-1", "#logistics")
    flood.until("12:10")
    assert flood.alerts("overdue") == [("08:00", {"pat"}), ("12:00", {"pat"})]


def test_the_flag_goes_to_whoever_has_planning_when_it_is_sent(flood):
    flood.do("omar #operations /213 logistics Cots due:0800")
    flood.do("pat #planning /ics role psc @pia")
    flood.until("08:10")
    flood.do("pia #planning /checkout")
    flood.until("08:30")
    assert flood.alerts("overdue") == [("08:00", {"pia"}), ("08:30", {"dana"})]


def test_a_task_past_its_time(field):
    field.do("rita #operations /task Check the pump due:0640 team:Alpha")
    field.until("07:10")
    assert field.alerts("nudge") == [("06:30", {"amir", "ali"})]
    assert field.alerts("overdue") == [("06:40", {"pat"}), ("07:10", BOTH)]
    assert "Team Alpha" in field.posts("overdue")[0].text


def test_a_report_that_operations_leaves(flood):
    flood.do("zed #lobby /report Smoke on Oak Street at:Library")
    flood.until("06:45")
    assert flood.alerts("report") == [("06:00", {"omar"})]
    assert flood.alerts("nudge") == [("06:10", {"omar"})]
    assert flood.alerts("overdue") == [("06:15", {"pat"}), ("06:45", BOTH)]


@pytest.mark.parametrize("action", ["/task Look at it report:R-1", "/report close R-1 A barbecue"])
def test_a_report_that_is_dealt_with(flood, action):
    flood.do("zed #lobby /report Smoke on Oak Street")
    flood.refused("lee #logistics /report close R-1 Not mine")
    flood.do(f"omar #operations {action}")
    flood.until("08:00")
    assert flood.posts("overdue") == []
    assert flood.card("R-1", "#operations").startswith("🔵")


def test_a_priority_1_without_a_team_flags_operations_and_command_from_the_first(field):
    field.do("zed #lobby /task Car in the water priority:1")
    field.until("06:15")
    field.do("rita #operations /task assign T-1 Alpha")
    field.do("amir #operations/T-1 !ack")
    field.until("07:00")
    assert field.alerts("overdue") == [("06:10", {"pat", "omar", "dana"})]


@pytest.mark.parametrize(
    ("typed", "supervisor"),
    [
        ("logistics", "dana"),
        ("logistics reply:no", "dana"),
        ("recon", "omar"),
        ("spul", "dana"),
        ("ic", "dana"),
    ],
)
def test_an_unacknowledged_priority_1_goes_to_the_supervisor_of_whoever_has_it(
    flood, typed, supervisor
):
    flood.do(f"zed #lobby /213 {typed} Levee failing priority:1")
    flood.until("06:14")
    assert flood.alerts("unacknowledged") == [("06:05", {supervisor})]


@pytest.mark.parametrize("response", ["!ack", "!reply On it"])
def test_an_acknowledgement_or_answer_satisfies_a_priority_1(flood, response):
    flood.do("omar #operations /213 logistics Levee failing priority:1 reply:no")
    flood.do(f"lee #logistics/M-1 {response}")
    flood.until("07:00")
    assert flood.posts("unacknowledged") == []


def test_the_sender_cannot_silence_their_own_priority_1(flood):
    flood.do("omar #operations /213 logistics Levee failing priority:1 reply:no")
    assert "Try: !ack from:NAME" in flood.refused("omar #operations/M-1 !ack")
    flood.refused("omar #operations/M-1 !close")
    flood.until("06:05")
    assert len(flood.posts("unacknowledged")) == 1


def test_a_forwarded_priority_1_must_be_acknowledged_again(flood):
    flood.do("omar #operations /213 logistics Levee failing priority:1")
    flood.do("lee #logistics/M-1 !ack")
    flood.until("06:02")
    flood.do("lee #logistics/M-1 !forward recon")
    flood.until("06:10")
    assert flood.alerts("unacknowledged") == [("06:07", {"omar"})]


def test_an_unacknowledged_priority_1_assignment_goes_to_recon(field):
    field.do("omar #operations /task Car in the water priority:1")
    field.until("06:03")
    field.do("omar #operations /task assign T-1 Alpha")
    field.until("06:30")
    assert field.alerts("unacknowledged") == [("06:08", {"rita"})]


def test_the_times_are_settings(new_stage):
    timing = Timing(reply_within_3=timedelta(minutes=30), escalate_after=timedelta(minutes=5))
    stage = new_stage(timing=timing).open(**STAFF)
    stage.do("omar #operations /213 logistics Cots")
    stage.until("06:40")
    assert stage.alerts("overdue") == [("06:30", {"pat"}), ("06:35", BOTH)]


def test_a_paper_report_leaves_time_to_enter_its_task_before_it_is_flagged(flood):
    flood.until("08:00")
    flood.do("pat #planning /report Tree down when:0610")
    flood.do("pat #planning /report Wires down when:0615")
    flood.until("08:02")
    flood.do("omar #operations /task Clear the tree report:R-1 when:0620")
    flood.until("08:30")
    assert [(x.clock, x.items) for x in flood.posts("overdue")] == [("08:05", ("R-2",))]


def test_a_relief_who_is_still_signed_out_is_asked_to_accept(flood):
    flood.do("lou #operations /checkin")
    flood.do("lou #operations /checkout")
    flood.do("lee #logistics /ics handover lsc @lou")
    flood.until("06:12")
    assert [(x.to, x.mentions) for x in flood.posts("nudge")] == [("#logistics", {"lou"})]
    assert "Waiting on you (1)\n• HO-1" in flood.do("lou dm /ics mine")
    assert "HO-1" not in flood.do("omar dm /ics mine")


def test_the_sender_of_a_returned_213_is_nudged_where_they_sent_it(flood):
    flood.do("pat #planning /ics role msgl @kim")
    flood.do("zed #finance /213 logistics Need things due:0700")
    flood.do("kim #planning !return M-1 Which things?")
    flood.until("06:55")
    assert [(x.to, x.thread, x.mentions) for x in flood.posts("nudge")] == [
        ("#finance", "M-1", {"zed"})
    ]
