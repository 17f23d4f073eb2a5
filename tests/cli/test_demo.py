"""`icsbot demo`."""

import asyncio
import re

import aiohttp

from bot import demo, web
from tests.documents.reading import words


def test_it_plays_to_the_end_and_leaves_its_forms_in_a_new_folder(cli, tmp_path):
    (tmp_path / "icsbot-demo").mkdir()
    ran = cli("demo", "--speed", "0", ICSBOT_DB="real.db")
    assert ran.status == 0 and "⚠️" not in ran.out, ran
    assert [x.name for x in tmp_path.iterdir() if x.is_file() or any(x.iterdir())] == [
        "icsbot-demo-2"
    ]
    report = words((tmp_path / "icsbot-demo-2/after-action-report.pdf").read_bytes())
    assert "#14 0958 M-10" in report and "Missed Check-Ins (1)" in report


def test_the_wall_board_follows_it(tmp_path, capsys):
    async def watch(bound):
        playing, out = asyncio.create_task(demo.play(tmp_path, bound, 1200, watched=False)), ""
        async with aiohttp.ClientSession() as session:
            while not playing.done():
                await asyncio.sleep(0.05)
                out += capsys.readouterr().out
                if link := re.search(r"http://127\.0\.0\.1:\d+/board/\w+", out):
                    async with session.get(f"{link[0]}/state") as answer:
                        if "large fir" in await answer.text():
                            return playing.cancel()
        return False

    with web.bind("127.0.0.1:0") as bound:
        assert asyncio.run(watch(bound))
