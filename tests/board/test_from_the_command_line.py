"""The board as `icsbot run` serves it."""

import re
import subprocess

from tests.board.conftest import fetch
from tests.processes import ICSBOT, clean_environment, eventually, free_port


def test_the_link_that_the_running_bot_gives_shows_what_is_typed_next(tmp_path):
    said, port = tmp_path / "said", free_port()
    settings = clean_environment(ICSBOT_LISTEN=str(port), COLUMNS="200", PYTHONUNBUFFERED="1")
    with (
        said.open("w") as out,
        subprocess.Popen(
            [ICSBOT, "run"], cwd=tmp_path, env=settings, stdin=subprocess.PIPE, stdout=out
        ) as bot,
    ):

        def send(line):
            bot.stdin.write(f"{line}\n".encode())
            bot.stdin.flush()

        send("/ics open Mill Creek\n/ics board link")
        pattern = rf"http://127\.0\.0\.1:{port}/board/\w{{32}}"
        link = eventually(lambda: re.search(pattern, said.read_text()), "the link")[0]
        assert fetch(link)[0] == 200
        send("/213 logistics Need 20 cots")
        eventually(lambda: b"Need 20 cots" in fetch(f"{link}/state")[2], "the message")
    assert bot.returncode == 0
