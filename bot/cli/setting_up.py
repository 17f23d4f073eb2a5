"""`icsbot init` and `icsbot doctor`."""

import asyncio
import os
import sys
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import typer

from bot import app, doctor
from bot.chat.adapter import Finding
from bot.chat.text import printable
from bot.chat.times import counted
from bot.cli.options import Db, Failure, configured
from bot.clock import SystemClock
from bot.logs import keep_secret, redacted
from bot.settings import BadSettings, Settings, dotenv_lines, settings_from

cli = typer.Typer()

Answers = dict[str, str]

_DOTENV = Path(".env")


@cli.command("doctor")
def examine(db: Db = None) -> None:
    """Check the settings, the database and the platforms. Each fault comes with its remedy."""
    settings, now = configured().require_whole_platforms(), SystemClock().now()
    location = db or settings.icsbot_db
    stored, remembered = doctor.check_database(location, now), partial(doctor.remembered, location)
    faults = _show([*doctor.check_files(settings), *stored, doctor.check_zone(settings, now)])
    faults += _show([doctor.check_backups(app.backups(settings), now)])
    on_platforms = asyncio.run(app.check_platforms(settings, remembered))
    if not settings.matrix_homeserver:
        on_platforms += asyncio.run(app.check_own_matrix(location, remembered))
    faults += _show(on_platforms or [Finding("Chat", "No Slack or Matrix is set up: icsbot init")])
    if faults:
        raise Failure(f"{counted(faults, 'fault')} found.")


def _show(findings: Iterable[Finding]) -> int:
    """Returns how many are faults."""
    faults = 0
    for each in findings:
        faults += bool(each.remedy)
        remedy = f"\n       → {each.remedy}" if each.remedy else ""
        line = f"{'FAULT' if each.remedy else 'ok':<6} {each.subject}: {each.detail}{remedy}"
        print(printable(redacted(line)), flush=True)
    return faults


@cli.command()
def init(db: Db = None) -> None:
    """Ask for the settings, check them, and write them to .env. Only you can read it."""
    present = configured()
    answers = {"icsbot_db": db} if db else {}
    answers |= _ask("icsbot_tz", "Time zone of your incidents", present.policy().tz)
    if typer.confirm("Use Slack?", default=False):
        print(
            "At https://api.slack.com/apps make an app from the manifest that `icsbot manifest` "
            "prints.\nInstall it, and give it an app-level token with the scope connections:write."
        )
        answers |= _until_it_works(_ask_slack, present)
    if typer.confirm("Use a Matrix server that you already have?", default=False):
        print("Register an account there for the bot alone.")
        answers |= _until_it_works(_ask_matrix, present)
    _write(answers)
    print(f"Saved in {_DOTENV.resolve()}. Start the bot in this folder: icsbot run")
    if overridden := [name for name in os.environ if name.lower() in answers]:
        print(f"The environment sets {', '.join(overridden)}, and that wins over the file.")


def _ask_slack(present: Settings) -> Answers:
    return {
        **_ask("slack_bot_token", "Bot token (xoxb-…)", secret=True),
        **_ask("slack_app_token", "App-level token (xapp-…)", secret=True),
    }


def _ask_matrix(present: Settings) -> Answers:
    return {
        **_ask("matrix_homeserver", "Homeserver (https://…)", present.matrix_homeserver),
        **_ask("matrix_user", "The bot's user (@icsbot:example.org)", present.matrix_user),
        **_ask("matrix_password", "Its password", secret=True),
    }


def _ask(name: str, question: str, default: str | None = None, *, secret: bool = False) -> Answers:
    while True:
        typed = typer.prompt(question, default, hide_input=secret and sys.stdin.isatty()).strip()
        keep_secret([typed] if secret else [])
        try:
            settings_from({name: typed}, environment=False)
        except BadSettings as error:
            print(printable(str(error)))
        else:
            return {name: typed}


def _until_it_works(ask: Callable[[Settings], Answers], present: Settings) -> Answers:
    alike = present.model_dump(include={"slack_api_url", "slack_private_channels"})
    while True:
        answers = ask(present)
        tried = settings_from(alike | answers, environment=False)
        if not _show(asyncio.run(app.check_platforms(tried, lambda platform: {}))):
            return answers
        choice = typer.prompt("Keep these anyway? y, n to try again, or skip to leave it out", "n")
        if choice.strip().lower() in ("y", "yes"):
            return answers
        if choice.strip().lower() in ("s", "skip"):
            return {}


def _write(answers: Answers) -> None:
    """The file's other lines stay."""
    kept = [
        x.original.string for x in dotenv_lines(_DOTENV) if (x.key or "").lower() not in answers
    ]
    quoted = {name: x.replace("\\", "\\\\").replace("'", "\\'") for name, x in answers.items()}
    lines = ["".join(kept).rstrip(), *(f"{name.upper()}='{x}'" for name, x in quoted.items())]
    target = _DOTENV.resolve()
    draft = target.with_name(f"{target.name}.partial")
    try:
        draft.unlink(missing_ok=True)
        draft.touch(mode=0o600)
        draft.write_text("\n".join(lines).lstrip() + "\n", encoding="utf-8")
        draft.replace(target)
    except OSError as error:
        raise Failure(f"Cannot write {target}: {error.strerror}.") from None
