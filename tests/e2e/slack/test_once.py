"""Whatever is delivered or tried twice happens once."""

import re

from tests.e2e.slack.workspace import READY
from tests.processes import eventually


def test_an_event_that_slack_delivers_twice_gives_one_number_and_one_card(slack, bot):
    slack.open_incident()

    slack.delivers_again(slack.types("omar", "operations", "!213 log Need cots"))
    slack.types("omar", "operations", "/213 log Fuel for the generator")
    slack.delivers_again()
    slack.types("omar", "operations", "!213 log Ice")

    slack.sees("logistics", "M-3", "Ice")
    assert len(bot.record()["messages"]) == len(slack.shown("logistics", "PENDING")) == 3


def test_a_post_that_arrived_unconfirmed_is_not_posted_again_and_is_still_edited(slack, bot):
    slack.open_incident()
    slack.trouble.unanswered["chat.postMessage"] = 3

    slack.types("omar", "operations", "/213 log Need cots")
    card = slack.sees("logistics", "PENDING", "M-1")
    slack.types("lee", card, "!reply M-1 On their way")

    slack.sees("operations", "REPLIED")
    assert slack.sees("logistics", "REPLIED").ts == card.ts
    assert len(slack.shown("logistics", "From omar")) == 1
    assert len(slack.shown("operations", "From omar")) == 1
    assert len(slack.shown("operations", "M-1 sent to")) == 1


def test_a_post_that_met_an_error_page_is_sent_again(slack, bot):
    slack.open_incident()
    slack.trouble.outages["chat.postMessage"] = 3

    slack.types("omar", "operations", "/213 log Need cots")

    assert slack.sees("logistics", "PENDING", "M-1").alerts == {"lee"}
    slack.sees("operations", "M-1 sent to")


def test_a_bot_killed_in_the_middle_of_a_post_does_not_repeat_it(slack, bot):
    slack.open_incident()
    slack.trouble.unanswered["chat.postMessage"] = 1000
    slack.trouble.allowance["conversations.history"] = 0
    slack.types("omar", "operations", "/213 log Need cots")
    card = slack.sees("logistics", "PENDING", "M-1")
    bot.kill()

    slack.trouble.unanswered.clear()
    slack.trouble.allowance.clear()
    bot.start(READY)
    slack.types("lee", card, "!ack M-1")

    slack.sees("logistics", "acknowledged by lee")
    assert [each.ts for each in slack.shown("logistics", "From omar")] == [card.ts]


def test_commands_that_were_acknowledged_but_had_not_run_at_a_kill_run_on_restart(slack, bot):
    slack.open_incident()
    # Each stranger's command waits for a name, which keeps the line from moving.
    slack.trouble.delays["users.info"] = 3600
    for number in range(20):
        slack.state.add_user(f"volunteer{number}")
    entries = [f"Entry {number}." for number in range(20)]

    acks = slack.burst((f"volunteer{x}", "lobby", f"/214 {y}") for x, y in enumerate(entries))
    bot.kill()

    def logged():
        return re.findall(r"Entry \d+\.", " ".join(x["text"] for x in bot.record()["journal"]))

    assert None not in acks and len(logged()) < 20
    slack.trouble.delays.clear()
    bot.start(READY)
    eventually(lambda: len(logged()) >= 20)
    assert logged() == entries
