"""Slack or the database fails. What the bot has to say waits, goes another way, or is reported."""

import sqlite3
from contextlib import closing, contextmanager

import pytest

from tests.e2e.slack.traffic import Traffic
from tests.e2e.slack.workspace import READY
from tests.processes import eventually


def test_while_slack_is_out_of_reach_health_fails_and_afterwards_all_arrives(slack, bot):
    slack.open_incident()
    assert bot.faults() == ""

    with Traffic(slack, seed=2) as traffic:
        traffic.goes_on(4)
        with slack.out_of_reach():
            eventually(lambda: "Slack is disconnected" in bot.faults())
            traffic.goes_on(4)
        eventually(lambda: slack.is_connected)
        traffic.goes_on(4)

    traffic.check(bot)
    assert traffic.failed and bot.faults() == ""


def test_a_bot_that_starts_while_slack_is_out_of_reach_waits_for_it(slack, idle_bot):
    with slack.out_of_reach():
        bot = idle_bot.start("trying again")
        assert "cannot sign on" in bot.faults()

    eventually(lambda: READY in bot.log)
    assert bot.faults() == ""


def test_connections_that_are_reset_at_random_lose_and_repeat_nothing(slack, bot):
    slack.open_incident()
    slack.trouble.resets = 0.25

    with Traffic(slack, seed=3) as traffic:
        for _ in range(3):
            traffic.goes_on(5)
            slack.drops_connection()
    slack.trouble.resets = 0

    traffic.check(bot)
    assert "trying again" in bot.log


def test_a_slow_slack_delays_posts_but_fails_no_command(slack, bot):
    slack.open_incident()
    slack.trouble.delays["*"] = 4

    with Traffic(slack, seed=4) as traffic:
        traffic.goes_on(10)
    slack.trouble.delays.clear()

    traffic.check(bot)
    assert not traffic.failed


def test_a_channel_that_hangs_holds_up_no_other(slack, bot):
    slack.open_incident()
    slack.trouble.delays[slack.channel("logistics")] = 3600

    for number in range(6):
        slack.types("omar", "operations", f"/213 log Crate {number}")
        slack.types("lee", "logistics", f"/214 Counted crate {number}")
    slack.types("omar", "operations", "/213 planning Forecast?")

    slack.sees("planning", "PENDING", "M-7")
    assert "TimeoutError" not in bot.log
    bot.kill()


def test_with_its_token_revoked_the_bot_keeps_what_it_has_to_say_for_a_new_one(slack, bot):
    slack.open_incident()
    new_token = slack.replaces_token()

    assert slack.types("omar", "operations", "/213 log Need cots")

    eventually(lambda: "does not accept SLACK_BOT_TOKEN (token_revoked)" in bot.faults())
    slack.types("omar", "operations", "/213 log Fuel")
    assert "nobody has been told" in slack.sees("operations", "SLACK_BOT_TOKEN").text
    status, findings = bot.command("doctor")
    assert status == 1 and "token_revoked" in findings
    bot.stop()
    bot.settings["SLACK_BOT_TOKEN"] = new_token
    bot.start(READY)
    assert [x.alerts for x in slack.waits_for(2, "logistics", "PENDING")] == [{"lee"}, {"lee"}]


def test_removed_from_a_sections_channel_the_bot_returns_and_reads_what_it_missed(slack, bot):
    slack.open_incident()
    slack.trouble.allowance["conversations.join"] = 0
    slack.removes_bot("logistics")
    slack.types("lee", "logistics", "!213 planning Forecast?")
    slack.trouble.allowance.clear()

    slack.sees("planning", "PENDING", "Forecast?")
    assert "icsbot" in slack.members("logistics")


def _archive(slack):
    slack.room("logistics").archived = True


def _make_private_and_remove_bot(slack):
    slack.room("logistics").kind = "private_channel"
    slack.removes_bot("logistics")


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (_archive, "the channel is archived"),
        (_make_private_and_remove_bot, "I am not in that channel"),
    ],
)
def test_what_a_channel_cannot_take_goes_directly_and_planning_is_told(slack, bot, spoil, cause):
    slack.open_incident()
    spoil(slack)

    slack.types("omar", "operations", "/213 log Need cots")

    direct = slack.sees("@lee", "M-1", "Need cots")
    slack.sees("@pat", "I cannot post to Logistics", cause)
    slack.types("pat", "planning", "/ics undelivered")
    slack.sees("planning", "M-1", cause)
    status, findings = bot.command("doctor")
    assert status == 1 and cause in findings
    slack.click("lee", direct, "Reply")
    assert slack.submit("lee", text="On their way") == {}
    assert slack.sees("operations", "Reply to M-1").alerts == {"omar"}


def test_a_prompt_that_cannot_go_directly_is_a_mention_in_the_channel(slack, bot):
    slack.open_incident()
    slack.trouble.forbidden["conversations.open"] = "user_not_visible"
    slack.types("amir", "operations", "/checkin every:25m")
    slack.sees("operations", "amir", "signed in")

    bot.skip(minutes=26)

    assert slack.sees("operations", "check-in is due").alerts == {"amir"}


def test_when_a_card_has_been_deleted_its_news_still_arrives_and_so_does_a_new_card(slack, bot):
    slack.open_incident()
    slack.types("omar", "operations", "/213 log Need cots")
    slack.room("operations").delete(slack.sees("operations", "PENDING", "M-1").ts)

    slack.types("lee", "logistics", "/213 reply M-1 On their way")

    assert slack.sees("operations", "Reply to M-1").alerts == {"omar"}
    slack.sees("operations", "REPLIED", "M-1")
    assert not slack.shown("@pat", "cannot post")


@contextmanager
def _locked(bot):
    with closing(sqlite3.connect(bot.folder / "icsbot.db", timeout=30)) as database:
        database.execute("BEGIN IMMEDIATE")
        yield


@pytest.mark.parametrize("mark", "/!")
def test_with_the_database_locked_the_sender_hears_so_and_the_command_never_runs(slack, bot, mark):
    slack.open_incident()

    with _locked(bot):
        assert slack.types("omar", "operations", f"{mark}213 log Need cots")

        def told():
            places = ("operations", "@omar")
            return [x for place in places for x in slack.shown(place, "nothing was recorded")]

        [apology] = eventually(told, "the apology", 90)
        assert "213 log Need cots" in apology.text
        assert bool(slack.shown("operations", "My database is slow")) is (mark == "/")
    slack.types("omar", "operations", "!213 log Fuel")
    slack.sees("logistics", "M-1", "Fuel")
    slack.drops_connection()
    eventually(lambda: bot.log.count(READY) == 2, "it to have been read back")

    assert [each["subject"] for each in bot.record()["messages"]] == ["Fuel"]


def test_a_flood_gets_one_refusal_and_another_persons_command_does_not_wait_for_it(slack, bot):
    slack.open_incident()
    flood = [("rita", "lobby", f"/214 Entry {each}") for each in range(150)]

    slack.burst([*flood, ("omar", "operations", "/213 log Need a cot today")])

    def refusals():
        return slack.shown("lobby", "more than 120") + slack.shown("@rita", "more than 120")

    eventually(lambda: refusals() and bot.has_sent_all(), "the refusal", 120)
    journal = [x["text"] for x in bot.record()["journal"] if x["item"] or "Entry" in x["text"]]
    assert len(refusals()) == 1
    assert sum("Entry" in each for each in journal) == 120
    assert any("Need a cot" in each for each in journal[:20])
