"""Running the installed `icsbot` command, away from the developer's own settings."""

import os
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

ICSBOT = str(Path(sys.executable).with_name("icsbot"))
WITHOUT_PROXY = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def clean_environment(**settings):
    ours = ("ICSBOT_", "SLACK_", "MATRIX_")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    # So that no test can reach the real Slack, whatever tokens it sets.
    return {**inherited, "SLACK_API_URL": "http://127.0.0.1:9/api", **settings}


def icsbot(*arguments, cwd, input="", **settings):
    return subprocess.run(
        [ICSBOT, *map(str, arguments)],
        cwd=cwd,
        input=input,
        env=clean_environment(**settings),
        capture_output=True,
        text=True,
        timeout=120,
    )


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def eventually(look, what="the condition", seconds=45):
    """Polls until `look` returns something true, and returns that."""
    deadline = time.monotonic() + seconds
    while True:
        began = time.monotonic()
        if found := look():
            return found
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        # A costly look is taken less often, or it would starve what it is waiting for.
        time.sleep(min(0.03 + 4 * (time.monotonic() - began), 0.5))
