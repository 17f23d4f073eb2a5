import pytest


@pytest.fixture
def busy(field):
    for line in (
        "omar #operations /checkin agency:Fire",
        "omar #operations /213 logistics Need a generator due:0630",
        "lee #logistics /213 finance Cost code? priority:4",
        "omar #operations /213 planning Weather?",
        "pat #planning /213 reply M-3 Rain until noon",
        "omar #operations /task Photograph the marks priority:4",
        "omar #operations /task Check the pump priority:2 team:Alpha",
        "omar #operations /task Clear the drain team:Bravo",
        "bea #operations/T-3 !done Drain is clear",
        'pat #planning /230 add "tomorrow 0800" Tactics with:lsc',
    ):
        field.do(line)
    return field


def test_the_summary_is_posted_in_command_daily_in_order_and_alerts_nobody(busy):
    busy.until("2027-04-13T18:00")

    first, second = busy.posts("summary")
    assert [(x.to, x.clock, x.mentions) for x in (first, second)] == [
        ("#command", "17:00", set())
    ] * 2
    order = [
        "Overdue (1)\n• M-1",
        "213s to Logistics",
        "213s to Finance",
        "T-2",
        "T-1",
        "Completed",
        "M-3",
        "Drain is clear",
        "On duty (1)\n• omar",
        "Missed check-ins (1)\n• Team Alpha",
        "Empty positions",
        "Safety Officer",
        "Tue 13 Apr 0800 MTG-1",
    ]
    at = 0
    for words in order:
        at = first.text.index(words, at)
    assert "Drain is clear" not in second.text


def test_the_summary_is_at_0700_unless_said_and_once_after_days_down(empty):
    empty.open()
    empty.until("08:00")
    empty.down_until("2027-04-15T09:00")
    empty.until("2027-04-16T08:00")
    assert [f"{each.at:%d %H%M}" for each in empty.posts("summary")] == [
        "12 0700",
        "15 0900",
        "16 0700",
    ]


@pytest.mark.parametrize("place", ["#command", "#logistics"])
def test_a_summary_on_request_is_in_command_once(busy, place):
    said = busy.type(f"lee {place} /ics summary")
    assert [each.to for each in said if each.event == "summary"] == ["#command"]
    assert all("Need a generator" in each.text for each in said)


def test_a_summary_of_120_tasks_names_each_and_status_says_what_it_leaves_out(flood):
    for number in range(120):
        flood.do(f"omar #operations /task Check house {number}")
    (summary,) = flood.type("dana #command /ics summary")
    assert summary.items == tuple(f"T-{number}" for number in range(1, 121))
    assert "… and 112 more: /task list" in flood.do("dana #command /ics status")


def test_mine_shows_only_my_part(busy):
    busy.until("06:45")
    mine = busy.do("lee dm /ics mine")
    assert "Logistics Section Chief" in mine
    assert "Waiting on you (1)\n• M-1 “Need a generator” · OVERDUE since 0630" in mine
    assert "You are waiting for (1)\n• M-2" in mine
    assert "MTG-1" in mine
    assert "T-2" in busy.do("amir dm /ics mine")
    assert "To file (1)\n• M-3" in busy.do("omar dm /ics mine")


def test_an_id_always_shows_its_kind(busy):
    assert "Try: /ics show M-1\nor: /ics show T-1\nor: /ics show MTG-1" in busy.refused(
        "dana dm /ics show 1"
    )
    assert "M-1 is not a task" in busy.refused("dana dm /task done M-1 Finished")
    assert "T-1 is not a message" in busy.refused("dana dm /213 reply T-1 Yes")
    assert busy.do("dana dm /task cancel 1 No need").startswith("T-1")
    assert busy.item("M-1")["status"] == "pending"


def test_the_214_writes_itself(busy):
    busy.until("07:15")
    busy.do("lee #logistics /214 Rang the depot")
    busy.do("lee #logistics/M-1 !reply On its way")
    logged = busy.do("lee dm /214").splitlines()[1:]
    assert [line.rpartition(" [#")[0] for line in logged] == [
        "0600 Sent M-2 to Finance: Cost code?",
        "0715 Rang the depot",
        "0715 Replied to M-1: On its way",
    ]


def test_the_board_stays_current(busy):
    busy.do("pat #planning /ics board")
    busy.until("06:30")
    overdue = [each for each in busy.heard if each.text.startswith("Board")][-1]
    busy.do("lee #logistics/M-1 !reply Coming")
    answered = [each for each in busy.heard if each.text.startswith("Board")][-1]

    assert "Pending (4)\n• 🔴 M-1 “Need a generator” · Logistics (lee) · OVERDUE" in overdue.text
    assert (answered.kind, answered.to) == ("edit", "#planning")
    assert "🔵 M-1" in answered.text


def test_help_fits_a_phone_and_needs_no_incident(empty):
    assert len(empty.do("zed dm /ics")) <= 1200
    assert "[priority:1-4]" in empty.do("zed dm /213 help")
    assert "Who: Recon" in empty.do("zed dm !help task assign")
    assert "Try: /ics help task" in empty.refused("zed dm /ics help tsak")


@pytest.mark.parametrize("view", ["status", "summary"])
def test_a_late_resource_and_all_other_open_work_are_shown(flood, view):
    flood.do("pat #planning /ics resource add Boat kind:vehicle eta:0605")
    flood.do("rita #operations /ics order 20 cots")
    flood.do("dana #command /ics safety stop Lightning")
    flood.until("06:10")
    shown = flood.do(f"dana #command /ics {view}")
    assert "Overdue (1)\n• Boat is overdue: expected 0605, still en route." in shown
    assert "Also open (2)\n• SW-1 “Stop all work: Lightning” · stopped\n• RR-1" in shown
    flood.do("pat #planning /ics resource status Boat available")
    assert "Nothing is overdue." in flood.do(f"dana #command /ics {view}")


def test_mine_has_an_emergency_until_it_is_acknowledged(field):
    field.do("amir #operations /ics emergency Ali fell")
    assert "Waiting on you (1)\n• EM-1 “Ali fell” · !ack EM-1" in field.do("omar dm /ics mine")
    assert "EM-1" not in field.do("pat dm /ics mine")
    field.do("dana #command !ack EM-1")
    assert "Nothing is waiting on you" in field.do("omar dm /ics mine")


def test_mine_has_a_held_task_once_it_needs_a_team(field):
    field.do("omar #operations /task Survey team:Alpha")
    field.do("omar #operations /task Rescue priority:1 team:Alpha")
    assert "Nothing is waiting on you" in field.do("rita dm /ics mine")
    field.do("omar #operations /task priority T-1 1")
    assert "Waiting on you (1)\n• T-1" in field.do("rita dm /ics mine")


def test_the_board_has_an_emergency_first_and_then_whatever_is_overdue(flood):
    flood.do("omar #operations /213 logistics Need a generator")
    flood.do("rita #operations /ics order 20 cots priority:1")
    flood.until("06:16")
    flood.do("amir #operations /ics emergency Ali has fallen")
    (board,) = [x for x in flood.type("pat #planning /ics board") if x.event == "board"]
    assert board.items == ("EM-1", "RR-1", "M-1")


def test_the_board_names_whoever_has_the_desk_now(flood):
    flood.do("omar #operations /213 logistics Need a generator")
    flood.do("pat #planning /ics board")
    for line, holder in (
        ("lee #logistics /checkout", "dana"),
        ("lee #logistics /checkin", "lee"),
        ("dana #command /ics role lsc @lou", "lou"),
    ):
        (board,) = [each for each in flood.type(line) if each.kind == "edit"]
        assert f"Logistics ({holder})" in board.text
