"""`icsbot run`, forked from a process that has done its imports, which saves seconds a start."""

import json
import multiprocessing
import os
import runpy
import sys
from contextlib import contextmanager
from pathlib import Path

from tests.e2e import bot_process
from tests.e2e.slack.workspace import APP_TOKEN, BOT_TOKEN
from tests.processes import clean_environment, eventually

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(
    ["bot.cli", "bot.engine.service", "bot.adapters.slack.adapter", "alembic.command", __name__]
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

    def record(self):
        assert self._fork(self._log, "export", "json", "--out", "record.json").wait() == 0
        return json.loads((self.folder / "record.json").read_text())


@contextmanager
def watched(bot):
    """Whatever a test does to the bot, its log holds no token and no traceback."""
    with bot:
        yield bot
    for never_logged in (BOT_TOKEN, APP_TOKEN, "Traceback"):
        assert never_logged not in bot.log
