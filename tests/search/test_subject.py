"""The lost person report and the find."""

import pytest

REPORT = '/ics lost Walter Reyes age:74 at:38.567,-78.386 from:Daughter medical:"Has dementia"'


def heard(stage, words):
    return {each.to for each in stage.heard if words in each.text}


@pytest.fixture
def staffed(search):
    return search.prepare(
        "dana #command /ics role pio @ida",
        "dana #command /ics role family @fay",
        "pat #planning /ics evacuation Litter to the gate",
        "pat #planning /ics preplan Carry out by the road type:evacuation",
        "rita #operations /task Sweep type:sweep team:Alpha",
        "rita #operations /task Sweep type:sweep team:Bravo",
    )


def test_the_report_yields_a_briefing_for_all_and_a_profile_for_the_staff(search):
    search.do(f"pat #planning {REPORT}")
    search.do('pat dm /ics lost walter clothing:"Red coat" from:Neighbour mind:Angry')
    assert heard(search, "dementia") == {"@dana", "@omar", "@lee"}
    briefing = search.do("amir #operations /ics subject")
    assert briefing.split("\n")[:3] == [
        "Briefing for searchers: Walter Reyes",
        "Age: 74",
        "Clothing: Red coat",
    ]
    assert "dementia" not in briefing + search.do("amir dm /ics subject profile")
    profile = search.do("dana dm /ics subject profile")
    assert "Told by: Daughter\nMedical: Has dementia" in profile
    assert "Told by: Neighbour\nState of mind: Angry" in profile
    assert "LKP" in search.do("pat #planning /ics map list")
    assert "Unknown male" in search.do("pat dm /ics lost Unknown male age:30")


@pytest.mark.parametrize(
    "typed",
    [
        "/ics lost Walter Reyes medical:early dementia",
        "/ics lost Walter Reyes medicl:dementia",
        "/ics lost Walter Reyes medical:dementia seen:never",
        '/ics find He has dementia at:"the creek',
        "/ics fnid He has dementia",
    ],
)
def test_a_slip_does_not_put_restricted_words_in_the_channel(search, typed):
    (answer,) = [x for x in search.type(f"pat #planning {typed}") if x.kind == "answer"]
    assert answer.ok is False
    assert heard(search, "dementia") <= {"@pat"}


def test_a_find_reaches_the_ic_and_operations_alone_with_the_evacuation_plan(staffed):
    staffed.do("amir #operations /ics find Deceased at:38.5838,-78.3628")
    assert heard(staffed, "Deceased") == heard(staffed, "38.58") == {"@dana", "@omar", "@amir"}
    assert heard(staffed, "Litter to the gate") == heard(staffed, "Carry out") >= {"@dana", "@omar"}
    for asked in ("show F-1", "oplog", "status", "team list", "mine"):
        for person in ("ida", "pat", "bea"):
            assert "Deceased" not in staffed.do(f"{person} dm /ics {asked}")
    assert not [x for x in staffed.heard if x.to.startswith("#") and "found" in x.text.lower()]


def test_the_action_plans_medical_plan_is_brought_up_too(search):
    search.do("pat #planning /ics iap part 206 Hospital: Page Memorial")
    search.do("amir dm /ics find Alive")
    assert heard(search, "Page Memorial") >= {"@dana", "@omar"}


def test_the_ic_decides_when_each_hears(staffed):
    staffed.do("amir dm /ics find Deceased")
    staffed.refused("omar dm /ics find tell teams")
    staffed.do("dana dm /ics find tell family Go to them in person")
    assert "@fay" in heard(staffed, "Deceased") and heard(staffed, "in person") == {"@fay"}
    assert "@ida" not in heard(staffed, "Deceased")
    staffed.do("dana dm /ics find tell teams Return to base")
    (news,) = staffed.posts("found")
    assert news.mentions == {"amir", "ali", "bea", "rita"}
    staffed.do("dana dm /ics find tell press")
    assert heard(staffed, "Deceased") == {"@dana", "@omar", "@amir", "@fay", "@ida"}


def test_a_find_that_nobody_acknowledges_is_raised(staffed):
    staffed.do("amir dm /ics find Alive")
    staffed.until("06:06")
    assert staffed.alerts("unacknowledged") == [("06:05", {"dana"})]
    staffed.until("06:16")
    assert staffed.alerts("overdue") == [("06:15", {"dana", "omar", "pat"})]
    staffed.do("dana dm !ack F-1")
    staffed.until("06:50")
    assert len(staffed.posts("overdue")) == 1
    assert heard(staffed, "Alive") == {"@dana", "@omar", "@amir"}


def test_a_mistaken_find_is_taken_back_from_those_who_heard(staffed):
    staffed.do("amir dm /ics find Alive")
    staffed.do("dana dm /ics find tell teams")
    staffed.do("omar dm /ics find withdraw F-1 It was a hiker")
    assert "The search goes on" in staffed.posts("found")[-1].text
    assert "No find" in staffed.refused("dana dm /ics find tell press")
