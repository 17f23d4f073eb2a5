import pytest


@pytest.fixture
def out(desks):
    """Alpha is on T-1 with two radios and the litter."""
    return desks.prepare(
        "rita #operations /task Sweep the ridge type:sweep sector:A team:Alpha",
        "pia #planning /task ready T-1",
        "eli #logistics /task equip T-1 2 radios, Litter",
        "cam #logistics /task comms T-1 every:2h",
        "rita #operations /task brief T-1",
    )


def rack(stage):
    return sorted((x["name"], x["quantity"], x["status"]) for x in stage.record()["resources"])


def test_a_search_task_closed_without_a_debrief_is_chased(out):
    assert "debrief T-1" in out.do("amir #operations /task done T-1 Nothing")
    assert "NO DEBRIEF" in out.do("rita #operations /task folders")
    assert "debrief T-1" in out.do("rita #operations /ics mine")
    out.until("07:01")
    assert out.alerts("nudge") == [("06:50", {"rita"})]
    assert "no debrief" in out.posts("overdue")[0].text
    out.do("rita #operations /task debrief T-1 All of it pod:50 mode:radio")
    out.until("07:55")
    assert len(out.posts("overdue")) == 1


def test_a_team_checks_in_until_it_is_back_though_its_task_is_done(out):
    out.do("amir #operations /task debrief T-1 All of it pod:50 mode:radio")
    assert "Still in the field (1)\n• Team Alpha" in out.do("dana #command /ics close")
    out.until("08:11")
    assert out.alerts("missed-checkin") == [("08:10", {"rita"})]
    out.do("eli #logistics /team return Alpha")
    out.until("16:00")
    assert (len(out.posts("missed-checkin")), out.posts("overdue")) == (1, [])


def test_a_late_debrief_does_not_end_the_check_ins_of_a_team_that_is_out_again(search):
    search.do("rita #operations /task Sweep type:sweep team:Alpha")
    search.do("rita #operations /team return Alpha")
    search.do("rita #operations /task Sweep again type:sweep team:Alpha")
    search.do("amir #operations /task debrief T-2 Walking out mode:radio")
    search.do("rita #operations /task debrief T-1 Nothing")
    search.until("07:11")
    assert search.alerts("missed-checkin") == [("07:10", {"rita"})]


def test_equipment_is_checked_in_or_marked_damaged_or_lost(out):
    assert "has 2, not 3" in out.refused('eli #logistics /team return Alpha lost:"3 radios"')
    assert "It has Litter" in out.refused("eli #logistics /team return Alpha lost:Littre")
    said = out.do("eli #logistics /team return Alpha damaged:radio lost:Litter")
    assert "Accounted for: amir, ali." in said
    assert rack(out) == [("Litter", 1, "lost"), ("Radio", 1, "out"), ("Radio", 2, "available")]
    out.do("rita #operations /task debrief T-1 The north half gaps:South hazards:Cliff pod:50")
    task = out.item("T-1")
    assert (task["status"], task["result"]) == ("done", "The north half")
    assert (task["form"]["gaps"], task["form"]["hazards"]) == ("South", "Cliff")


def test_a_team_that_is_debriefed_but_never_counted_is_chased(out):
    out.do("rita #operations /task debrief T-1 All of it pod:50")
    assert "not accounted for" in out.refused("pia #planning /team dissolve Alpha")
    out.until("07:01")
    assert "no count of people and equipment" in out.posts("overdue")[0].text


def test_someone_who_did_not_come_back_is_chased_until_heard_from(out):
    out.do("pia #planning /team return Alpha missing:@ali")
    assert out.alerts("unaccounted") == [("06:00", {"rita", "omar", "dana"})]
    assert "ali" in out.refused("pia #planning /team dissolve Alpha")
    out.until("06:31")
    assert out.alerts("missed-checkin") == [("06:10", {"rita"}), ("06:30", {"dana"})]
    out.do("rita #operations /checkin name:ali Walked out by the road")
    assert out.alerts("contact") == [("06:31", {"omar", "dana"})]
    out.do("pia #planning /team dissolve Alpha")


def test_a_dissolved_team_frees_its_people_and_its_name(out):
    assert "still has T-1" in out.refused("pia #planning /team dissolve Alpha")
    out.prepare("eli #logistics /team return Alpha", "pia #planning /team dissolve Alpha")
    assert out.item("T-1")["form"]["afterwards"] == "dissolved"
    assert "Alpha" not in out.do("rita #operations /team list")
    out.do("rita #operations /team join Bravo @amir")
    out.do("rita #operations /team add Alpha @kim")
    assert [each["members"] for each in out.record()["teams"]] == [["kim"], ["bea", "amir"]]


def test_the_operations_log_writes_itself_and_starts_afresh_each_period(out):
    out.do("amir #operations /ics clue A glove")
    out.do("eli #logistics /team return Alpha")
    out.do("rita #operations /team keep Alpha")
    events = [each["event"] for each in out.record()["operations_log"]]
    assert events == ["Dispatch", "Clue", "Return", "Count", "Team"]
    assert "0600 Dispatched Team Alpha on T-1" in out.do("omar #operations /ics oplog")
    out.down_until("18:05")
    assert "Nothing" in out.do("omar #operations /ics oplog")


def test_the_three_folders(search):
    search.do("rita #operations /task Last night's team:Alpha")
    search.do("rita #operations /task done T-1 Nothing")
    search.down_until("18:05")
    for options in ("", "team:Alpha", "team:Bravo"):
        search.do(f"rita #operations /task Sweep type:sweep {options}")
    search.do("rita #operations /task debrief T-4 Nothing pod:40")
    rows = search.do("rita #operations /ics folders").split("\n")
    assert [row.split(" “")[0] for row in rows] == [
        *("Not assigned (1)", "• T-2", "In progress (1)", "• T-3"),
        *("Completed this shift (1)", "• T-4"),
    ]


def test_a_roll_call_shows_and_chases_who_has_not_answered(search):
    search.prepare(
        "rita #operations /team add Dogs",
        "rita #operations /team add Idle @ivy",
        *(f"rita #operations /task Go type:sweep team:{x}" for x in ("Alpha", "Bravo", "Dogs")),
    )
    search.do("amir #operations /checkin Setting off")
    search.refused("amir #operations /ics par")
    search.do("omar #operations /ics par")
    assert search.alerts("roll-call") == [("06:00", {"amir", "ali", "bea", "rita"})]
    search.do("ali #operations !here")
    search.do("rita #operations /ics radio Dogs Base All here")
    standing = search.do("amir #operations /ics par")
    assert "2 of 3 in.\nNot answered (1)\n• Team Bravo" in standing
    search.until("06:08")
    search.do("omar #operations /ics par new")
    search.do("ali #operations !here")
    search.do("rita #operations /ics radio Dogs Base All here")
    search.until("06:11")
    (missed,) = search.posts("missed-checkin")
    assert "Team Bravo missed the 0600 roll call" in missed.text
    assert search.posts("checkin-due") == search.posts("roll-answered") == []
    search.do("bea #operations !here")
    assert search.alerts("roll-answered") == [("06:11", {"rita"})]


@pytest.mark.parametrize("backend", ["sqlite", "postgresql"])
def test_a_search_runs_on_either_database(out):
    out.do("amir #operations /ics clue A glove at:38.57,-78.38")
    out.do("cam #logistics /ics radio Alpha Base Coming in")
    out.do("pat dm /ics lost Walter at:38.56,-78.39 medical:Dementia")
    out.do("rita #operations /task debrief T-1 All of it pod:60")
    out.do("eli #logistics /team return Alpha")
    out.down_until("18:01")
    out.until("18:02")
    out.do("amir dm /ics find Alive")
    assert out.record()["sectors"][0]["poa"] == pytest.approx(2 / 7)
    assert "2 × Radio" in out.do("pat #planning /ics show T-1")
