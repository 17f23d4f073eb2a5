"""What was typed while the bot was away runs once, in order, at the time that it was typed."""

import re
from datetime import UTC, datetime, timedelta

from tests.e2e.slack.workspace import PEOPLE, READY
from tests.processes import eventually


def test_commands_typed_during_an_outage_run_once_and_in_order(either):
    slack, bot = either
    slack.open_incident()
    slack.types("omar", "operations", "!213 log Cots")
    card = slack.sees("logistics", "PENDING", "M-1")
    bot.stop()

    slack.types("pat", "planning", "!213 log Maps")
    slack.types("lee", card, "!reply On their way")
    slack.types("dana", "lobby", "!213 log Coffee")
    slack.types("omar", "operations", "!213 log Fuel")
    bot.start(READY)

    assert slack.sees("operations", "Reply to M-1", "On their way").alerts == {"omar"}
    assert bot.subjects() == ["Cots", "Maps", "Coffee", "Fuel"]


def test_a_reply_typed_in_time_is_logged_then_and_never_flagged_overdue(slack, bot):
    slack.open_incident()
    slack.types("omar", "operations", "!213 log Cots due:+30m")
    card = slack.sees("logistics", "PENDING", "M-1")
    bot.stop()

    slack.state.seconds_ahead = 20 * 60
    slack.types("lee", card, "!reply On their way")
    typed_at = datetime.fromtimestamp(slack.state.now(), UTC)
    # The card is pages back by the time that the bot returns.
    for number in range(60):
        slack.types("lee", "logistics", f"Talk {number}")
    slack.state.seconds_ahead = 3 * 3600
    bot.skip(hours=3)
    bot.start(READY)

    slack.types("pat", "planning", "!213 log Maps")
    slack.sees("planning", "PENDING", "M-2")
    assert not slack.shown("planning", "overdue")
    [reply] = [each for each in bot.record()["journal"] if "On their way" in each["text"]]
    assert abs(datetime.fromisoformat(reply["at"]) - typed_at) < timedelta(minutes=1)


def test_nothing_runs_from_before_the_bot_first_ran_or_was_let_into_a_channel(slack, idle_bot):
    slack.types("dana", "lobby", "!ics open Last Year")
    bot = idle_bot.start(READY)
    slack.open_incident()
    slack.add_channel("general", "omar")
    slack.types("omar", "general", "!213 log Before the bot came")
    slack.joins("icsbot", "general")
    talk = slack.types("omar", "general", "Morning all")
    slack.types("omar", "general", "!213 log Cots")
    slack.sees("logistics", "M-1")
    bot.stop()

    slack.edits(talk, "!213 log Edited in")
    slack.edits(slack.types("omar", "general", "!213 log Feul"), "!213 log Fuel")
    bot.start(READY)

    assert bot.subjects() == ["Cots", "Fuel"]
    assert not slack.shown("lobby", "Last Year")


def test_section_threads_and_direct_messages_are_read_back_too(slack, bot):
    slack.open_incident("layout:threads")
    operations = slack.sees("lobby", "Operations · Ridge Fire")
    bot.stop()

    slack.opens_conversation("rita")
    slack.types("rita", "@rita", "!213 log Radios")
    slack.types("omar", operations, "!213 log Cots")
    bot.start(READY)

    slack.sees("@rita", "M-1 sent")
    assert bot.subjects() == ["Radios", "Cots"]


def test_what_is_typed_while_the_connection_is_down_runs_before_what_follows(slack, bot):
    slack.open_incident()
    slack.trouble.forbidden["apps.connections.open"] = "service_unavailable"
    slack.drops_connection()
    slack.types("omar", "operations", "!213 log Cots")
    assert slack.types("omar", "operations", "/213 log Slack says that this failed") is False

    slack.trouble.allowance["conversations.history"] = 0
    slack.trouble.forbidden.clear()
    eventually(lambda: slack.trouble.throttled["conversations.history"])
    slack.types("omar", "operations", "!213 log Fuel")
    slack.trouble.allowance.clear()

    slack.sees("logistics", "M-2")
    assert bot.subjects() == ["Cots", "Fuel"]


def test_a_bot_killed_while_reading_back_reads_it_all_the_next_time(slack, bot):
    slack.open_incident()
    bot.stop()
    slack.types("omar", "operations", "!213 log Cots")
    slack.state.seconds_ahead = 3600
    slack.trouble.allowance["conversations.history"] = 0
    bot.start("Connected to Slack")
    # A slash command cannot be read back, so it does not wait for the reading to end.
    assert slack.types("omar", "operations", "/213 log Fuel")
    bot.kill()

    slack.trouble.allowance.clear()
    bot.start(READY)

    assert bot.subjects() == ["Fuel", "Cots"]


def test_what_has_been_read_back_once_is_not_read_again(slack, bot):
    slack.open_incident()
    slack.types("omar", "operations", "!213 log Cots")
    slack.types("lee", slack.sees("logistics", "PENDING"), "!reply On their way")
    slack.sees("operations", "Reply to M-1")
    eventually(bot.has_sent_all)
    slack.state.seconds_ahead = 60
    bot.stop()
    bot.start(READY).stop()
    threads_read = len(slack.calls("conversations.replies"))

    bot.start(READY)

    assert len(slack.calls("conversations.replies")) == threads_read > 0


def test_when_slack_retires_a_connection_the_bot_opens_another(slack, bot):
    slack.open_incident()

    slack.retires_connection()
    eventually(lambda: bot.log.count(READY) == 2)

    assert slack.types("omar", "operations", "/213 log Cots")
    assert bot.subjects() == ["Cots"]


def test_300_commands_typed_while_the_bot_is_down_run_once_in_order_and_on_time(slack, bot):
    slack.open_incident()
    for number in range(30):
        slack.types(PEOPLE[number % 2], "operations", f"/213 log Crate {number} due:+30m")
    cards = slack.waits_for(30, "logistics", "PENDING")
    eventually(bot.has_sent_all)
    bot.kill()

    typed = {}
    for number in range(300):
        slack.state.seconds_ahead = 4 * number
        words = f"Number {number}."
        if number % 10 == 0:
            sent = slack.types("lee", cards.pop(), f"!reply {words}")
        else:
            # Far more a minute than the flood limit allows, if they were counted as they run.
            place = ("operations", "planning", "lobby")[number % 3]
            sent = slack.types("omar", place, f"!214 {words}")
        typed[words] = datetime.fromtimestamp(float(sent["ts"]), UTC)
    slack.state.seconds_ahead = 7200
    bot.skip(hours=2)
    slack.trouble.outages["conversations.replies"] = 1
    bot.start(READY)

    slack.waits_for(30, "logistics", "REPLIED")
    eventually(bot.has_sent_all, seconds=120)
    found = ((re.search(r"Number \d+\.", x["text"]), x["at"]) for x in bot.record()["journal"])
    logged = [(words[0], datetime.fromisoformat(at)) for words, at in found if words]
    assert [words for words, _ in logged] == list(typed)
    assert all(abs(at - typed[words]) < timedelta(seconds=3) for words, at in logged)
    assert not slack.shown("planning", "overdue") + slack.shown("logistics", "OVERDUE")
