"""The board's facts, for those who have only the chat."""

import re

import pytest


@pytest.fixture
def traffic(field):
    """M-1 is overdue, M-2 pending, M-3 answered, M-4 in review and M-5 returned."""
    for line in (
        "omar #operations /213 logistics Cots due:0630",
        "pat #planning /213 spul Paper",
        "omar #operations /213 logistics Fuel",
        "lee #logistics /213 reply M-3 Coming",
        "pat #planning /ics role msgl @meg",
        "omar #operations /213 logistics Water",
        "omar #operations /213 finance Things",
        "meg #planning /213 return M-5 Which?",
    ):
        field.do(line)
    field.until("06:40")
    return field


@pytest.mark.parametrize(
    ("line", "listed"),
    [
        ("lee #logistics /ics inbox", "1 2"),
        ("lee #logistics /ics inbox planning", "4"),
        ("omar dm /ics inbox", "5"),
        ("omar #operations /ics outbox", "1 4 5"),
        ("lee #logistics /ics outbox", ""),
        ("omar #operations /ics completed", "3"),
        ("omar #operations /ics completed log", "3"),
        ("pat #planning /ics completed", ""),
    ],
)
def test_each_section_has_its_three_boxes(traffic, line, listed):
    assert re.findall(r"M-(\d)", traffic.do(line)) == listed.split()


def test_a_box_says_what_is_overdue(traffic):
    _, late, in_time = traffic.do("lee #logistics /ics inbox").split("\n")
    assert ("OVERDUE" in late, "OVERDUE" in in_time) == (True, False)


@pytest.mark.parametrize("backend", ["sqlite", "postgresql"])
def test_a_long_completed_box_says_that_it_is_cut(flood):
    for n in range(1, 27):
        flood.until(f"06:{n:02}")
        flood.do(f"omar #operations /213 spul Item {n}")
        flood.do(f"lee #logistics /213 reply M-{n} Yes")
    box = flood.do("lee #logistics /ics completed")
    assert re.findall(r"M-(\d+)", box) == [str(n) for n in range(26, 1, -1)]
    assert "Older ones are not shown" in box


def test_the_board_in_chat_has_what_the_wall_has(traffic):
    traffic.do("rita #operations /task Survey team:Alpha")
    traffic.do("pat #planning /230 add 1400 Tactics")
    board = traffic.do("pat #planning /ics board")
    for fact in ("Logistics (lee) · OVERDUE", "🔵 M-3", "on T-1", "Team Alpha · 0740", "Tactics"):
        assert fact in board
    assert "Message Unit Leader: meg" in board


def test_there_is_no_link_where_no_pages_are_served(flood):
    assert "ICSBOT_LISTEN" in flood.do("pat #planning /ics board link")
