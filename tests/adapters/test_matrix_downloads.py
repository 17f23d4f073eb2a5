"""A file that is slow to come waits in the database: it holds up nothing, and is not lost."""

import asyncio
from types import SimpleNamespace

from bot.adapters.matrix.downloads import Downloads
from bot.adapters.matrix.memory import Memory


def test_a_file_that_does_not_come_at_once_is_fetched_later_even_by_another_process(wired):
    wired.say(wired.one, "omar operations /213 log Need sandbags")
    event = wired.event(wired.one, "lee logistics ", thread=wired.one.card("M-1", "logistics").id)
    source = {"content": {"body": "levee.jpg", "url": "mxc://localhost/abc"}}

    def downloads(fetch):
        async def read(room, stored):
            return event

        session = SimpleNamespace(user_id="@bot:localhost", fetch=fetch)
        return Downloads(wired.engine, session, Memory(wired.engine, session), read)

    async def broken(path, most):
        raise ConnectionError

    async def working(path, most):
        return b"JFIF"

    async def story():
        await downloads(broken).take(event, source)
        assert await wired.engine.recall_all("matrix", "@bot")
        tending = asyncio.create_task(downloads(working).tend())
        async with asyncio.timeout(30):
            while "{}" not in (await wired.engine.recall_all("matrix", "@bot")).values():  # noqa: ASYNC110
                await asyncio.sleep(0.01)
        tending.cancel()

    wired.run(story())
    assert wired.record()["journal"][-1]["text"].startswith(
        "Kept file 1 on M-1: levee.jpg (4 bytes"
    )
