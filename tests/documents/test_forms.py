"""What each form says, read back out of its PDF."""

import re

import pytest

from bot.documents.binder import CannotExport
from bot.documents.paper import Paper
from bot.documents.pdf import typeset
from tests.documents.reading import between, exported, pages, printed, words


def test_a_213_has_the_message_and_its_reply_in_their_blocks(flood):
    flood.until("06:10")
    flood.do("omar #operations /213 logistics Need 20 cots | For the gym. priority:2")
    flood.until("06:20")
    flood.do("lee #logistics/M-1 !reply They arrive at 0900")
    form = printed(flood, "213 m1")
    assert between(form, "1. Incident Name (Optional):", "2.") == "Mill Creek"
    assert between(form, "2. To (Name and Position):", "3.") == "Logistics"
    assert between(form, "3. From (Name and Position):", "4.") == "omar, Operations Section Chief"
    assert "4. Subject: Need 20 cots 5. Date: 2027-04-12 6. Time: 0610" in form
    assert between(form, "7. Message:", "8.") == "For the gym."
    assert between(form, "9. Reply:", "10.") == "They arrive at 0900"
    assert between(form, "10. Replied by:", "Status:") == (
        "Name: lee Position/Title: Logistics Section Chief Signature: Date/Time: 2027-04-12 0620"
    )


def test_only_a_review_that_somebody_passed_is_an_approval(flood):
    flood.do("pat #planning /ics role msgl @meg")
    flood.do("omar #operations /213 logistics Cots")
    flood.do("omar #operations /213 logistics Fuel")
    flood.do("omar #operations /213 note M-2 Passed M-2 to Logistics")
    flood.until("06:05")
    flood.do("meg #planning /213 pass M-1")
    flood.do("pat #planning /ics role msgl none")
    passed, waived = (between(printed(flood, f"213 {n}"), "Approved by:", "9. Reply") for n in "12")
    assert passed == (
        "Name: meg Position/Title: Message Unit Leader Signature: Date/Time: 2027-04-12 0605"
    )
    assert waived == "Name: Position/Title: Signature: Date/Time:"


def test_a_213_keeps_what_it_said_and_where_it_went_before_it_was_changed(flood):
    flood.do('omar #operations /213 logistics Fuel | 10 gallons from:"County EOC"')
    flood.do("lee #logistics /213 forward M-1 finance")
    flood.do("omar #operations /213 cancel M-1 Found some")
    form = printed(flood, "213 M-1")
    assert "Position): Finance 3." in form
    assert "County EOC (entered by omar, Operations Section Chief)" in form
    assert "Status: Cancelled" in form
    assert "for County EOC to Logistics: Fuel | 10 gallons" in form
    assert "Cancelled M-1: Found some" in form


def test_every_reply_is_printed_with_who_gave_it(flood):
    flood.do("omar #operations /213 logistics Cots")
    flood.do("lee #logistics /213 reply M-1 Asking the depot")
    flood.until("06:30")
    flood.do("lee #logistics /213 reply M-1 Ten today from:Depot")
    assert between(printed(flood, "213 M-1"), "9. Reply:", "10. Replied") == (
        "2027-04-12 0600, lee, Logistics Section Chief: Asking the depot "
        "2027-04-12 0630, Depot: Ten today"
    )


def test_the_211_has_a_line_for_each_shift_with_its_hours(flood):
    flood.do('pat #planning /checkin name:"José Núñez" agency:"Red Cross" skills:emt')
    flood.until("16:15")
    flood.do('pat #planning /checkout name:"José Núñez"')
    flood.until("19:00")
    flood.do('pat #planning /checkin name:"José Núñez"')
    whole, night = printed(flood, "211"), printed(flood, "211", period="now")
    assert "José Núñez 2027-04-12 0600 1 Red Cross emt 2027-04-12 1615, 10.25 h" in whole
    assert (whole.count("José Núñez"), night.count("José Núñez")) == (2, 1)
    assert "José Núñez 2027-04-12 1900" in night


@pytest.fixture
def two_shifts(flood):
    flood.do("pat #planning /214 Briefed the mayor")
    flood.until("18:30")
    flood.do("pat #planning /214 Handed over")
    flood.do("dana #command /ics role psc @nia")
    flood.do("nia #planning /214 Read the plan")
    return flood


def test_a_person_has_a_214_for_each_operational_period(two_shifts):
    day, night = pages(exported(two_shifts, "214 pat"))
    assert "Time From: 0600" in day and "2027-04-12 0600 Briefed the mayor" in day
    assert "Time From: 1800" in night and "2027-04-12 1830 Handed over" in night
    assert "Handed over" not in day and "Read the plan" not in night
    assert pages(exported(two_shifts, "214 PAT", period="2027-04-12T12:00")) == [day]


def test_a_position_has_one_214_across_its_holders(two_shifts):
    log = printed(two_shifts, "214 plans chief", period="now")
    assert "3. Name: pat, nia 4. ICS Position: Planning Section Chief" in log
    assert "(pat) Handed over" in log and "(nia) Read the plan" in log


def test_the_214_of_nobody_in_particular_is_everybodys(two_shifts):
    names = [between(page, "3. Name:", "4.") for page in pages(exported(two_shifts, "214"))]
    assert names == ["dana", "dana", "pat", "pat", "nia"]


def test_someone_without_chat_has_a_214_of_their_hours(flood):
    flood.do("pat #planning /checkin name:Maria")
    flood.until("09:00")
    flood.do("pat #planning /checkout name:Maria")
    assert "0600 Signed in 2027-04-12 0900 Signed out" in printed(flood, "214 maria")


def test_the_230_has_each_sitting_of_a_series_in_its_period(flood):
    flood.do(
        'pat #planning /230 add 1400 Tactics | Plan the night with:osc at:"Room 2" repeat:daily'
    )
    flood.do("pat #planning /230 add 1500 Called off")
    flood.do("pat #planning /230 cancel MTG-2")
    flood.until("2027-04-14T07:00")
    sheets = pages(exported(flood, "230"))
    assert [between(each, "Location", " Tactics") for each in sheets] == [
        f"2027-04-{day} 1400" for day in (12, 13, 14)
    ]
    assert "Tactics (MTG-1) Plan the night Operations Section Chief Room 2" in sheets[0]
    assert "Called off" not in sheets[0]


def test_the_230_lists_no_repeats_from_while_the_bot_was_off(flood):
    flood.do("pat #planning /230 add 1400 Tactics repeat:daily")
    flood.down_until("2027-07-01T07:00")
    dates = [between(each, "Location", " 1400") for each in pages(exported(flood, "230"))]
    assert dates == ["2027-04-12", "2027-07-01"]


def test_the_233_has_what_is_open_with_the_overdue_first(field):
    field.do("omar #operations /213 logistics Cots")
    field.do("omar #operations /213 planning Weather?")
    field.do("pat #planning /213 reply M-2 Rain")
    field.do("rita #operations /task Check the pump team:Alpha due:0630")
    field.until("06:45")
    tracker = printed(field, "233")
    assert "T-1 Check the pump Team Alpha 2027-04-12 0600 OVERDUE, assigned" in tracker
    assert tracker.index("T-1") < tracker.index("M-1 Cots Logistics (lee)")
    assert "M-2" not in tracker
    assert "M-2 Weather? Planning X" in printed(field, "233 all")


def test_the_203_and_207_name_holders_deputies_and_unusual_positions(field):
    field.do("dana #command /ics role ic @jo as:deputy")
    field.do("dana #command /ics role osc @ona as:joint")
    field.do("pat #planning /ics role msgl @meg")
    listed, chart = printed(field, "203"), printed(field, "207")
    assert "Incident Commander dana Deputy jo" in listed
    assert "Team Alpha amir (leader), ali" in listed
    assert "Incident Commander dana Deputy: jo" in chart
    for form in (listed, chart):
        assert "Operations Section Chief omar, ona" in form
        assert "Message Unit Leader meg" in form


def test_a_task_is_on_its_form_on_the_tracking_sheet_and_on_its_report(field):
    field.do("pat #planning /report Car in the water at:Elm")
    field.do("omar #operations /task Check the car priority:1 report:R-1 team:Alpha")
    field.until("06:20")
    field.do("amir #operations /task done T-1 It is empty")
    form = printed(field, "taf T-1")
    assert between(form, "Incident Report:", "9. Task") == (
        "R-1, 2027-04-12 0600, from pat, Elm Car in the water"
    )
    assert "X 1: stop other work" in form and "X 2:" not in form
    assert "13. Finished: 2027-04-12 0620 14. Recon Notes and Result: Done: It is empty" in form
    assert "T-1 2027-04-12 0600 1 R-1 Check the car Team Alpha" in printed(field, "tracking")
    assert "T-1" in between(printed(field, "report R-1"), "Why Closed:", "Status")


def test_the_summary_says_where_the_incident_stands(field):
    field.do("omar #operations /213 logistics Cots due:0630")
    field.do("rita #operations /task Survey team:Alpha")
    field.do("rita #operations /task Pump team:Bravo")
    field.do("bea #operations /task done T-2 Dry")
    field.do("omar #operations /checkin agency:Fire")
    field.do("pat #planning /230 add 1400 Tactics")
    field.until("07:30")
    summary = printed(field, "summary")
    assert "M-1 Cots" in between(summary, "3. Overdue (1):", "4. Other")
    assert "T-1 Survey Team Alpha" in between(summary, "Reports and Tasks", "6. Completed")
    assert "T-2 Pump Dry" in between(summary, "6. Completed", "7. On Duty")
    assert "omar Fire" in between(summary, "7. On Duty", "8. Missed")
    assert "Team Alpha 2027-04-12 0700" in between(summary, "8. Missed", "9. Empty")
    assert "Safety Officer" in between(summary, "9. Empty", "10. Next")
    assert "2027-04-12 1400 Tactics" in summary


def test_a_closed_incidents_form_is_the_same_file_whenever_it_is_printed(flood):
    flood.do("omar #operations /213 logistics Cots")
    flood.do("dana #command /ics close confirm")
    first = exported(flood, "233")
    flood.until("2028-01-01T00:00")
    assert exported(flood, "233") == first


@pytest.mark.parametrize(
    ("asked", "period", "cause"),
    [
        ("213", None, "Say which message, such as M-1"),
        ("213 M-9", None, "Mill Creek has no M-9. The newest is M-1"),
        ("213 T-1", None, "“T-1” is not the id of a message"),
        ("taf 1", None, "It has no task"),
        ("214 omer", None, "Try omar"),
        ("214 fsc", None, "Nothing is logged for fsc"),
        ("233 M-1", None, "takes “all”"),
        ("211", "2027-04-12", "not a date and time, such as 2027-04-12T06:00"),
        ("211", "2027-04-01T06:00", "not opened until 2027-04-12 0600"),
        ("230", "9000-01-01T06:00", "no more than a year"),
        ("sumary", None, "Try summary"),
        ("299", None, "There are: .*207, .*211, 213 M-1"),
    ],
)
def test_what_cannot_be_printed_is_refused_with_the_cause(flood, asked, period, cause):
    flood.do("omar #operations /213 logistics Cots")
    with pytest.raises(CannotExport, match=cause):
        exported(flood, asked, period=period)


def test_the_209_has_all_its_blocks_and_fills_those_that_the_record_knows(flood):
    flood.do("dana #command /ics role ic @jo as:joint")
    flood.do("omar #operations /checkin agency:Fire")
    flood.do("lee #logistics /ics resource add Truck kind:vehicle qty:2")
    flood.do("omar #operations /ics emergency Ali has fallen")
    form = printed(flood, "209")
    assert [int(x) for x in re.findall(r"\b(\d\d?)\. [A-Z]", form)] == list(range(1, 54))
    assert between(form, "Management Organization:", "6. ") == "Unified Command"
    assert "Ali has fallen" in between(form, "33. Life", "34. Life")
    assert between(form, "52. Total Resources:", "53. ") == "vehicle 2 1"


def test_a_209_that_was_frozen_in_a_plan_before_it_had_every_block_still_prints():
    frozen = {"version": "Update", "public": "Dead: 0", "commitment": [["Fire", "crew 1", "4"]]}
    form = words(typeset("209", [frozen], Paper.LETTER, None))
    assert "Dead: 0" in form and "Fire crew 1 4" in form


def test_any_items_id_is_enough_to_ask_for_its_own_form(flood):
    flood.do("omar #operations /ics order 2 pumps")
    flood.do("omar #operations /ics form RR-1")
    assert "ICS 213RR" in words(flood.posts("file")[0].file.data)
