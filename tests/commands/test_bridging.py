import re

import pytest


def code_from(stage, outlet, line):
    assert "direct message" in stage.say(outlet, line).text
    sent = outlet.of("code")[-1]
    assert sent.alerted == {line.split()[0]}
    return re.search(r"!ics code \S+", sent.text)[0]


def bridge(stage):
    assert stage.say(
        stage.two, "mia hall " + code_from(stage, stage.one, "dana command /bridge")
    ).post.answer.ok


def test_the_other_platform_knows_nothing_of_the_incident_until_it_is_joined(wired):
    assert "No incident is open" in wired.say(wired.two, "mia hall !status").text
    assert not wired.say(wired.two, "mia hall !status incident:#1").post.answer.ok
    assert not wired.say(wired.one, "pat command /bridge").post.answer.ok


def test_a_code_works_once_and_not_for_long(wired):
    stale = code_from(wired, wired.one, "dana command /bridge")
    wired.until("06:16")
    assert "expired" in wired.say(wired.two, f"mia hall {stale}").text

    fresh = code_from(wired, wired.one, "dana command /bridge")
    assert "other platform" in wired.say(wired.one, f"dana command {fresh}").text
    assert wired.say(wired.two, f"mia hall {fresh.lower()}").post.answer.ok
    assert "used" in wired.say(wired.two, f"mia hall {fresh}").text
    assert fresh[-5:] not in str(wired.record()["journal"])


def test_a_213_from_one_side_is_answered_from_the_other_and_both_cards_follow(wired):
    wired.say(wired.one, "omar operations /213 logistics Need 20 cots")
    bridge(wired)

    wired.say(
        wired.two, "mia logistics !reply Coming", thread=wired.two.card("M-1", "logistics").id
    )

    assert [each.alerted for each in wired.one.of("reply")] == [{"omar"}]
    assert [each.alerted for each in wired.two.of("reply")] == [set()]
    for side in (wired.one, wired.two):
        assert side.card("M-1", "operations").text.startswith("🔵 REPLIED")


def test_someone_on_the_other_side_can_be_given_a_position(wired):
    bridge(wired)
    wired.say(wired.two, "mia finance !checkin")
    wired.say(wired.one, "dana command /role fsc @mia", mentions={})
    wired.say(wired.one, "omar operations /213 finance Cost code?")
    assert wired.two.card("M-1", "finance").alerted == {"mia"}
    assert wired.one.card("M-1", "finance").alerted == set()


@pytest.fixture
def linked(wired):
    """lee had already worked on the second platform as `lee2` before linking."""
    bridge(wired)
    wired.say(wired.one, "lee logistics /checkin agency:Works")
    wired.until("07:00")
    wired.say(wired.two, "lee2 logistics !checkin every:1h")
    wired.say(wired.two, "lee2 logistics !213 planning Weather?")
    wired.say(
        wired.two,
        "dana2 hall !230 add 1400 Tactics with:@lee2",
        mentions={"@lee2": (wired.event(wired.two, "lee2 a b").user,)},
    )
    answer = wired.say(wired.two, "lee2 dm " + code_from(wired, wired.one, "lee logistics /link"))
    assert answer.post.answer.ok, answer.text
    return wired


def test_linked_accounts_are_one_person_with_one_set_of_rights_items_and_hours(linked):
    linked.until("09:00")
    assert linked.say(linked.two, "lee2 logistics !role spul @sue").post.answer.ok
    assert linked.say(linked.one, "lee logistics /213 cancel M-1 Found out").post.answer.ok
    assert "Sent M-1" in linked.say(linked.one, "lee dm /214").text
    assert [
        each["hours"] for each in linked.record()["people"] if each["name"].startswith("lee")
    ] == [3]
    assert ("planning", "lee2") in linked.two.invited
    assert linked.two.of("missed-checkin") == []


@pytest.mark.parametrize(("side", "account"), [("one", "lee"), ("two", "lee2")])
def test_a_linked_person_is_reminded_where_they_last_typed(linked, side, account):
    linked.say(getattr(linked, side), f"{account} dm !status")
    linked.until("13:40")
    alerted = {x.platform: x.of("reminder")[0].alerted for x in (linked.one, linked.two)}
    assert alerted == {"one": set(), "two": set(), side: {account}}


def test_a_link_code_is_no_use_on_the_same_platform(wired):
    assert "one platform only" in wired.say(wired.one, "lee logistics /link").text
    bridge(wired)
    code = code_from(wired, wired.one, "lee logistics /link")
    assert not wired.say(wired.one, f"mal lobby {code}").post.answer.ok
