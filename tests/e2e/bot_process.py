"""The real `icsbot run`, in a folder of its own, with a clock that the test can move."""

import json
import subprocess
from datetime import UTC, datetime, timedelta
from pathlib import Path

from tests.processes import ICSBOT, clean_environment, eventually, icsbot


def clock_hook(offset_file):
    """Settings by which a process adds the seconds in that file to its clock."""
    hook = Path(__file__).with_name("clock_hook")
    return {"PYTHONPATH": str(hook), "TEST_CLOCK_OFFSET_FILE": str(offset_file)}


class BotProcess:
    def __init__(self, folder, *arguments, **settings):
        self.folder, self.settings = Path(folder), {"ICSBOT_TZ": "UTC", **settings}
        self._arguments = arguments
        self._log, self._offset_file = self.folder / "bot.log", self.folder / "clock-offset"
        self._offset = timedelta()
        self.process = None
        self.skip()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.stop()
        # Shown by pytest when the test fails.
        print(self.log)

    @property
    def log(self):
        return self._log.read_text() if self._log.exists() else ""

    @property
    def now(self):
        return datetime.now(UTC) + self._offset

    def start(self, *ready):
        """Returns once the bot has logged each of these phrases anew."""
        before = len(self.log)
        with self._log.open("a") as log:
            self.process = subprocess.Popen(
                [ICSBOT, "run", *self._arguments],
                cwd=self.folder,
                env=clean_environment(**self.settings, **clock_hook(self._offset_file)),
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )

        def is_ready():
            assert self.process.poll() is None, self.log
            return all(phrase in self.log[before:] for phrase in ready)

        eventually(is_ready, f"the bot to log {ready}")
        return self

    def stop(self):
        if self.process and self.process.poll() is None:
            self.process.terminate()
            try:
                assert self.process.wait(30) == 0, self.log
            finally:
                self.kill()

    def kill(self):
        self.process.kill()
        self.process.wait()

    def skip(self, **length):
        """Move the bot's clock on, as `skip(minutes=20)`."""
        self._offset += timedelta(**length)
        fresh = self._offset_file.with_suffix(".new")
        fresh.write_text(str(self._offset.total_seconds()))
        fresh.replace(self._offset_file)

    def record(self):
        return json.loads(icsbot("export", "json", cwd=self.folder).stdout)
