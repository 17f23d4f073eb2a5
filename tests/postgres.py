"""A PostgreSQL server of the tests' own, on loopback."""

import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from uuid import uuid4

import psycopg

from storage.database import Database
from tests.processes import eventually, free_port

PASSWORD = "levee-4-sandbags"


def _programs():
    on_path = shutil.which("initdb")
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    found = Path(on_path) if on_path else next(reversed(debian), None)
    assert found, "These tests need PostgreSQL's server. On Debian: apt install postgresql"
    return found.resolve().parent


class Postgres:
    def __init__(self, *, durable=False):
        # It refuses to run as root.
        self._user = "postgres" if os.geteuid() == 0 else None
        self._folder, self._port = Path(tempfile.mkdtemp(prefix="icsbot-pg-")), free_port()
        self._durable, self._process = durable, None
        password = self._folder / "password"
        password.write_text(PASSWORD)
        password.chmod(0o644)
        if self._user:
            shutil.chown(self._folder, self._user)
        options = ["-U", "icsbot", "-A", "password", "-E", "UTF8", "--locale=C", "--no-sync"]
        assert self._spawn("initdb", *options, f"--pwfile={password}").wait() == 0, self._log()
        self.start()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.stop()
        shutil.rmtree(self._folder)

    def _log(self):
        return (self._folder / "log").read_text()

    def _spawn(self, program, *arguments):
        with (self._folder / "log").open("a") as log:
            command = [_programs() / program, "-D", self._folder / "data", *arguments]
            return subprocess.Popen(command, user=self._user, cwd="/", stdout=log, stderr=log)

    def url(self, name="postgres"):
        return f"postgresql://icsbot:{PASSWORD}@127.0.0.1:{self._port}/{name}"

    def start(self):
        options = ["-h", "127.0.0.1", "-p", str(self._port), "-k", ""]
        self._process = self._spawn("postgres", *options, *([] if self._durable else ["-F"]))

        def answers():
            assert self._process.poll() is None, self._log()
            with suppress(psycopg.OperationalError):
                return self.execute("SELECT 1")

        eventually(answers, "PostgreSQL to start")

    def stop(self):
        """Without waiting for its clients."""
        self._process.send_signal(signal.SIGINT)
        self._process.wait()

    def execute(self, statement, database="postgres"):
        with psycopg.connect(self.url(database), autocommit=True) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def new_database(self, like="template1"):
        name = f"icsbot_{uuid4().hex}"
        self.execute(f"CREATE DATABASE {name} TEMPLATE {like}")
        return self.url(name)

    def migrated_database(self):
        return self.new_database(like=self._migrated)

    @cached_property
    def _migrated(self):
        url = self.new_database()
        Database(url).close()
        return url.rpartition("/")[2]
