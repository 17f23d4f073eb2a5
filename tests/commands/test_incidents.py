import pytest

from tests.stage import STAFF

SECTIONS = ["command", "operations", "planning", "logistics", "finance"]


def test_opening_makes_five_channels_each_with_a_note(empty):
    answer = empty.do("dana #lobby /ics open Ridge Fire tz:america/denver")

    assert "0400 in America/Denver" in answer
    assert [each.to for each in empty.posts("welcome")] == [f"#{name}" for name in SECTIONS]
    assert all("/213 TO SUBJECT" in each.text for each in empty.posts("welcome"))
    assert empty.record()["positions"] == [{"position": "ic", "name": "dana", "as": "holder"}]


def test_the_threads_layout_stays_in_one_channel(empty):
    empty.do("dana #lobby /ics open Small Search layout:threads")
    empty.do("dana #command !role lsc @lee")
    empty.do("omar #operations !213 logistics Need 20 cots")

    assert {each.to for each in empty.heard if each.event != "job-sheet"} == {"#lobby"}
    assert [each.thread for each in empty.posts("message")] == ["logistics", "operations"]
    assert "Try: !reply M-1 Coming" in empty.refused("lee #logistics !reply Coming")
    empty.do("lee #lobby/logistics !reply M-1 Coming")
    assert [(x.thread, x.mentions) for x in empty.posts("reply")] == [("operations", {"omar"})]


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("Fire tz:America/Denvr", "Try: /ics open Fire tz:America/Denver"),
        ("Fire tz:denver", "Try: /ics open Fire tz:America/Denver"),
        ("Fire period:12", "Try: /ics open Fire period:12h"),
        ("Fire period:5m", "from 1 hour to 7 days"),
        ("Fire layout:thread", "Try: /ics open Fire layout:threads"),
        ("Fire summary:7", "Try: /ics open Fire summary:0700"),
        ("x" * 81, "the limit is 80"),
        ("", "NAME is missing"),
    ],
)
def test_a_bad_opening_opens_nothing(empty, typed, advice):
    assert advice in empty.refused(f"dana #lobby /ics open {typed}")


def test_commands_need_an_incident(empty):
    answer = empty.refused("omar #lobby /213 logistics Need 20 cots")
    assert "/ics open NAME" in answer
    assert "Need 20 cots" in answer


def test_a_guest_cannot_open_but_can_be_assigned(flood):
    assert "guest" in flood.refused("gus #lobby /ics open Mine", guest=True)
    assert "Only command" in flood.refused("gus #command /ics assume Mine", guest=True)
    flood.do("dana #command /ics role fsc @gus")
    flood.do("gus #finance /ics role cost @kim", guest=True)


def test_with_two_incidents_the_channel_says_which_and_otherwise_the_bot_asks(flood):
    assert "already open" in flood.refused("erin #lobby /ics open mill creek")
    flood.do("erin #lobby /ics open Ridge Fire")
    flood.do("omar #mill-creek-operations /213 logistics Sandbags")
    flood.do("erin #operations /213 logistics Hose")

    question = flood.refused("omar dm /213 logistics Pumps")
    assert 'Try: /213 logistics Pumps incident:"Mill Creek"' in question
    assert 'or: /213 logistics Pumps incident:"Ridge Fire"' in question
    flood.do('omar dm /213 logistics Pumps incident:"Mill Creek"')
    flood.do("omar dm /213 logistics Fuel incident:ridge")

    numbered = [[(x["id"], x["subject"]) for x in each["messages"]] for each in flood.records()]
    assert numbered == [[("M-1", "Sandbags"), ("M-2", "Pumps")], [("M-1", "Hose"), ("M-2", "Fuel")]]


def test_a_taken_channel_name_is_replaced_and_said(flood):
    flood.do("dana #command /ics close confirm")
    flood.do("dana #lobby /ics open Mill Creek")

    said = flood.posts("channels")[-1].text
    assert "mill-creek-planning was taken, so I chose mill-creek-2-planning" in said


def test_only_the_commander_closes_and_first_sees_the_loose_ends(flood):
    flood.do("omar #operations /checkin")
    flood.do("omar #operations /213 logistics Need 20 cots")
    flood.do("omar #operations /task Check the pump")
    assert "Ask dana" in flood.refused("pat #command /ics close")
    flood.refused("pat #command /ics close confirm")

    preview = flood.do("dana #command /ics close")

    assert all(words in preview for words in ("M-1", "T-1", "omar", "/ics close confirm"))
    assert flood.record()["incident"]["closed"] is None


def test_a_closed_incident_is_silent_and_readable(field):
    field.do("omar #operations /checkin")
    field.do("omar #operations /213 logistics Need 20 cots priority:1")
    field.do("rita #operations /task Check the pump team:Alpha")
    field.do("pat #planning /230 add 1000 Tactics repeat:daily")
    field.do("dana #command /ics close confirm")
    field.heard.clear()

    field.until("2027-04-14T06:00")

    assert field.heard == []
    assert field.person("omar")["checked_out"] == "2027-04-12T06:00:00-04:00"
    assert "closed" in field.refused("omar #operations /213 logistics More cots")
    assert field.type("lee #logistics/M-1 thanks all") == []
    assert "Need 20 cots" in field.do("omar #operations /ics show M-1")


def test_a_section_can_move_to_a_channel_that_exists(empty):
    empty.open(**STAFF)
    empty.do("omar #operations /213 logistics Need 20 cots")
    empty.do("omar #operations /213 logistics Need fuel")
    empty.do("omar #operations /213 cancel M-2 Found some")
    empty.refused("lee #stores /ics channel logistics")
    assert "already the Planning channel" in empty.refused("dana #planning /ics channel logistics")
    empty.heard.clear()

    empty.do("dana #stores /ics channel logistics")

    assert [each.items for each in empty.posts("card")] == [("M-1",)]
    empty.do("lee #stores/M-1 !reply Coming")
    assert empty.record()["messages"][0]["status"] == "replied"
    assert "Need 20 cots" in empty.do("kim #stores /ics cards")
