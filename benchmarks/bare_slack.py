"""Starts the bare slack-bolt app, on a fake of its own."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.e2e.slack.fake import FakeSlack
from tests.processes import clean_environment, eventually


@contextmanager
def bare_app() -> Iterator[tuple[FakeSlack, int]]:
    """Its fake, and its process id."""
    with FakeSlack() as slack:
        process = subprocess.Popen(
            [sys.executable, Path(__file__).with_name("slack_bare_app.py")],
            env=clean_environment(**slack.settings),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        try:
            eventually(lambda: slack.is_connected, "the bare app")
            yield slack, process.pid
        finally:
            process.kill()
            process.wait()
