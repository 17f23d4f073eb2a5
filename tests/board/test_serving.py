"""What the board says, and to whom."""

import json

import pytest

from tests.board.conftest import fetch

on_both = pytest.mark.parametrize("backend", ["sqlite", "postgresql"])


def panels(link):
    return json.loads(fetch(f"{link}/state")[2])["panels"]


def shown(rows):
    return [(row["ref"] or row["text"], row["state"], row["tone"]) for row in rows]


@on_both
def test_the_board_has_the_state_of_the_incident_in_words(served):
    for line in (
        "rita #operations /team add Alpha @ali leader:@amir",
        "rita #operations /team add Bravo leader:@bea",
        "rita #operations /team add Charlie",
        "dana #command /ics role ic @jo as:deputy",
        "omar #operations /213 logistics Cots due:0630",
        "omar #operations /213 planning Weather?",
        "omar #operations /213 finance Get out reply:no priority:1",
        "omar #operations /213 logistics Fuel",
        "lee #logistics /213 reply M-4 On its way",
        "rita #operations /task Survey team:Alpha",
        "rita #operations /task Pump team:Bravo",
        "rita #operations /task Photos",
        "pat #planning /230 add 1400 Tactics at:Gym with:osc",
    ):
        served.do(line)
    served.until("06:50")
    served.do("bea #operations /checkin team:Bravo Fine")
    served.until("07:05")
    board = panels(served.link())

    assert shown(board["overdue"]) == [
        ("Team Alpha", "Missed check-in", "late"),
        ("M-1", "Overdue", "late"),
    ]
    assert board["overdue"][1]["detail"] == "35 minutes late · Logistics (lee) · from omar"
    assert shown(board["pending"]) == [
        ("M-3", "Not acknowledged", "pending"),
        ("M-2", "Pending", "pending"),
    ]
    assert [row["state"] for row in board["tasks"]] == ["Assigned", "Assigned", "Queued"]
    assert [row["state"] for row in board["teams"]] == ["On T-1", "On T-2", "Free"]
    assert shown(board["checkins"]) == [("Team Bravo", "Due 0750", "plain")]
    assert shown(board["meetings"]) == [("Tactics", "1400", "plain")]
    assert shown(board["completed"]) == [("M-4", "Answered", "completed")]
    positions = {row["ref"]: row["text"] for row in board["positions"]}
    assert (positions["IC"], positions["SOFR"]) == ("dana, jo (deputy)", "vacant")


def test_an_item_turns_overdue_on_the_second_with_nothing_recorded(served):
    served.until("06:00:20")
    served.do("omar #operations /213 logistics Cots due:+5m")
    link = served.link()
    served.down_until("06:05:19")
    assert panels(link)["overdue"] == []
    served.down_until("06:05:20")
    assert shown(panels(link)["overdue"]) == [("M-1", "Overdue", "late")]


@on_both
def test_the_latest_completed_is_first_however_old_its_number(served):
    for n in range(1, 24):
        served.do(f"omar #operations /213 logistics Item {n}")
    for n in range(23, 0, -1):
        served.until(f"06:{30 - n:02}")
        served.do(f"lee #logistics /213 reply M-{n} Yes")
    link = served.link()
    assert [row["ref"] for row in panels(link)["completed"]] == [f"M-{n}" for n in range(1, 21)]
    served.down_until("2027-04-13T06:28")
    assert [row["ref"] for row in panels(link)["completed"]] == ["M-1"]


def test_an_unchanged_board_is_not_sent_again(served):
    state = f"{served.link()}/state"
    seen = {"If-None-Match": fetch(state)[1]["ETag"]}
    assert fetch(state, **seen)[0] == 304
    served.do("omar #operations /213 logistics Cots")
    assert fetch(state, **seen)[0] == 200


def test_a_link_opens_its_own_incident_and_nothing_else_does(served):
    link = served.link()
    served.do("zoe #elsewhere /ics open Ridge Fire")
    assert served.link() != link
    assert json.loads(fetch(f"{link}/state")[2])["incident"] == "Mill Creek"
    base = link.rpartition("/")[0]
    for wrong in (link[:-1], f"{link}0", f"{base}/1", f"{base}/%C3%A9", f"{base}/None"):
        assert (fetch(wrong)[0], fetch(f"{wrong}/state")[0]) == (404, 410)


def test_the_ic_can_replace_the_link_even_after_closing(served):
    old = served.link()
    assert "Only the Incident Commander" in served.refused("pat #planning /ics board replace")
    assert served.link() == old
    served.do("dana #command /ics close confirm")
    assert b"CLOSED" in fetch(f"{old}/state")[2]
    new = served.link("board replace")
    assert (fetch(old)[0], fetch(new)[0]) == (404, 200)


def test_the_link_is_in_no_channel_and_not_in_the_record(served):
    heard = served.type("pat #planning /ics board link")
    token = served.link().rpartition("/")[2]
    assert [each.to for each in heard if token in each.text] == ["@pat"]
    assert token not in json.dumps(served.record())


def test_the_calendar_feed_has_a_link_of_its_own_that_is_replaced_with_the_boards(served):
    served.do("pat #planning /230 add 1400 Tactics")
    board, feed = served.links()
    status, headers, body = fetch(feed)
    assert (status, headers.get_content_type()) == (200, "text/calendar")
    assert b"SUMMARY:Tactics" in body
    assert fetch(feed.replace("/calendar/", "/board/").removesuffix(".ics"))[0] == 404
    assert fetch(board.replace("/board/", "/calendar/") + ".ics")[0] == 404
    served.link("board replace")
    assert fetch(feed)[0] == 404
