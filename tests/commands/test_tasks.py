import pytest


def states(stage):
    return [(each["status"], each["team"]) for each in stage.record()["tasks"]]


@pytest.fixture
def surveying(field):
    """Alpha is on the survey T-1, and T-2 is a priority 1 with no team."""
    return field.prepare(
        "rita #operations /ics preplan Survey the north side team:Alpha",
        "omar #operations /task Car in the water priority:1",
    )


def test_a_task_goes_to_recon_with_a_copy_to_planning_and_its_report(field):
    field.do('pat #planning /report A car is in the water at:"Elm bridge"')
    field.do("omar #operations /task Check the car report:r1 source:EOC")

    assert [(x.to, x.mentions) for x in field.posts("task")] == [
        ("#operations", {"rita"}),
        ("#planning", set()),
    ]
    assert "R-1 at Elm bridge: A car is in the water" in field.card("T-1", "#planning")
    assert field.item("T-1").items() >= {"priority": 3, "status": "queued", "source": "EOC"}.items()


def test_the_queue(field):
    for line in (
        "/task a priority:4",
        "/ics preplan b",
        "/task c",
        "/ics preplan d",
        "/task e priority:2",
        "/task f priority:1",
        "/task g priority:2",
    ):
        field.do(f"omar #operations {line}")
    given = []
    for _ in range(7):
        given.append(field.do("rita #operations /task next alpha").split()[0])
        field.do(f"amir #operations /task done {given[-1]} Fine")

    assert given == ["T-6", "T-5", "T-7", "T-2", "T-3", "T-4", "T-1"]
    assert field.item("T-2")["priority"] is None
    assert "No task is waiting" in field.refused("rita #operations /task next Alpha")


def test_priority_1_preempts_and_the_held_task_resumes(surveying):
    surveying.do("rita #operations /task assign T-2 Alpha")
    (stop,) = surveying.posts("preempted")
    assert stop.mentions == {"amir", "ali"}
    assert "STOP T-1" in stop.text
    assert states(surveying) == [("held", "Alpha"), ("assigned", "Alpha")]

    assert "goes back to T-1" in surveying.do("amir #operations/T-2 !done The car is empty")

    assert states(surveying) == [("assigned", "Alpha"), ("done", "Alpha")]
    assert surveying.alerts("resumed") == [("06:00", {"amir", "ali"})]


@pytest.mark.parametrize("ending", ["cancel T-2 A false alarm", "assign T-2 Bravo"])
def test_the_held_task_also_resumes_when_the_team_is_stood_down(surveying, ending):
    surveying.do("rita #operations /task assign T-2 Alpha")
    surveying.do(f"rita #operations /task {ending}")
    assert states(surveying)[0] == ("assigned", "Alpha")
    assert surveying.alerts("stood-down") == [("06:00", {"amir", "ali"})]


def test_whoever_raised_a_task_hears_once_that_it_is_cancelled(field):
    for raiser in ("lee #logistics", "rita #operations", "amir #operations"):
        field.do(f"{raiser} /task Fetch the pump")
    field.do("rita #operations /task assign T-3 Alpha")
    for task in ("T-1", "T-2", "T-3"):
        field.do(f"rita #operations /task cancel {task} The county has one")

    (told,) = field.posts("cancelled")
    assert (told.to, told.mentions, told.items) == ("#logistics", {"lee"}, ("T-1",))
    assert told.text.endswith("The county has one")
    assert field.alerts("stood-down") == [("06:00", {"amir", "ali"})]


def test_the_section_that_a_report_came_from_sees_it_closed(field):
    for reporter in ("lee #logistics", "amir #operations", "pat #planning"):
        field.do(f"{reporter} /report Smoke")
    for closing in ("rita #operations/R-1", "rita #operations/R-2", "pat #operations/R-3"):
        field.do(f"{closing} !close A barbecue")

    (told,) = field.posts("report-closed")
    assert (told.to, told.mentions, told.items) == ("#logistics", set(), ("R-1",))


@pytest.mark.parametrize(("raising", "ending"), [("task", "cancel T-1"), ("report", "close R-1")])
def test_neither_gives_away_what_is_restricted(field, raising, ending):
    field.do(f"lee dm /{raising} Bob has collapsed restricted:yes")
    field.do(f"omar dm /{raising} {ending} Bob has died")
    assert field.posts(to="#logistics")
    assert not [x for x in field.heard if x.to.startswith("#") and "Bob" in x.text]


def test_a_held_task_given_to_another_team_stays_there(surveying):
    surveying.do("rita #operations /task assign T-2 Alpha")
    surveying.do("rita #operations /task assign T-1 Bravo")
    assert "Team Alpha is free" in surveying.do("amir #operations/T-2 !done Empty")
    assert states(surveying) == [("assigned", "Bravo"), ("done", "Alpha")]


@pytest.mark.parametrize(
    "line", ["/task assign T-3 Alpha", "/task next Alpha", "/task More priority:2 team:Alpha"]
)
def test_other_work_for_a_busy_team_is_refused_naming_what_it_is_doing(surveying, line):
    surveying.do("omar #operations /task Check the pump priority:2")
    assert "busy with T-1 “Survey the north side”" in surveying.refused(f"rita #operations {line}")


def test_priority_1_is_never_preempted(surveying):
    surveying.do("rita #operations /task assign T-2 Alpha")
    surveying.do("omar #operations /task Roof collapse priority:1")
    assert "busy with T-2" in surveying.refused("rita #operations /task assign T-3 Alpha")


def test_a_new_priority_1_suggests_the_free_teams_or_else_the_least_important_work(field):
    field.do("rita #operations /task Photos priority:4 team:Alpha")
    field.do("zed #lobby /task Car in the water priority:1")
    field.do("rita #operations /task Pump priority:2 team:Bravo")
    field.do("zed #lobby /task Roof collapse priority:1")

    first, second = field.posts("priority-1")
    assert first.mentions == second.mentions == {"omar", "rita"}
    assert "Free: Bravo." in first.text
    assert "!assign T-4 Alpha" in second.text


def test_raising_a_task_to_priority_1_starts_its_clock_then(field):
    field.do("omar #operations /task Check the pump")
    field.until("07:00")
    field.do("rita #operations/T-1 !priority 1")
    field.until("07:10")
    assert [clock for clock, _ in field.alerts("priority-1") + field.alerts("overdue")] == [
        "07:00",
        "07:10",
    ]


@pytest.mark.parametrize(
    "act",
    [
        "/task assign T-2 Bravo",
        "/task next Bravo",
        "/task cancel T-1 No",
        "/task priority T-1 2",
        "/task due T-1 1200",
        "/task More team:Bravo",
        "/team add Charlie",
    ],
)
def test_dispatching_is_for_recon_and_above(surveying, act):
    assert "Ask rita" in surveying.refused(f"amir #operations {act}")
    surveying.do(f"omar #operations {act}")


@pytest.mark.parametrize(
    "finisher",
    [
        "ali #operations/T-1 !done Fine",
        "rita dm /task done 1 Fine",
        "zed dm !done T-1 Fine from:Alpha",
    ],
)
def test_who_may_finish_a_task(surveying, finisher):
    assert "Try: !done Fine from:Alpha" in surveying.refused("bea #operations/T-1 !done Fine")
    surveying.do(finisher)
    assert "already done" in surveying.refused(finisher)


def test_notes_and_the_result_go_to_operations_and_planning(field):
    field.do("omar #operations /task Check the pump team:Alpha")
    field.do("amir dm /task note T-1 Road is flooded, walking in")
    field.do("amir dm /task done T-1 Pump is dry")

    assert {x.to for x in field.posts("note") if "walking in" in x.text} == {
        "#operations",
        "#planning",
    }
    results = {x.to: x.mentions for x in field.posts("result") if "Pump is dry" in x.text}
    assert results == {"#operations": {"omar"}, "#planning": set()}
    assert field.card("T-1", "#planning").startswith("🔵 DONE")


@pytest.mark.parametrize(("priority", "told"), [(2, {"rita"}), (1, {"rita", "omar"})])
def test_a_result_that_recon_must_act_on_alerts_operations_only_at_priority_1(
    field, priority, told
):
    field.do(f"omar #operations /task Check the pump team:Alpha priority:{priority}")
    field.do("omar #operations /task Check the weir")
    field.do("amir dm /task done T-1 Pump is dry")
    assert field.alerts("result", to="#operations") == [("06:00", told)]


def test_a_team_without_chat_is_reached_through_recon(field):
    field.do('rita #operations /checkin name:"José Núñez"')
    field.do('rita #operations /team add Dog 2 leader:"José Núñez"')
    assert "by radio" in field.do('omar #operations /task Search the bank team:"dog 2"')
    field.until("07:00")
    assert field.alerts("assigned") == [("06:00", {"rita"})]
    assert field.alerts("checkin-due") == [("07:00", {"rita"})]
    assert "busy" in field.refused("rita #operations /task next Dog 2")


def test_a_person_is_on_one_team_and_a_name_is_used_once(field):
    assert "amir is on Team Alpha" in field.refused("rita #operations /team add Charlie @amir")
    assert "already" in field.refused("rita #operations /team add ALPHA @kim")
    field.do("rita #operations /team remove Alpha @amir")
    field.do("rita #operations /team join Bravo @amir, @kim")
    assert "Bravo: bea (leader), amir, kim" in field.do("zed dm /team list")


def test_a_task_that_is_raised_with_its_team_is_never_shown_as_queued(field):
    said = field.type("omar #operations /task Check the pump team:Alpha")
    cards = [(x.kind, x.text.partition(" · ")[0]) for x in said if x.event in ("task", "card")]
    assert cards == [("post", "🔴 ASSIGNED")] * 2
