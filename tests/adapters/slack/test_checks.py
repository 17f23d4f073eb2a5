import asyncio
from dataclasses import replace

import pytest

from bot.adapters.slack.adapter import SlackAccount
from bot.adapters.slack.checks import check_slack
from tests.e2e.slack.fake import FakeSlack
from tests.e2e.slack.workspace import APP_TOKEN, BOT_TOKEN
from tests.processes import free_port


@pytest.fixture
def slack():
    with FakeSlack() as fake:
        yield fake


def faults(slack, **changes):
    account = replace(SlackAccount(BOT_TOKEN, APP_TOKEN, slack.api_url), **changes)
    findings = asyncio.run(check_slack(account))
    assert findings
    assert account.bot_token not in str(findings) and account.app_token not in str(findings)
    return {each.subject: f"{each.detail} {each.remedy}" for each in findings if each.remedy}


def test_an_app_made_from_the_manifest_has_no_fault(slack):
    assert faults(slack) == {}


def test_tokens_pasted_the_wrong_way_round_are_both_reported(slack):
    found = faults(slack, bot_token=APP_TOKEN, app_token=BOT_TOKEN)

    assert "xoxb-" in found["Slack bot token"]
    assert "xapp-" in found["Slack app token"]


def test_a_missing_scope_is_named(slack):
    slack.state.scopes.remove("pins:write")

    assert "lacks pins:write." in faults(slack)["Slack scopes"]


def test_private_channels_need_the_other_manifest(slack):
    assert "icsbot manifest --private" in faults(slack, private_channels=True)["Slack scopes"]


def test_a_slow_clock_is_reported(slack):
    slack.state.seconds_ahead = 600

    assert "behind" in faults(slack)["Clock against Slack's"]


def test_a_slack_that_cannot_be_reached_is_one_fault(slack):
    [fault] = faults(slack, api_url=f"http://127.0.0.1:{free_port()}/api").values()

    assert "SLACK_API_URL" in fault
