import os
import time
from collections import Counter
from datetime import timedelta

import pytest

from bot.clerk.registry import TIMER_HANDLERS
from bot.commands.messages import sending
from tests.stage import STAFF


def test_a_timer_that_is_missed_by_seconds_fires_late(flood):
    flood.do("omar #operations /213 logistics Cots due:0800")
    flood.do("pat #planning /230 add 0800 Tactics remind:0m")
    flood.until("07:59:59")
    flood.clock.time += timedelta(seconds=45)
    flood.until("08:10")
    late = flood.posts("overdue") + flood.posts("reminder")
    assert [f"{each.at:%H:%M:%S}" for each in late] == ["08:00:44"] * 2


@pytest.fixture
def host_in_tokyo():
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(os.environ, "TZ", "Asia/Tokyo")
        time.tzset()
        yield
    time.tzset()


def test_a_time_just_after_midnight_is_in_the_incidents_zone(host_in_tokyo, new_stage):
    stage = new_stage("2027-04-12T23:55", "America/Denver").open(**STAFF)
    assert "Reply due Tue 13 Apr 0010" in stage.do("omar #operations /213 logistics Cots due:0010")
    stage.until("00:20")
    assert [each.at.isoformat() for each in stage.posts("overdue")] == ["2027-04-13T00:10:00-06:00"]


def test_numbers_go_on_across_a_restart_and_a_new_period(new_stage, tmp_path):
    first = new_stage(db=tmp_path / "icsbot.db").open(**STAFF)
    first.do("omar #operations /213 logistics Cots")
    first.do("omar #operations /213 cancel M-1 Oops")
    first.do("omar #operations /task Check the pump")
    first.close()

    second = new_stage("2027-04-12T19:00", db=tmp_path / "icsbot.db")

    assert second.do("omar #operations /213 logistics Fuel").startswith("M-2 ")
    assert second.do("omar #operations /task Check the bridge").startswith("T-2 ")


def test_six_hours_down_is_one_digest_for_each_kind_and_person(field):
    for number in range(28):
        field.do(f"omar #operations /213 logistics Item {number} due:+{20 + 12 * number}m")
    field.do("omar #operations /213 logistics Levee priority:1")
    field.do("omar #operations /213 recon Bridge priority:1")
    field.do("rita #operations /task North team:Alpha")
    field.do("rita #operations /task South team:Bravo")
    field.do("kim #logistics /checkin every:1h")
    field.do("pat #planning /230 add 0800 Objectives")
    field.do("pat #planning /230 add 1000 Tactics")
    field.down_until("12:00")
    field.heard.clear()

    field.until("12:01")

    alerts = Counter((each.event, person) for each in field.posts() for person in each.mentions)
    assert set(alerts.values()) == {1}
    (digest,) = field.posts("overdue")
    assert (len(digest.items), digest.mentions) == (30, {"pat", "dana"})
    assert field.posts("missed-checkin")[0].mentions == {"rita", "lee", "dana"}
    assert len(field.posts("missed-meeting")) == 1
    assert field.posts("nudge") == field.posts("reminder") == []


def test_a_command_typed_in_an_outage_counts_from_when_it_was_typed(flood):
    flood.do("omar #operations /213 logistics Cots due:0800")
    flood.down_until("09:00")
    flood.do("lee #logistics/M-1 !reply Coming", age=timedelta(hours=2))
    flood.until("10:00")
    entry = flood.record()["journal"][-1]
    assert (entry["at"][11:16], entry["recorded"][11:16]) == ("07:00", "09:00")
    assert flood.posts("overdue") == []


@pytest.mark.parametrize("typed", ["/213 logistics Cots", "/213 nowhere Cots"])
def test_an_event_delivered_twice_is_handled_once(flood, typed):
    assert flood.type(f"omar #operations {typed}", key="same")
    record = flood.record()
    assert flood.type(f"omar #operations {typed}", key="same") == []
    assert flood.record() == record


def test_a_handler_that_fails_keeps_nothing_and_says_so(flood, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sending, "receipt", None)
        (answer,) = flood.type("omar #operations /213 logistics Cots")

    assert (answer.ok, flood.record()["messages"]) == (False, [])
    assert "nothing was recorded" in answer.text
    assert flood.do("omar #operations /213 logistics Cots").startswith("M-1 ")


def test_a_timer_that_fails_blocks_no_other_and_is_tried_again(flood, monkeypatch):
    flood.do("pat #planning /230 add 0820 Tactics")
    flood.do("omar #operations /213 logistics Cots due:0800")
    with monkeypatch.context() as patch:
        patch.setitem(TIMER_HANDLERS, "meeting", None)
        flood.until("08:00:30")
    flood.until("08:10")
    assert [each.clock for each in flood.posts("overdue") + flood.posts("reminder")] == [
        "08:00",
        "08:01",
    ]
    (warning,) = flood.posts("bot-trouble")
    assert (warning.to, "meeting timer of MTG-1" in warning.text) == ("@pat", True)
