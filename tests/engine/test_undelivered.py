import pytest

from bot.chat.adapter import Undeliverable
from bot.chat.events import Address, User
from tests.platform_double import failing, to_logistics


def direct(action, post):
    return action == "post" and isinstance(post.to, User)


@pytest.fixture
def archived(wired):
    """Logistics' channel has refused M-1 and M-2."""
    wired.one.fault = failing(Undeliverable("the channel is archived"), to_logistics)
    wired.say(wired.one, "omar operations /213 logistics Need 20 cots")
    wired.say(wired.one, "omar operations /213 logistics Need fuel")
    return wired


def test_what_a_channel_refuses_goes_to_the_person_and_planning_is_told_once(archived):
    cots, fuel = (each for each in archived.one.sent if each.post.to == User("lee", "lee"))
    assert "Need 20 cots" in cots.text and "Need fuel" in fuel.text
    (warning,) = archived.one.of("bot-trouble")
    assert warning.alerted == {"pat"}
    assert "Logistics on One (the channel is archived)" in warning.text
    assert "2 posts could not be delivered" in archived.say(archived.one, "pat dm /status").text
    listed = archived.say(archived.one, "pat dm /undelivered").text
    assert "• 0600 · message to Logistics on One · M-1 · the channel is archived" in listed


def test_a_retry_sends_each_card_as_it_now_stands(archived):
    archived.say(archived.one, "lee dm !reply M-1 Coming")
    archived.one.fault = lambda *_: None
    assert not archived.say(archived.one, "lee dm /undelivered retry").post.answer.ok

    assert archived.say(archived.one, "pat dm /undelivered retry").post.answer.ok

    cards = [x for x in archived.one.sent if to_logistics("post", x.post) and x.action == "post"]
    assert sorted(each.post.heads for each in cards) == ["M-1", "M-2"]
    assert "REPLIED" in archived.one.card("M-1", "logistics").text
    assert archived.say(archived.one, "pat dm /undelivered").text == "Nothing is undelivered."


def test_clearing_drops_the_posts_and_keeps_the_clock_running(archived):
    assert archived.say(archived.one, "pat dm /undelivered clear").text == "Dropped 2 posts."
    assert "delivered" not in archived.say(archived.one, "pat dm /status").text
    archived.until("10:00")
    assert archived.one.of("overdue")[0].post.items == ("M-1", "M-2")


def test_a_direct_message_that_fails_becomes_a_mention(wired):
    wired.say(wired.one, "lee logistics /checkin every:1h")
    wired.one.fault = failing(Undeliverable("cannot_dm"), direct)
    wired.until("07:00")
    (prompt,) = wired.one.of("checkin-due")
    assert (prompt.post.to, prompt.alerted) == (Address("logistics"), {"lee"})
    assert wired.one.of("bot-trouble") == []


def test_a_one_time_code_never_falls_back_to_a_channel(wired):
    codes = []
    wired.one.fault = failing(
        Undeliverable("cannot_dm"), lambda a, post: direct(a, post) and not codes.append(post)
    )
    wired.say(wired.one, "dana command /bridge")
    assert codes[0].event == "code" and wired.one.of("code") == []
    (warning,) = wired.one.of("bot-trouble")
    assert (warning.post.to, warning.alerted) == (Address("planning"), {"pat"})
    assert "code to dana directly" in wired.say(wired.one, "pat planning /undelivered").text


def test_when_every_way_fails_the_trying_ends(wired):
    tried = []
    wired.one.fault = failing(Undeliverable("no"), lambda _, target: not tried.append(target))
    wired.queue(wired.one, "omar operations /213 logistics Cots")
    wired.flush()
    assert tried
    tried.clear()
    wired.until("06:10")
    assert tried == []


def test_posts_that_keep_failing_are_reported_and_still_arrive(wired):
    wired.one.fault = failing(ConnectionError("HTTP 500"), to_logistics)
    wired.say(wired.one, "omar operations /213 logistics Cots")
    for second in range(0, 180, 15):
        wired.until(f"06:{second // 60:02}:{second % 60:02}")
        wired.flush()
    (warning,) = wired.one.of("bot-trouble")
    assert "Logistics on One were held up from 0600 (HTTP 500)" in warning.text
    assert "still trying" in wired.say(wired.one, "pat dm /undelivered").text

    wired.one.fault = lambda *_: None
    wired.engine.connected("one")
    wired.flush()

    assert wired.one.card("M-1", "logistics").alerted == {"lee"}
    assert wired.say(wired.one, "pat dm /undelivered").text == "Nothing is undelivered."
