"""`icsbot init` and `icsbot doctor`, and what the log keeps to itself."""

import json

import pytest

from bot import app
from bot.chat.adapter import Undeliverable
from bot.settings import load_settings
from tests.e2e.slack.fake import FakeSlack
from tests.e2e.slack.workspace import APP_TOKEN, BOT_TOKEN
from tests.platform_double import TwoPlatforms, failing, to_logistics


def typed(*answers):
    return "\n".join(answers) + "\n"


def test_init_asks_again_until_it_works_and_writes_a_private_file(cli, tmp_path):
    (tmp_path / ".env").write_text("# Ours\nICSBOT_ADMINS=U1\nICSBOT_TZ=UTC\n")
    answers = typed(
        *("America/Denvr", "America/Denver"),
        *("y", "xoxb-wrong-one", APP_TOKEN, "n", BOT_TOKEN, APP_TOKEN),
        "n",
    )
    with FakeSlack() as slack:
        ran = cli("init", input=answers, SLACK_API_URL=slack.api_url)
        examined = cli("doctor", SLACK_API_URL=slack.api_url)

    assert ran.status == examined.status == 0, (ran, examined)
    assert "Try America/Denver" in ran.out and "FAULT  Slack bot token" in ran.out
    assert "xoxb-wrong" not in ran.out and BOT_TOKEN not in ran.out + examined.out
    assert (tmp_path / ".env").stat().st_mode & 0o777 == 0o600
    assert (tmp_path / ".env").read_text().startswith("# Ours\nICSBOT_ADMINS=U1\nICSBOT_TZ='Am")
    assert "ok     Slack bot token" in examined.out
    assert not (tmp_path / "icsbot.db").exists()


def test_init_can_keep_what_it_could_not_check_whatever_the_password_holds(cli, tmp_path):
    password = 'it\'s \\n "${HOME}" #1\\'
    ran = cli("init", input=typed("UTC", "n", "y", "http://127.0.0.1:9", "@bot:x", password, "y"))
    assert "FAULT  Matrix server" in ran.out
    assert load_settings(tmp_path).matrix_password.get_secret_value() == password


def test_init_can_leave_out_a_platform_that_does_not_work(cli, tmp_path):
    ran = cli("init", input=typed("UTC", "n", "y", "http://127.0.0.1:9", "@bot:x", "pw", "skip"))
    assert ran.status == 0 and (tmp_path / ".env").read_text() == "ICSBOT_TZ='UTC'\n"


def test_init_that_is_broken_off_writes_nothing(cli, tmp_path):
    assert cli("init", input="UTC\ny\n").status == 1
    assert list(tmp_path.iterdir()) == []


def test_doctor_gives_a_remedy_for_each_fault(cli, new_stage, tmp_path):
    stage = new_stage("2026-01-05T06:00", kind=TwoPlatforms, db=tmp_path / "icsbot.db").staffed()
    stage.one.fault = failing(Undeliverable("it is archived"), to_logistics)
    stage.say(stage.one, "omar operations /213 logistics Cots")
    stage.down_until("2999-01-01T06:00")
    stage.queue(stage.one, "omar operations /214 From a clock gone wrong")
    (tmp_path / "backups").mkdir()
    (tmp_path / "backups/icsbot-20260105T060000Z.db").touch()
    (tmp_path / ".env").write_text(f"SLACK_BOT_TOKEN={BOT_TOKEN}\nSLACK_APP_TOKEN={APP_TOKEN}")
    (tmp_path / ".env").chmod(0o644)

    ran = cli("doctor", ICSBOT_BACKUP_DIR="backups")

    faults = [line.split()[1] for line in ran.out.splitlines() if line.startswith("FAULT")]
    assert faults == [".env:", "Clock:", "Timers:", "Undelivered:", "Backups:", "Slack:"]
    assert "1 post to Logistics on One (it is archived)" in ran.out
    assert ran.out.count("→") == 6 and ran.failed_with("6 faults")


@pytest.mark.parametrize("form", ["text", "json"])
def test_no_secret_reaches_the_log_even_in_a_traceback(cli, monkeypatch, form):
    password, tokens = "hunter\\2’s", ["xoxb-1-abc", "syt_Ym90_abc", "postgresql://u:s3cret@db/x"]

    def crash(*arguments, **options):
        raise RuntimeError(f"{password} {password!r} {tokens}")

    monkeypatch.setattr(app, "run", crash)
    matrix = {"MATRIX_HOMESERVER": "http://127.0.0.1:9", "MATRIX_USER": "bot"}
    ran = cli("run", MATRIX_PASSWORD=password, ICSBOT_LOG_FORMAT=form, **matrix)

    logged = json.loads(ran.err)["traceback"] if form == "json" else ran.err
    assert ran.status == 1 and logged.count("[hidden]") == 5
    assert not any(each in logged for each in ("hunter", "abc", "s3cret"))
