import pytest

from tests.stage import STAFF

TACTICS = 'pat #planning /230 add 1400 Tactics with:psc,ops,@kim at:"Room 2"'


def schedule(stage):
    return [each for each in stage.heard if "ICS 230" in each.text and each.kind != "answer"]


def reminders(stage):
    return [each.at.isoformat(timespec="minutes") for each in stage.posts("reminder")]


def test_attendees_are_looked_up_when_the_reminder_is_sent(flood):
    flood.do(TACTICS)
    flood.do("omar #operations /ics role osc @olga")
    flood.until("16:00")
    assert flood.alerts("reminder") == [("13:40", {"pat", "olga", "kim"})]
    assert "starts in 20 minutes, at 1400. Place: Room 2." in flood.posts("reminder")[0].text
    assert flood.posts("missed-meeting") == []


@pytest.mark.parametrize("span", ["1400-1500", "2pm–3pm", "today 14:00-15:00"])
def test_a_time_with_its_end_gives_the_length(flood, span):
    assert "“Tactics” at 1400" in flood.do(f"pat #planning /230 add {span} Tactics")
    assert "clashes" in flood.do("pat #planning /230 add 1450 Budget length:5m")
    assert "clashes" not in flood.do("pat #planning /230 add 1500 Press")
    assert "clashes with MTG-3" in flood.do("pat #planning /230 move MTG-1 1400-1530")


def test_an_end_may_be_after_midnight_but_not_before_the_start(flood):
    flood.do("pat #planning /230 add 2330-0030 Tactics")
    assert "clashes" in flood.do("pat #planning /230 add 0015 Budget")
    assert "Try: /230 add 1400 Press" in flood.refused("pat #planning /230 add 1400-1300 Press")


def test_the_default_is_command_and_general_staff(flood):
    flood.do("dana #command /ics role sofr @sam")
    flood.do("rita #operations /230 add 2pm Briefing remind:1h")
    flood.until("16:00")
    assert flood.alerts("reminder") == [("13:00", {"dana", "sam", "pat", "omar", "lee"})]


@pytest.mark.parametrize(("remind", "expected"), [("off", []), ("0m", ["14:00"])])
def test_no_reminder_or_one_at_the_start(flood, remind, expected):
    flood.do(f"{TACTICS} remind:{remind}")
    flood.until("16:00")
    assert [clock for clock, _ in flood.alerts("reminder")] == expected
    assert flood.posts("missed-meeting") == []


def test_a_meeting_added_inside_the_window_is_announced_at_once_and_once(flood):
    flood.do("pat #planning /230 add +10m Huddle with:osc")
    flood.until("07:00")
    assert flood.alerts("reminder") == [("06:00", {"omar"})]
    assert "10 minutes" in flood.posts("reminder")[0].text


def test_the_schedule_is_one_card_that_stays_current(flood):
    flood.do(TACTICS)
    flood.do("pat #planning /230 add 0900 Objectives repeat:daily")
    flood.until("10:00")
    today = schedule(flood)[-1].text
    flood.until("00:01")

    assert [each.kind for each in schedule(flood)].count("post") == 1
    assert {each.to for each in schedule(flood)} == {"#planning"}
    assert (
        today.index("0900 MTG-2 Objectives · past")
        < today.index("1400 MTG-1")
        < today.index("Tue 13 Apr")
    )
    assert "Mon 12 Apr" not in schedule(flood)[-1].text


def test_a_long_schedule_fits_its_card_and_says_where_the_rest_is(flood):
    for hour in range(7, 23):
        flood.do(f"pat #planning /230 add {hour:02}00 Briefing {hour}")
    assert "… and 4 more: /230" in schedule(flood)[-1].text
    assert "MTG-16" in flood.do("lee #logistics /230")


def test_moving_tells_the_attendees_and_moves_the_reminder(flood):
    flood.do(TACTICS)
    flood.until("13:45")
    flood.refused("lee #logistics /230 move MTG-1 1500")
    flood.do("pat #planning /230 move mtg1 1500")
    flood.until("16:00")
    assert flood.alerts("meeting-moved") == [("13:45", {"omar", "kim"})]
    assert [clock for clock, _ in flood.alerts("reminder")] == ["13:40", "14:40"]


def test_moving_into_the_window_is_one_message(flood):
    flood.do(TACTICS)
    flood.heard.clear()
    flood.do("pat #planning /230 move 1 +5m")
    flood.until("16:00")
    (told,) = [each for each in flood.posts() if each.mentions]
    assert "moved from 1400 to 0605. It starts in 5 minutes" in told.text


def test_cancelling_tells_the_attendees_and_drops_the_reminder(flood):
    flood.do(TACTICS)
    flood.do("dana #command /230 cancel MTG-1")
    flood.until("16:00")
    assert flood.alerts("meeting-cancelled") == [("06:00", {"pat", "omar", "kim"})]
    assert flood.posts("reminder") == []
    assert "MTG-1" not in schedule(flood)[-1].text


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("move MTG-1 1500", ["12T14:40", "13T13:40"]),
        ("move MTG-1 1000", ["12T09:40", "13T13:40"]),
        ("move MTG-1 1500 all:yes", ["12T14:40", "13T14:40"]),
        ("cancel MTG-1", ["13T13:40"]),
        ("cancel MTG-1 all:yes", []),
    ],
)
def test_changing_one_of_a_series_or_all(flood, change, expected):
    flood.do(f"{TACTICS} repeat:daily")
    flood.do(f"pat #planning /230 {change}")
    flood.until("2027-04-13T23:00")
    assert [
        each.at.strftime("%dT%H:%M") for each in flood.posts("reminder") if "moved" not in each.text
    ] == expected


def test_a_meeting_can_repeat_each_operational_period(flood):
    flood.do(f"{TACTICS} repeat:period")
    flood.until("2027-04-13T15:00")
    assert [clock for clock, _ in flood.alerts("reminder")] == ["13:40", "01:40", "13:40"]


def test_clashes_are_pointed_out(flood):
    flood.do(f"{TACTICS} repeat:daily")
    assert "clashes with MTG-1 “Tactics” at 1400, for omar" in flood.do(
        "lee #logistics /230 add 1415 A with:lsc,osc"
    )
    assert "in Room 2" in flood.do('dana #command /230 add "tomorrow 1400" B with:ic at:"room 2"')
    assert "clash" not in flood.do("dana #command /230 add 1400 C with:ic")
    assert "clash" not in flood.do("pat #planning /230 add 1430 D with:psc")


def test_a_reminder_missed_in_an_outage_says_how_long_is_left(flood):
    flood.do(TACTICS)
    flood.until("13:35")
    flood.down_until("13:50")
    flood.until("16:00")
    assert [clock for clock, _ in flood.alerts("reminder")] == ["13:50"]
    assert "in 10 minutes" in flood.posts("reminder")[0].text


@pytest.mark.parametrize(("sitl", "keeper"), [("none", "pat"), ("@sue", "sue")])
def test_a_meeting_that_passed_in_an_outage_is_reported_to_whoever_keeps_the_schedule(
    flood, sitl, keeper
):
    flood.type(f"pat #planning /ics role sitl {sitl}")
    flood.do(TACTICS)
    flood.until("13:35")
    flood.down_until("15:00")
    flood.until("16:00")
    assert flood.posts("reminder") == []
    assert flood.alerts("missed-meeting") == [("15:00", {keeper})]


def test_days_of_a_series_missed_in_an_outage_are_one_notice_and_the_series_goes_on(flood):
    flood.do(f"{TACTICS} repeat:daily")
    flood.down_until("2027-04-15T13:50")
    flood.until("16:00")
    assert len(flood.posts("missed-meeting")) == 1
    assert reminders(flood) == ["2027-04-15T13:50-04:00"]


@pytest.mark.parametrize(
    ("start", "time", "expected"),
    [
        (
            "2026-10-31T00:00",
            "0600",
            ["2026-10-31T05:40-07:00", "2026-11-01T05:40-08:00", "2026-11-02T05:40-08:00"],
        ),
        (
            "2026-10-31T00:00",
            "0130",
            ["2026-10-31T01:10-07:00", "2026-11-01T01:10-07:00", "2026-11-02T01:10-08:00"],
        ),
        (
            "2027-03-13T00:00",
            "0230",
            ["2027-03-13T02:10-08:00", "2027-03-14T03:10-07:00", "2027-03-15T02:10-07:00"],
        ),
        (
            "2027-03-14T00:00",
            "0230",
            ["2027-03-14T03:10-07:00", "2027-03-15T02:10-07:00", "2027-03-16T02:10-07:00"],
        ),
    ],
)
def test_a_daily_meeting_keeps_the_wall_clock_once_a_day_as_clocks_change(
    new_stage, start, time, expected
):
    stage = new_stage(start, "America/Los_Angeles").open(**STAFF)
    stage.do(f"pat #planning /230 add {time} Briefing repeat:daily")
    stage.until(expected[-1][:11] + "23:00")
    assert reminders(stage) == expected
