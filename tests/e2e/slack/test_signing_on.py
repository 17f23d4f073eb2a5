import pytest

from tests.e2e.slack.workspace import APP_TOKEN, BOT_TOKEN, READY
from tests.processes import free_port


@pytest.mark.parametrize(
    ("setting", "token", "remedy"),
    [
        ("SLACK_BOT_TOKEN", "xoxb-revoked-last-year", "OAuth & Permissions"),
        ("SLACK_BOT_TOKEN", APP_TOKEN, "OAuth & Permissions"),
        ("SLACK_BOT_TOKEN", "xoxb-pasted\nbadly", "OAuth & Permissions"),
        ("SLACK_APP_TOKEN", BOT_TOKEN, "connections:write"),
    ],
)
def test_a_wrong_token_ends_the_bot_with_one_clear_message(idle_bot, setting, token, remedy):
    idle_bot.settings[setting] = token

    assert idle_bot.start().process.wait() == 1

    [message] = [line for line in idle_bot.log.splitlines() if " INFO " not in line]
    assert f"Slack does not accept {setting}" in message
    assert remedy in message
    assert token not in message


def test_a_failed_handshake_is_tried_again_with_a_new_url(slack, idle_bot):
    slack.trouble.failed_handshakes = 2

    idle_bot.start(READY)

    assert len(slack.calls("apps.connections.open")) == 3
    assert "ticket" not in idle_bot.log


def test_the_web_api_the_socket_and_answers_all_go_through_a_proxy(slack, idle_bot):
    idle_bot.settings |= slack.behind_proxy()
    idle_bot.start(READY)

    assert slack.types("omar", "lobby", "/ics help")

    assert slack.sees("lobby", "/213").only_for == "omar"
    assert not slack.calls("chat.postEphemeral")


def test_a_proxy_is_left_out_for_a_host_in_no_proxy(slack, idle_bot):
    idle_bot.settings["http_proxy"] = f"http://127.0.0.1:{free_port()}"

    idle_bot.start(READY)

    assert slack.is_connected
