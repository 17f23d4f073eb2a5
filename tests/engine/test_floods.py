from datetime import timedelta

import pytest

from tests.platform_double import TwoPlatforms


@pytest.fixture
def limited(new_stage):
    """Thirty commands a minute."""
    stage = new_stage(kind=TwoPlatforms, commands_a_minute=30).staffed()
    stage.engine.connected("one")
    return stage


def refusals(stage):
    return [x.text for x in stage.one.sent if x.post.answer and not x.post.answer.ok]


def test_a_flood_gets_one_refusal_and_the_rest_is_never_run(limited):
    for number in range(60):
        limited.queue(limited.one, f"kim operations /214 Entry {number}", key=f"k{number}")
    limited.flush()

    (refusal,) = refusals(limited)
    assert "more than 30 commands in a minute" in refusal and "Entry 30" in refusal
    limited.down_until("06:01")
    limited.queue(limited.one, "kim operations /214 Entry 45", key="k45")
    limited.say(limited.one, "kim operations /214 Calm again")
    written = [each["text"] for each in limited.record()["journal"] if each["by"] == "kim"]
    assert written == [*(f"Entry {number}" for number in range(30)), "Calm again"]


def test_the_pause_ends_after_a_minute(limited):
    for _ in range(31):
        limited.queue(limited.one, "kim operations /help")
    limited.until("06:00:59")
    limited.queue(limited.one, "kim operations /214 Too soon")
    limited.until("06:01")
    assert limited.say(limited.one, "kim operations /214 In time").post.answer.ok
    assert [x["text"] for x in limited.record()["journal"] if x["by"] == "kim"] == ["In time"]


def test_others_go_before_the_flood_and_so_does_its_own_priority_1(limited):
    for number in range(25):
        limited.queue(limited.one, f"kim operations /213 logistics Item {number}")
    limited.queue(limited.one, "kim operations /213 logistics Levee priority:1")
    limited.queue(limited.one, "omar operations /213 logistics Cots")
    limited.flush()

    order = [each.post.items[0] for each in limited.one.sent if each.post.items]
    assert order[0] == "M-26"
    assert order[: order.index("M-11")].count("M-27") == 3
    assert len(limited.one.of("message")) == 27 * 2


def test_catching_up_is_never_refused(limited):
    limited.down_until("07:00")
    limited.engine.connected("one")
    for number in range(45):
        limited.queue(limited.one, f"kim dm /214 Entry {number}", age=timedelta(seconds=20))
    assert limited.say(limited.one, "kim dm /214 Now").post.answer.ok
    assert refusals(limited) == []
    assert sum(each["by"] == "kim" for each in limited.record()["journal"]) == 46


def test_forms_count_too(limited):
    def submit(number):
        form = limited.event(limited.one, "kim operations /task", fields={"text": f"Job {number}"})
        return limited.run(limited.engine.submit(form))

    assert [submit(number) for number in range(30)] == [{}] * 30
    assert "more than 30 commands" in submit(30)["text"]
