"""The memory of `icsbot run` on the Slack fake, through 100,000 commands."""

import re
import sys
from collections.abc import Iterator
from tempfile import TemporaryDirectory
from time import sleep

from benchmarks.figures import Figure, megabytes
from benchmarks.matrix_latency import echo_megabytes
from tests.e2e.slack.fake import FakeSlack
from tests.e2e.slack.workspace import READY
from tests.processes import WITHOUT_PROXY

_AT_ONCE, _PEOPLE = 100, 50


def _commands(first: int) -> Iterator[tuple[str, str, str]]:
    """Of each twenty, one is a 213, one answers an earlier 213, and the rest are log entries."""
    for number in range(first, first + _AT_ONCE):
        typed = f"/214 Walked street {number}"
        if number % 20 == 0:
            typed = f"/213 logistics Need crate {number}"
        elif number % 20 == 1 and first:
            typed = f"/213 reply M-{(number - _AT_ONCE) // 20 + 1} Coming from:Depot"
        yield f"volunteer{number % _PEOPLE}", "lobby", typed


def _has_finished(metrics_url: str, commands: int) -> bool:
    with WITHOUT_PROXY.open(metrics_url) as page:
        metrics = page.read().decode()
    handled = re.findall(r'icsbot_events_total{platform="slack",result="handled"} (\S+)', metrics)
    return float(handled[0]) >= commands and 'icsbot_outbox{platform="slack"} 0.0' in metrics


def measure(quick: bool) -> list[Figure]:
    total, seen = 1000 if quick else 100_000, {}
    bare = echo_megabytes()
    with FakeSlack() as slack, TemporaryDirectory() as folder:
        for number in range(_PEOPLE):
            slack.state.add_user(f"volunteer{number}")
        bot = slack.bot(folder, ICSBOT_COMMANDS_A_MINUTE="100000")
        try:
            bot.start(READY)
            slack.open_incident()
            metrics_url = re.findall(r"Health is at (\S+)/health", bot.log)[0] + "/metrics"
            for done in range(_AT_ONCE, total + 1, _AT_ONCE):
                slack.burst(_commands(done - _AT_ONCE))
                while not _has_finished(metrics_url, done):
                    sleep(0.25)
                if done % (total // 10) == 0:
                    seen[done] = megabytes(bot.process.pid)
                    print(f"{done:,} commands: {seen[done]:.1f} MB", file=sys.stderr, flush=True)
        finally:
            bot.stop()
    what, early = f"Memory on Slack after {total:,} commands", total // 10
    return [
        Figure(what, seen[total], "MB", bare, "a bare nio echo bot", most_times=2.5),
        Figure(what, seen[total], "MB", seen[early], f"itself after {early:,}", most_times=1.1),
    ]
