"""From the raising of a search task to its briefing."""

import pytest

SWEEP = "/task Sweep the ridge type:sweep sector:A difficulty:2"


def stop(stage, ref="T-1"):
    return stage.item(ref)["status"], stage.item(ref)["form"]["stop"]


def to_communications(stage):
    return stage.prepare(
        f"rita #operations {SWEEP}",
        "pia #planning /task crew T-1 Charlie leader:@kim radio:@sam",
        "eli #logistics /task equip T-1 2 radios",
        "pat #planning /ics preplan Relay from the tower type:relay",
    )


def test_a_small_search_sends_a_team_with_one_command_and_fills_in_the_rest_later(search):
    search.do("rita #operations /task Run the trail type:hasty team:Alpha")
    assert search.alerts("assigned") == [("06:00", {"amir", "ali"})]
    search.until("06:20")
    search.do('rita #operations/T-1 !amend feature:"Ridge trail" map:Stanley difficulty:3 sector:B')
    search.do("rita #operations /task brief T-1 mode:radio")
    search.do("rita #operations /team join Alpha @kim")
    form = search.item("T-1")["form"]
    assert [each["name"] for each in form["crew"]] == ["amir", "ali", "kim"]
    assert (form["feature"], form["map"], form["difficulty"]) == ("Ridge trail", "Stanley", 3)
    assert (form["mode"], form["briefed_by"]) == ("radio", "rita")
    assert (form["dispatched"][11:16], form["briefed"][11:16]) == ("06:00", "06:20")
    assert stop(search) == ("assigned", None)


def test_a_form_passes_each_desk_in_turn_and_check_ins_start_at_dispatch(desks):
    desks.do(f"rita #operations {SWEEP}")
    desks.until("06:05")
    assert "With Personnel (pia) for 5 minutes, since 0600" in desks.card("T-1", "#operations")
    desks.do("pia #planning/T-1 !crew Charlie leader:@kim medic:@kim radio:@sam driver:@sam")
    desks.until("06:08")
    desks.do('eli #logistics/T-1 !equip 2 radios, Litter transport:"On foot"')
    desks.do('cam #logistics /task comms T-1 call:"Ground 1" channel:155.160 every:20m')
    assert "Passed: Personnel 5 minutes, Equipment 3 minutes" in desks.card("T-1", "#logistics")
    assert desks.alerts("task-form") == [
        ("06:00", {"pia"}),
        ("06:05", {"eli"}),
        ("06:08", {"cam"}),
        ("06:08", {"rita"}),
    ]
    assert stop(desks) == ("queued", "briefing")
    desks.until("06:15")
    desks.do("rita #operations /task brief T-1")
    (order,) = desks.posts("assigned")
    assert "call sign Ground 1 · channel 155.160" in order.text
    assert desks.item("T-1")["form"]["crew"] == [
        {"name": "kim", "roles": ["leader", "medic"]},
        {"name": "sam", "roles": ["radio operator", "driver"]},
    ]
    desks.until("06:40")
    assert desks.alerts("checkin-due") == [("06:35", {"kim", "sam"})]
    assert desks.posts("overdue") == []


def test_only_the_desks_that_are_staffed_see_it(search):
    search.do("dana #command /ics role eo @eli")
    search.do(f"rita #operations {SWEEP} team:Alpha")
    assert stop(search) == ("queued", "equipment")
    search.refused("amir #operations /task ready T-1")
    search.do("eli #logistics /task ready T-1")
    assert stop(search) == ("queued", "briefing")


def test_a_desk_that_is_left_empty_holds_up_nothing(desks):
    to_communications(desks).do("cam #logistics /checkout")
    desks.until("06:06")
    assert stop(desks) == ("queued", "briefing")


def test_neither_an_ad_hoc_task_nor_a_priority_1_waits_for_a_desk(desks):
    desks.do('rita #operations /task Check the pump at:"Mill Lane" team:Alpha')
    desks.do(f"rita #operations {SWEEP} priority:1 team:Bravo")
    assert stop(desks, "T-1") == stop(desks, "T-2") == ("assigned", None)


def test_a_form_that_sits_at_a_desk_is_chased(desks):
    desks.do(f"rita #operations {SWEEP}")
    desks.until("06:16")
    assert desks.alerts("nudge") == [("06:10", {"pia"})]
    assert "no crew from Personnel Officer (pia)" in desks.posts("overdue")[0].text
    assert "T-1" in desks.do("pia #planning /ics mine")


def test_next_passes_over_a_form_that_is_on_its_way(desks):
    desks.do(f"rita #operations {SWEEP}")
    desks.do("rita #operations /task Check the pump")
    assert "T-2" in desks.do("rita #operations /task next Alpha")


def test_personnel_finds_free_people_by_skills_and_gear(desks):
    desks.do("amir #operations /checkin skills:emt")
    desks.do("pia #planning /checkin skills:emt")

    def found(skills):
        rows = desks.do(f"pia #planning /ics searchers {skills}").split("\n")[1:]
        return {row.split()[1] for row in rows}

    assert [found(x) for x in ("", "emt", "ham vehicle", "emt, ham")] == [
        {"kim", "sam"},
        {"kim"},
        {"sam"},
        set(),
    ]


@pytest.mark.parametrize(
    ("form", "crew", "warning"),
    [
        ("difficulty:4", "@sam", "Difficulty 4 (rope needed), and nobody is a climber"),
        ("difficulty:5", "@sam @kim", "these are not climbers: sam"),
        ("type:evacuation", "@sam", "nobody has the skill emt"),
        ("type:sweep", "medic:@sam", "The medic, sam, has no medical skill"),
    ],
)
def test_a_team_without_the_skills_stays_with_personnel(desks, form, crew, warning):
    desks.do(f"rita #operations /task Go up {form}")
    assert warning in desks.do(f"pia #planning /task crew T-1 Charlie {crew}")
    assert stop(desks) == ("queued", "personnel")
    desks.do("pia #planning /task ready T-1")
    assert warning in desks.do("pia #planning /ics show T-1")


def test_personnel_is_warned_of_a_minor_and_of_long_duty(desks):
    desks.do("pia #planning /ics minor sam")
    assert desks.alerts("minor") == [("06:00", {"dana"})]
    desks.until("18:30")
    desks.do(f"rita #operations {SWEEP}")
    warned = desks.do("pia #planning /task crew T-1 Charlie @sam")
    assert "sam is a minor" in warned
    assert "sam has been on duty for 12 h 30 min" in warned
    desks.refused("omar #command /ics minor authorise sam")
    desks.do("dana #command /ics minor authorise sam")
    assert "minor" not in desks.do("pia #planning /task crew T-1 leader:@sam")


def test_with_no_personnel_desk_the_one_who_dispatches_is_warned(search):
    search.do("ali #operations /checkin skills:minor")
    said = search.do("rita #operations /task Go down the cliff difficulty:5 team:Alpha")
    assert "nobody is a climber" in said
    assert "ali is a minor" in said


def test_nobody_and_nothing_is_on_two_teams(desks):
    to_communications(desks).do(f"rita #operations {SWEEP}")
    assert "kim is on Team Charlie" in desks.refused(
        "pia #planning /task crew T-3 Delta medic:@kim"
    )
    assert "made ready for T-1" in desks.refused("pia #planning /task crew T-3 Charlie")
    desks.do("pia #planning /task crew T-3 Bravo")
    assert "1 available, not 2" in desks.refused("eli #logistics /task equip T-3 2 radios")
    desks.do("cam #logistics /task comms T-1 call:Ground")
    assert "already answers" in desks.refused("cam #logistics /task comms T-3 call:ground")


def test_a_snag_sends_the_form_back_and_it_goes_round_again(desks):
    to_communications(desks).do("cam #logistics /task snag T-1 No signal; try the east side")
    (news,) = desks.posts("task-form")
    assert (news.mentions, "try the east side" in news.text) == ({"rita"}, True)
    assert stop(desks) == ("queued", "sent-back")
    desks.do("rita #operations /task amend T-1 Sweep the east side")
    desks.do("rita #operations /task resume T-1")
    assert stop(desks) == ("queued", "personnel")


@pytest.mark.parametrize("word", ["inplace T-2", "done T-2 The relay is up"])
def test_a_form_held_for_a_relay_resumes_by_itself_where_it_was(desks, word):
    to_communications(desks).do("cam #logistics /task snag T-1 No signal until:T-2")
    assert stop(desks) == ("held", "held")
    assert "held until T-2" in desks.refused("rita #operations /task brief T-1")
    desks.do("rita #operations /task reassign T-2 Bravo")
    desks.down_until("06:30")
    desks.do(f"bea #operations /task {word}")
    assert stop(desks) == ("queued", "communications")
    assert desks.alerts("task-form")[-1] == ("06:30", {"cam"})


def test_in_a_small_search_the_team_waits_and_is_sent_again(search):
    search.do(f"rita #operations {SWEEP} team:Alpha")
    search.do("rita #operations /task Relay type:relay team:Bravo")
    search.do("amir #operations /task snag T-1 We cannot hear base until:T-2")
    assert search.alerts("stood-down") == [("06:00", {"amir", "ali"})]
    search.do("bea #operations /task inplace T-2")
    assert (search.item("T-1")["team"], *stop(search)) == ("Alpha", "assigned", None)


def test_a_team_that_is_waiting_can_be_the_relay_itself(search):
    search.prepare(f"rita #operations {SWEEP} team:Alpha", "rita #operations /task Up type:relay")
    search.do("amir #operations /task snag T-1 We cannot hear base until:T-2")
    search.do("rita #operations /task assign T-2 Alpha")
    search.do("amir #operations /task inplace T-2")
    assert (search.item("T-1")["team"], *stop(search)) == (None, "queued", None)
    assert "back in the queue" in search.posts("task-form")[-1].text


def test_a_hold_cannot_be_forgotten(search):
    search.prepare(f"rita #operations {SWEEP}", "rita #operations /task Relay type:relay")
    search.refused("rita #operations /task snag T-1 No signal until:T-1")
    search.do("rita #operations /task snag T-1 No signal until:T-2")
    assert "itself" in search.refused("rita #operations /task snag T-2 Later until:T-1")
    search.until("08:01")
    assert search.alerts("overdue") == [("08:00", {"pat"})]
    search.do("omar #operations /task cancel T-2 No repeater")
    assert stop(search) == ("queued", "sent-back")
    assert search.alerts("task-form") == [("08:01", {"rita"})]


def test_a_team_in_the_field_is_reassigned_and_its_first_task_is_not_lost(search):
    search.prepare(f"rita #operations {SWEEP} team:Alpha", "rita #operations /task Go type:hasty")
    assert "reassign T-2 Alpha" in search.refused("rita #operations /task assign T-2 Alpha")
    search.do("rita #operations /task reassign T-2 Alpha")
    assert search.alerts("reassigned") == [("06:00", {"amir", "ali"})]
    assert [search.item(x)["status"] for x in ("T-1", "T-2")] == ["held", "assigned"]
    search.do("rita #operations /task debrief T-2 Nothing there")
    assert search.item("T-1")["status"] == "assigned"
    events = [each["event"] for each in search.record()["operations_log"]]
    assert events == ["Dispatch", "Redeployment", "Redeployment"]


@pytest.mark.parametrize(
    "words",
    ["Brief the shelter", "Count the cots", "Prepare 20 meals", "Equip the van", "Crew rest"],
)
def test_a_verb_of_the_form_may_begin_an_ordinary_task(field, words):
    field.do(f"omar #operations /task {words}")
    assert (field.item("T-1")["description"], field.item("T-1")["form"]) == (words, None)
