"""The `icsbot` command run inside the test's process, which saves seconds a time."""

import io
import logging
import os
import sys
from dataclasses import dataclass

import pytest

from bot.cli import main
from tests.processes import clean_environment


@dataclass(frozen=True)
class Ran:
    status: int
    out: str
    err: str

    def failed_with(self, *phrases):
        """With one message, and no traceback."""
        assert self.status == 1 and len(self.err.splitlines()) == 1, self
        return all(phrase in self.err for phrase in phrases)


@pytest.fixture
def cli(tmp_path, capsys):
    """In the test's own folder, away from the developer's settings."""

    def run(*arguments, input="", **settings):
        capsys.readouterr()
        with pytest.MonkeyPatch.context() as patch:
            environment = clean_environment(**settings)
            for name in set(os.environ) - set(environment):
                patch.delenv(name)
            for name, value in environment.items():
                patch.setenv(name, value)
            patch.chdir(tmp_path)
            patch.setattr(sys, "argv", ["icsbot", *map(str, arguments)])
            patch.setattr(sys, "stdin", io.StringIO(input))
            patch.setattr(logging.root, "handlers", [])
            with pytest.raises(SystemExit) as ended:
                main()
        (out, err), code = capsys.readouterr(), ended.value.code
        return Ran(1, out, f"{err}{code}\n") if isinstance(code, str) else Ran(code or 0, out, err)

    return run
