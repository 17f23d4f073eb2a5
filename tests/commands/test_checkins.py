import pytest

ALPHA = {"amir", "ali"}


@pytest.fixture
def out(field):
    """Alpha went out on T-1 at 0600."""
    return field.prepare(
        "dana #command /ics role sofr @sam",
        "rita #operations /task Survey Oak Street team:Alpha",
    )


def test_signing_in_and_out_counts_hours_over_shifts(flood):
    flood.do('amir #operations /checkin agency:"County Fire" skills:EMT, ham')
    flood.until("08:30")
    assert "2 h 30 min on duty" in flood.do("amir #operations /checkout")
    assert "not signed in" in flood.refused("amir #operations /checkout")
    flood.until("10:00")
    flood.do("amir #operations /checkin")
    flood.until("11:00")

    assert (
        flood.person("amir").items()
        >= {
            "agency": "County Fire",
            "skills": ["emt", "ham"],
            "checked_in": "2027-04-12T10:00:00-04:00",
            "checked_out": None,
            "hours": 3.5,
        }.items()
    )


def test_someone_without_chat_is_signed_in_and_out_by_name(flood):
    flood.do("pat #planning /checkin name:“José Núñez” agency:“Red Cross”")
    assert flood.person("pat")["checked_in"] is None
    assert 'Try: /checkout name:"José Núñez"' in flood.refused('zed dm /checkout name:"Jose Núñez"')
    flood.do('zed dm /checkout name:"josé núñez"')
    assert flood.person("José Núñez")["checked_out"] is not None


def test_a_bystander_cannot_sign_out_someone_who_is_on_chat(flood):
    flood.do("rita #operations /checkin")
    flood.refused("zed #operations /checkout name:rita")
    flood.do("omar #operations /checkout name:rita")


def test_checking_in_again_is_a_status_and_not_a_new_shift(flood):
    flood.do("amir #operations /checkin")
    flood.do("amir dm /checkin At the gym")
    assert len(flood.person("amir")["shifts"]) == 1
    assert "At the gym" in flood.posts("checkin", to="#operations")[0].text


def test_the_ladder_of_a_silent_team(out):
    out.until("06:20")
    out.do('amir #operations /checkin Water is rising at:"Oak and 5th"')
    out.until("09:00")

    assert out.alerts("checkin-due") == [("07:20", ALPHA)]
    assert out.alerts("missed-checkin") == [
        ("07:30", {"rita"}),
        *((clock, {"sam", "dana"}) for clock in ("07:50", "08:20", "08:50")),
    ]
    alert = out.posts("missed-checkin")[0].text
    assert all(
        fact in alert for fact in ("Team Alpha", "0620", "Water is rising", "Oak and 5th", "T-1")
    )


def test_contact_ends_the_alarm_and_tells_those_who_were_alerted(out):
    out.until("07:35")
    out.do("zed #operations /checkin team:Alpha By radio: all well")
    out.until("08:40")
    assert out.alerts("contact") == [("07:35", {"rita", "sam", "dana"})]
    assert len(out.posts("missed-checkin")) == 2
    assert [clock for clock, _ in out.alerts("checkin-due")] == ["07:00", "08:35"]


@pytest.mark.parametrize(
    "line",
    [
        "ali #operations/T-1 Half done",
        "ali #operations/T-1 !ack",
        "amir dm /task note T-1 Half done",
        "amir dm /report Tree down",
        "amir dm /checkin",
        "amir dm /214 Met the owner",
        "amir dm !here",
        "zed dm /task note T-1 Half done from:Alpha",
        "zed dm /task note T-1 Half done from:ali",
    ],
)
def test_what_counts_as_contact(out, line):
    out.until("06:40")
    out.type(line)
    out.until("07:45")
    assert out.alerts("checkin-due") == [("07:40", ALPHA)]


@pytest.mark.parametrize(
    "line",
    [
        "amir #operations Good morning",
        'zed dm /task note T-1 The road is closed from:"County EOC"',
        "zed dm /task note T-1 We can see their truck from:Bravo",
        "amir dm /ics status",
        "amir dm /task done T-9 Oops",
        "rita #operations/T-1 Any news?",
        "bea dm /task note T-1 I think they are fine",
        "rita dm /checkin team:Alpha every:1h",
    ],
)
def test_what_does_not(out, line):
    out.until("06:40")
    out.type(line)
    out.until("07:05")
    assert out.alerts("checkin-due") == [("07:00", ALPHA)]


def test_the_last_status_is_still_given_after_later_contact(out):
    out.do("amir #operations /checkin At the fire station")
    out.do("amir #operations/T-1 !ack")
    out.until("07:10")
    assert "At the fire station" in out.posts("missed-checkin")[0].text


def test_the_schedule_ends_with_the_task(out):
    out.do("amir #operations/T-1 !done All clear")
    out.until("12:00")
    assert out.posts("checkin-due") == []


def test_cancelling_a_silent_teams_task_does_not_end_the_search_for_it(out):
    out.until("07:15")
    out.do("rita #operations /task cancel T-1 No longer needed")
    out.until("07:35")
    out.do("rita #operations /checkin team:Alpha every:off")
    out.until("12:00")
    assert [clock for clock, _ in out.alerts("missed-checkin")] == ["07:10", "07:30"]
    assert out.alerts("contact") == [("07:35", {"sam", "dana"})]


@pytest.mark.parametrize("every", ["2h", "off"])
def test_only_a_supervisor_relaxes_a_schedule(out, every):
    assert "Ask rita" in out.refused(f"amir #operations /checkin team:Alpha every:{every}")
    out.do(f"rita #operations /checkin team:Alpha every:{every}")
    out.until("07:59")
    assert out.posts("checkin-due") == []


def test_anyone_may_shorten_it_and_nobody_is_late_before_being_asked(out):
    out.until("06:50")
    out.do("zed #operations /checkin team:Alpha every:15m")
    out.until("07:00")
    assert out.alerts("checkin-due") == [("06:50", ALPHA)]
    assert out.alerts("missed-checkin") == [("07:00", {"rita"})]


def test_a_free_team_cannot_give_itself_a_longer_schedule_for_its_next_task(field):
    field.do("amir #operations /checkin team:Alpha every:8h")
    field.do("rita #operations /task Survey team:Alpha")
    field.until("07:00")
    assert field.alerts("checkin-due") == [("07:00", ALPHA)]


def test_off_does_not_outlast_the_task(out):
    out.do("rita #operations /checkin team:Alpha every:off")
    out.do("amir #operations/T-1 !done Clear")
    out.do("rita #operations /task Next street team:Alpha")
    out.until("07:00")
    assert out.alerts("checkin-due") == [("07:00", ALPHA)]


@pytest.mark.parametrize(
    ("who", "supervisor"),
    [
        ("kim #logistics", "lee"),
        ("kim dm", "omar"),
        ("rita #operations", "omar"),
        ("lee #logistics", "dana"),
        ("bea #planning", "rita"),
    ],
)
def test_a_person_is_prompted_directly_and_then_their_supervisor_is_told(field, who, supervisor):
    field.do(f"{who} /checkin every:30m")
    field.until("06:45")
    assert [(x.clock, x.to) for x in field.posts("checkin-due")] == [
        ("06:30", f"@{who.split()[0]}")
    ]
    assert field.alerts("missed-checkin") == [("06:40", {supervisor})]


def test_signing_out_ends_a_persons_schedule(flood):
    flood.do("kim #logistics /checkin every:30m")
    flood.refused("kim #logistics /checkin every:off")
    flood.do("kim #logistics /checkout")
    flood.until("09:00")
    assert flood.posts("checkin-due") == []


def test_a_bystanders_reaction_to_a_prompt_does_nothing(out):
    out.until("07:01")
    assert out.type("bea #operations !here", tentative=True) == []
    out.until("07:10")
    assert len(out.posts("missed-checkin")) == 1
