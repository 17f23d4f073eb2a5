from pathlib import Path

from bot.adapters.slack.manifest import manifest, scopes
from bot.commands import catalog
from tests.processes import icsbot

ROOT = Path(__file__).parents[3]


def test_the_manifest_in_deploy_is_what_the_command_prints(tmp_path):
    printed = icsbot("manifest", cwd=tmp_path).stdout

    assert (ROOT / "deploy/slack-manifest.json").read_text() == printed


def test_the_manifest_is_within_slacks_limits():
    features = manifest(catalog())["features"]

    for command in features["slash_commands"]:
        assert len(command["command"]) <= 32
        assert 0 < len(command["description"]) <= 100
        assert len(command.get("usage_hint", "")) <= 1000
    for shortcut in features["shortcuts"]:
        assert len(shortcut["name"]) <= 24
        assert len(shortcut["description"]) <= 50


def test_the_app_can_make_only_the_kind_of_channel_that_it_is_set_to():
    assert "groups:write" not in scopes(private_channels=False)
    assert "channels:manage" not in scopes(private_channels=True)
