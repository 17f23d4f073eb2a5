"""The real `icsbot run`, in a folder of its own, with a clock that the test can move."""

import json
import re
import subprocess
from datetime import UTC, datetime, timedelta
from pathlib import Path
from urllib.error import HTTPError
from zoneinfo import ZoneInfo

from tests.processes import ICSBOT, WITHOUT_PROXY, clean_environment, eventually

# Where it is now past 0800, so that no test skips over the daily summary or midnight.
_MORNING = ZoneInfo(f"Etc/GMT{(datetime.now(UTC).hour + 4) % 24 - 12:+}")


def clock_hook(offset_file):
    """Settings by which a process adds the seconds in that file to its clock."""
    hook = Path(__file__).with_name("clock_hook")
    return {"PYTHONPATH": str(hook), "TEST_CLOCK_OFFSET_FILE": str(offset_file)}


class BotProcess:
    def __init__(self, folder, *arguments, **settings):
        self.folder, self.settings = Path(folder), {"ICSBOT_TZ": _MORNING.key, **settings}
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
        return datetime.now(_MORNING) + self._offset

    def start(self, *ready):
        """Returns once the bot has logged each of these phrases anew."""
        before = len(self.log)
        self.process = self._spawn(["run", *self._arguments], self._environment(), self._log)

        def is_ready():
            assert self.process.poll() is None, self.log
            return all(phrase in self.log[before:] for phrase in ready)

        eventually(is_ready, f"the bot to log {ready}")
        return self

    def _environment(self, **changes):
        return clean_environment(**{**self.settings, **changes}, **clock_hook(self._offset_file))

    def _spawn(self, arguments, environment, output):
        with output.open("a") as file:
            return subprocess.Popen(
                [ICSBOT, *arguments],
                cwd=self.folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=file,
                stderr=file,
            )

    def command(self, *arguments, **changes):
        """Another `icsbot` command with the same settings: its exit status and its output."""
        output = self.folder / "output"
        output.write_text("")
        process = self._spawn(list(map(str, arguments)), self._environment(**changes), output)
        try:
            return process.wait(120), output.read_text()
        finally:
            process.kill()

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
        status, said = self.command("export", "json", "--out", "record.json")
        assert status == 0, said
        return json.loads((self.folder / "record.json").read_text())

    def subjects(self):
        return [each["subject"] for each in self.record()["messages"]]

    def _page(self, path):
        url = re.findall(r"Health is at (\S+)/health", self.log)[-1]
        try:
            answer = WITHOUT_PROXY.open(f"{url}/{path}", timeout=30)
        except HTTPError as failing:
            answer = failing
        with answer:
            return answer.read().decode()

    def health(self):
        return json.loads(self._page("health"))

    def faults(self):
        return " ".join(self.health()["faults"])

    def has_sent_all(self):
        waiting = re.findall(r"^icsbot_outbox{.*} (.+)", self._page("metrics"), re.MULTILINE)
        return set(waiting) == {"0.0"}
