"""Installed outside the checkout, icsbot brings its data, templates and migrations."""

import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.processes import clean_environment

ROOT = Path(__file__).parents[2]
UV = shutil.which("uv") or ROOT / ".tools/uv/bin/uv"


def run(*command, cwd, **settings):
    done = subprocess.run(
        command, cwd=cwd, env=clean_environment(**settings), capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def from_a_wheel(source):
    run(UV, "build", "--quiet", "--wheel", cwd=source)
    return next(source.glob("dist/*.whl"))


def from_a_git_url(source):
    git = ("git", "-c", "user.name=Test", "-c", "user.email=test@example.org")
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
        run(*git, *step, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [from_a_wheel, from_a_git_url])
def test_it_plays_a_drill_and_prints_a_form(tmp_path, package):
    source, target = tmp_path / "source", tmp_path / "installed"
    for folder in ("bot", "storage"):
        shutil.copytree(ROOT / folder, source / folder)
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, source)
    options = ["--quiet", "--no-deps", "--python", sys.executable, "--target", target]
    run(UV, "pip", "install", *options, package(source), cwd=tmp_path)

    def icsbot(*arguments):
        # With -S the libraries are found, but not the link to the checkout that lies among them.
        path = f"{target}:{sysconfig.get_path('purelib')}"
        return run(
            sys.executable, "-S", target / "bin/icsbot", *arguments, cwd=tmp_path, PYTHONPATH=path
        )

    assert "Daily summary" in icsbot("replay", ROOT / "drills/first-shift.drill", "--db", "x.db")
    icsbot("export", "213", "M-1", "--out", "m.pdf", "--db", "x.db")
    assert (tmp_path / "m.pdf").read_bytes().startswith(b"%PDF")
    if package is from_a_wheel:
        assert "The wall board: http://127.0.0.1:" in icsbot("demo", "--speed", "0")
        assert (tmp_path / "icsbot-demo/after-action-report.pdf").read_bytes().startswith(b"%PDF")
