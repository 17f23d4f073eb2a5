import codecs
import os
from datetime import timedelta
from pathlib import Path

import pytest

from bot.settings import load_settings, setting_names

DOTENV = "# Ours\nICSBOT_TZ=america/denver\nMATRIX_PASSWORD='pä $$ #1'\nICSBOT_REPLY_WITHIN_1=10m\n"
TOML = 'tz = "America/Denver"\nreply_within_1 = "10m"\n[matrix]\npassword = "pä $$ #1"\n'


@pytest.fixture(autouse=True)
def no_settings_of_the_developers(monkeypatch):
    for name in os.environ:
        if name.lower() in setting_names():
            monkeypatch.delenv(name)


@pytest.mark.parametrize(("name", "content"), [(".env", DOTENV), ("icsbot.toml", TOML)])
@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: codecs.BOM_UTF8 + text.replace("\n", "\r\n").encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("cp1252"),
    ],
    ids=["clean", "notepad", "powershell", "cp1252"],
)
def test_either_file_reads_as_people_save_it(tmp_path, name, content, save):
    (tmp_path / name).write_bytes(save(content))
    settings = load_settings(tmp_path)
    assert settings.secrets() == ["pä $$ #1"]
    assert settings.policy().tz == "America/Denver"
    assert settings.policy().timing.reply_within(1) == timedelta(minutes=10)


def test_the_environment_wins_over_dotenv_and_that_over_toml(tmp_path, monkeypatch):
    (tmp_path / "icsbot.toml").write_text('db = "toml"\ntz = "UTC"\nadmins = ["U1", "U2"]')
    (tmp_path / ".env").write_text("ICSBOT_DB=dotenv\nICSBOT_TZ=Asia/Tokyo")
    monkeypatch.setenv("ICSBOT_DB", "environment")
    settings = load_settings(tmp_path)
    assert (settings.icsbot_db, settings.icsbot_tz) == ("environment", "Asia/Tokyo")
    assert settings.icsbot_admins == {"U1", "U2"}


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        (".env", "ICSBOT_TZ=America/Denvr", "ICSBOT_TZ"),
        (".env", "A=1\n\nxoxb-pasted alone", "line 3: expected NAME=value"),
        (".env", "ICSBOT_COMMANDS_A_MINUTE=0", "ICSBOT_COMMANDS_A_MINUTE"),
        (".env", "ICSBOT_LISTEN=everywhere", "HOST:PORT"),
        (".env", "MATRIX_HOMESERVER=example.org", "https://"),
        (".env", "SLACK_BOT_TOKEN=xoxb-pasted", "Slack also needs SLACK_APP_TOKEN"),
        ("icsbot.toml", "tz = America/Denver", "not valid TOML"),
        ("icsbot.toml", 'admin = "U1"', "Try admins"),
        ("icsbot.toml", 'remind_before = "soon"', "ICSBOT_REMIND_BEFORE"),
    ],
)
def test_a_bad_setting_is_named_and_no_secret_is_shown(cli, tmp_path, name, content, cause):
    (tmp_path / name).write_text(content)
    ran = cli("run")
    assert ran.failed_with(cause) and "pasted" not in ran.err


def test_every_setting_is_in_the_manual():
    manual = (Path(__file__).parents[2] / "docs/settings.md").read_text()
    assert [name for name in setting_names() if f"`{name.upper()}`" not in manual] == []
