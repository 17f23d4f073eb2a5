"""`icsbot run`, forked from a process that has done its imports, which saves seconds a start."""

import json
import multiprocessing
import os
import re
import runpy
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.error import HTTPError

from tests.e2e import bot_process
from tests.e2e.slack.workspace import APP_TOKEN, BOT_TOKEN, WITHOUT_PROXY
from tests.processes import clean_environment, eventually

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(
    [
        "bot.cli",
        "bot.web",
        "bot.engine.service",
        "bot.adapters.slack.adapter",
        "alembic.command",
        __name__,
    ]
)


def _icsbot(arguments, folder, environment, output):
    from bot.cli import main

    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    runpy.run_path(str(Path(bot_process.__file__).with_name("clock_hook") / "sitecustomize.py"))
    with output.open("a") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    sys.argv = ["icsbot", *arguments]
    main()


class _Fork(_FORKS.Process):
    """With the two methods of Popen that BotProcess needs."""

    def poll(self):
        return self.exitcode

    def wait(self, seconds=30):
        self.join(seconds)
        return self.exitcode


class ForkedBot(bot_process.BotProcess):
    def _fork(self, output, *arguments):
        clock = {"TEST_CLOCK_OFFSET_FILE": str(self._offset_file)}
        environment = clean_environment(**self.settings, **clock)
        fork = _Fork(
            target=_icsbot, args=(arguments, self.folder, environment, output), daemon=True
        )
        fork.start()
        return fork

    def start(self, *ready):
        before = len(self.log)
        self.process = self._fork(self._log, "run")

        def is_ready():
            assert self.process.poll() is None, self.log
            return all(phrase in self.log[before:] for phrase in ready)

        if ready:
            eventually(is_ready, f"the bot to log {ready}")
        return self

    def command(self, *arguments):
        """Another `icsbot` command with the same settings: its exit status and its output."""
        output = self.folder / "output"
        output.write_text("")
        return self._fork(output, *arguments).wait(), output.read_text()

    def record(self):
        status, said = self.command("export", "json", "--out", "record.json")
        assert status == 0, said
        return json.loads((self.folder / "record.json").read_text())

    def _page(self, path):
        url = re.findall(r"Health is at (\S+)/health", self.log)[-1]
        try:
            answer = WITHOUT_PROXY.open(f"{url}/{path}", timeout=30)
        except HTTPError as failing:
            answer = failing
        with answer:
            return answer.read().decode()

    def faults(self):
        """Those that its health endpoint reports."""
        return " ".join(json.loads(self._page("health"))["faults"])

    def has_sent_all(self):
        return 'icsbot_outbox{platform="slack"} 0.0' in self._page("metrics")


@contextmanager
def watched(bot):
    """Whatever a test does to the bot, its log holds no token and no traceback."""
    with bot:
        yield bot
    for never_logged in (BOT_TOKEN, APP_TOKEN, "Traceback"):
        assert never_logged not in bot.log
