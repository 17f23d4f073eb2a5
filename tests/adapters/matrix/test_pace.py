import asyncio

from bot.adapters.matrix.pace import Pace, Way


def order_of(*ways):
    """Starts a request of each way, in turn. Each one yields to the others before it ends."""

    async def request(pace, number, way, seen):
        async with pace.turn(way):
            seen.append(f"begin {number}")
            await asyncio.sleep(0)
            seen.append(f"end {number}")

    async def run():
        pace, seen = Pace(), []
        await asyncio.gather(*(request(pace, *each, seen) for each in enumerate(ways, 1)))
        return ", ".join(seen)

    return asyncio.run(run())


def test_posts_go_side_by_side_and_an_answer_waits_for_none():
    assert order_of(Way.ORDINARY, Way.ORDINARY, Way.FIRST).startswith("begin 1, begin 2, begin 3")


def test_a_card_waits_for_the_answer_that_is_ahead_of_it():
    assert order_of(Way.FIRST, Way.ORDINARY) == "begin 1, end 1, begin 2, end 2"


def test_nothing_is_sent_beside_an_invitation():
    one_at_a_time = "begin 1, end 1, begin 2, end 2, begin 3, end 3"
    assert order_of(Way.ORDINARY, Way.ALONE, Way.FIRST) == one_at_a_time


def test_a_request_that_hangs_does_not_stop_the_rest():
    async def run():
        pace = Pace()
        async with asyncio.timeout(60), pace.turn(Way.ALONE), pace.turn(Way.ALONE):
            return "sent"

    assert asyncio.run(run()) == "sent"
