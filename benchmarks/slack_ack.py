"""How soon Slack has its acknowledgement when 200 commands come at once.

The strict fake sends them down the socket together, and each is timed from the start of the burst.
icsbot commits a command to disk before it acknowledges it; the bare app only acknowledges.
"""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.figures import Figure, percentile
from tests.e2e.slack.fake import FakeSlack
from tests.e2e.slack.workspace import READY
from tests.processes import clean_environment, eventually

_COMMANDS, _PEOPLE = 200, 40
_BARE = "a bare slack-bolt app"


def measure(quick: bool) -> list[Figure]:
    bursts = 1 if quick else 3
    with FakeSlack() as ours, FakeSlack() as theirs, TemporaryDirectory() as folder:
        for number in range(_PEOPLE):
            ours.state.add_user(f"volunteer{number}")
        bot = ours.bot(folder)
        command = [sys.executable, Path(__file__).with_name("slack_bare_app.py")]
        bare = subprocess.Popen(
            command,
            env=clean_environment(**theirs.settings),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        try:
            bot.start(READY)
            ours.open_incident()
            eventually(lambda: theirs.is_connected, "the bare app")
            for slack in (ours, theirs):
                assert slack.types("omar", "lobby", "/213 finance Warming up")
            ours.sees("finance", "Warming up")
            acks, bare_acks, answers = [], [], []
            for number in range(bursts):
                bare_acks += _burst(theirs, number)
                began = time.perf_counter()
                acks += _burst(ours, number)
                _wait_until_posted(ours, (number + 1) * _COMMANDS)
                answers.append(time.perf_counter() - began)
            assert len(bot.record()["messages"]) == 1 + bursts * _COMMANDS
        finally:
            bare.kill()
            bare.wait()
            bot.stop()
    name = f"Slack acknowledgement in a burst of {_COMMANDS} commands"
    return [
        Figure(
            f"{name}, p99",
            percentile(acks, 0.99),
            "ms",
            percentile(bare_acks, 0.99),
            _BARE,
            under=300,
        ),
        Figure(f"{name}, p50", median(acks), "ms", median(bare_acks), _BARE),
        Figure("That burst recorded and all posted, without rate limits", median(answers), "s"),
    ]


def _burst(slack: FakeSlack, number: int) -> list[float]:
    """In milliseconds."""
    seconds = slack.burst(
        (f"volunteer{each % _PEOPLE}", "lobby", f"/213 logistics Need crate {number}-{each} soon")
        for each in range(_COMMANDS)
    )
    assert None not in seconds, "A command was not acknowledged within Slack's three seconds"
    return [1000 * each for each in seconds]


def _wait_until_posted(slack: FakeSlack, commands: int) -> None:
    """Each command has an answer and two cards."""

    def posted() -> int:
        texts = (each["text"] for each in slack.calls("chat.postMessage"))
        return sum("Need crate" in each or "sent to Logistics" in each for each in texts)

    eventually(lambda: posted() >= 3 * commands, "the burst's posts", seconds=300)


if __name__ == "__main__":
    print(*measure(quick="--quick" in sys.argv), sep="\n")
