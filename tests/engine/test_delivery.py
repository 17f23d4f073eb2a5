import asyncio

from bot.chat.adapter import Throttled, Undeliverable
from bot.chat.events import Address, Standing, User
from tests.platform_double import failing, to_logistics


def test_holders_are_invited_to_their_channels_with_their_standing(wired):
    wired.say(wired.one, "lee logistics /role spul @sue")

    def channels_of(user):
        return {channel for channel, invited in wired.one.invited if invited == user}

    assert len(channels_of("dana")) == 5
    assert channels_of("lee") == {"logistics", "command", "planning"}
    assert channels_of("sue") == {"logistics"}
    assert len(wired.one.invited) == len(set(wired.one.invited))
    assert wired.one.standing["logistics"] == {
        "dana": Standing.COMMANDER,
        "lee": Standing.CHIEF,
        "sue": Standing.STAFF,
    }
    wired.say(wired.one, "dana command /role lsc none")
    assert "lee" not in wired.one.standing["logistics"]


def test_when_rate_limited_priority_1_goes_next_then_answers_and_nothing_is_lost(wired):
    wired.one.fault = failing(Throttled(5, everywhere=True), lambda *_: True)
    for number in range(50):
        wired.queue(wired.one, f"driver{number % 10} operations /213 logistics Item {number}")
    wired.flush()
    wired.queue(wired.one, "omar operations /213 logistics Levee failing priority:1")
    wired.one.fault = lambda *_: None
    wired.flush()
    assert wired.one.sent == []

    wired.until("06:00:05")
    wired.flush()

    first, *rest = wired.one.sent
    assert (first.post.heads, first.alerted) == ("M-51", {"lee"})
    assert all(each.post.answer for each in rest[:51])
    assert [x.post.heads for x in rest if x.alerted] == [f"M-{number}" for number in range(1, 51)]
    assert len(wired.one.sent) == 51 * 3


def test_waiting_edits_merge_and_a_thread_keeps_its_order(wired):
    for line in (
        "omar operations /213 logistics Cots",
        "lee logistics !ack M-1",
        "lee logistics !reply M-1 Coming",
        "omar operations !close M-1",
    ):
        wired.queue(wired.one, line)
    wired.flush()

    card, reply, edit = (
        x for x in wired.one.sent if x.post.to.channel == "operations" and not x.post.answer
    )
    assert reply.post.to == Address("operations", card.id)
    assert (edit.action, edit.id) == ("edit", card.id)
    assert "COMPLETED" in edit.text


def test_a_failing_channel_holds_up_no_other_and_is_tried_again_under_the_same_key(wired):
    tried = []
    wired.one.fault = failing(
        ConnectionError(), lambda a, post: to_logistics(a, post) and not tried.append(post)
    )
    wired.say(wired.one, "omar operations /213 logistics Cots")
    wired.say(wired.one, "omar operations /213 planning Weather?")
    assert wired.one.card("M-2", "planning").alerted == {"pat"}

    wired.one.fault = lambda *_: None
    wired.until("06:01")
    wired.flush()

    arrived = wired.one.card("M-1", "logistics").post
    assert (arrived.key, arrived.maybe_sent, tried[0].maybe_sent) == (tried[0].key, True, False)


def test_a_channel_that_hangs_holds_up_no_other(wired):
    post, planning_heard = wired.one.post, asyncio.Event()

    async def slow(what):
        if to_logistics("post", what):
            await asyncio.Event().wait()
        if what.heads == "M-2":
            planning_heard.set()
        return await post(what)

    async def deliver():
        running = asyncio.create_task(wired.engine.couriers["one"].run())
        await asyncio.wait_for(planning_heard.wait(), 30)
        running.cancel()

    wired.one.post = slow
    wired.queue(wired.one, "omar operations /213 logistics Cots")
    wired.queue(wired.one, "omar operations /213 planning Weather?")
    wired.run(deliver())
    assert not any(to_logistics("post", each.post) for each in wired.one.sent)


def test_a_long_wait_for_edits_holds_up_no_news(wired):
    wired.say(wired.one, "omar operations /213 logistics Cots")
    wired.one.fault = failing(Throttled(60), lambda action, _: action == "edit")
    wired.say(wired.one, "lee logistics !ack M-1")
    wired.say(wired.one, "lee logistics !reply M-1 Coming")
    assert [each.alerted for each in wired.one.of("reply")] == [{"omar"}]

    wired.one.fault = lambda *_: None
    wired.until("06:01")
    wired.flush()
    assert "REPLIED" in wired.one.card("M-1", "operations").text


def test_a_deleted_card_is_posted_again(wired):
    wired.say(wired.one, "omar operations /213 logistics Cots")
    wired.one.fault = failing(
        Undeliverable("message_not_found"), lambda action, _: action == "edit"
    )
    wired.say(wired.one, "lee logistics !reply M-1 Coming")
    card = wired.one.card("M-1", "logistics")
    assert (card.action, card.text[:9]) == ("post", "🔵 REPLIED")


def test_a_long_post_goes_on_from_the_part_that_failed(wired):
    wired.say(wired.one, "omar operations /213 logistics Cots")
    reply = " ".join(f"word{number}" for number in range(1000))
    wired.one.fault = failing(
        ConnectionError(), lambda _, post: post.event == "reply" and post.key.endswith("-1")
    )
    wired.say(wired.one, f"lee logistics !reply M-1 {reply}")
    wired.one.fault = lambda *_: None
    wired.down_until("06:05")
    wired.flush()

    parts = wired.one.of("reply")
    assert reply in "".join(each.text for each in parts)
    assert [each.alerted for each in parts] == [{"omar"}] + [set()] * (len(parts) - 1)


def test_where_channels_may_not_be_made_threads_stand_in(wired):
    wired.one.fault = failing(
        Undeliverable("restricted_action"), lambda action, _: action == "make"
    )
    wired.say(wired.one, "erin hall /open Ridge Fire")
    wired.say(wired.one, "erin hall /213 logistics Hose")

    assert "restricted_action" in wired.one.of("channels")[0].text
    assert wired.one.of("message")[0].post.to == Address("hall", wired.one.of("welcome")[3].id)


def test_where_inviting_and_pinning_are_forbidden_the_bot_says_so_once(wired):
    wired.one.fault = failing(
        Undeliverable("restricted_action"), lambda action, _: action in ("invite", "pin")
    )
    for line in ("/role fsc @fay", "/role pio @pia", "/230 add 1400 Tactics", "/board"):
        assert wired.say(wired.one, f"dana command {line}").post.answer.ok
    assert [each.text.split(" (")[0] for each in wired.one.of("not-allowed")] == [
        "⚠️ I may not invite fay",
        "⚠️ I may not pin messages",
    ]


def test_the_schedule_and_the_board_are_pinned(wired):
    for line in ("/230 add 1400 Tactics", "/board", "/213 logistics Cots"):
        wired.say(wired.one, f"pat planning {line}")
    assert wired.one.pinned == [wired.one.card(x, "planning").id for x in ("230", "board")]


def test_a_replaced_channel_gets_its_people_and_open_cards(wired):
    wired.say(wired.one, "omar operations /213 logistics Cots")
    for _ in range(2):
        wired.run(wired.engine.moved("one", "logistics", "upgraded"))
    wired.flush()

    assert {user for channel, user in wired.one.invited if channel == "upgraded"} == {"dana", "lee"}
    assert len(wired.one.of("welcome")) == 1
    wired.say(wired.one, "lee upgraded !reply Coming", thread=wired.one.card("M-1", "upgraded").id)
    assert wired.item("M-1")["status"] == "replied"


def test_a_late_joiner_is_shown_the_open_cards_if_there_are_any(wired):
    wired.say(wired.one, "omar operations /213 logistics Need 20 cots")
    for key, channel in (("a", "logistics"), ("a", "logistics"), ("b", "finance")):
        wired.run(wired.engine.joined("one", key, channel, User("kim", "kim")))
    wired.flush()
    assert ["Need 20 cots" in each.text for each in wired.one.of("current-cards")] == [True]
