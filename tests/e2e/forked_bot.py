"""`icsbot`, forked from a process that has done its imports, which saves seconds a start."""

import multiprocessing
import os
import runpy
import sys
from pathlib import Path

from tests.e2e.bot_process import BotProcess
from tests.snapshots import migrated

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["tests.e2e.warm_start"])


def _icsbot(arguments, folder, environment, output):
    from bot.cli import main

    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    runpy.run_path(str(Path(environment["PYTHONPATH"], "sitecustomize.py")))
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


class ForkedBot(BotProcess):
    def start(self, *ready):
        if "ICSBOT_DB" not in self.settings:
            migrated(self.folder / "icsbot.db")
        return super().start(*ready)

    def _spawn(self, arguments, environment, output):
        fork = _Fork(
            target=_icsbot, args=(arguments, self.folder, environment, output), daemon=True
        )
        fork.start()
        return fork
