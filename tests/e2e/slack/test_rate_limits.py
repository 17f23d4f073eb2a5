"""A Slack that answers 429."""

from tests.processes import eventually


def test_an_incident_opens_at_slacks_documented_rates(slack, bot):
    slack.trouble.documented_rates = True
    slack.trouble.allowance["conversations.create"] = 2

    slack.types("dana", "lobby", "/ics open Ridge Fire layout:channels")
    slack.types("omar", "lobby", "/213 finance Cost code?")
    eventually(lambda: slack.trouble.throttled["conversations.create"])
    slack.trouble.allowance.clear()
    for number in range(5):
        slack.types("omar", "lobby", f"/task Survey block {number}")

    assert "taken" not in slack.sees("lobby", "Channels of Ridge Fire").text
    slack.sees("finance", "M-1", "Cost code?")
    slack.waits_for(5, "operations", "QUEUED")
    assert slack.trouble.throttled["chat.postMessage"]
    assert len(slack.calls("conversations.create")) == 5


def test_with_fifty_posts_waiting_a_priority_1_goes_next_and_none_is_lost(slack, bot):
    slack.open_incident()
    slack.trouble.allowance["chat.postMessage"] = 0
    for number in range(50):
        slack.state.add_user(f"volunteer{number}")
        slack.types(f"volunteer{number}", "operations", f"/213 log Box {number}")
    slack.types("pat", "planning", "/213 ops Wall down priority:1")
    eventually(lambda: len(bot.record()["messages"]) == 51)
    # A try that was picked before the priority 1 came has been turned away by now.
    refused = slack.trouble.throttled["chat.postMessage"]
    eventually(lambda: slack.trouble.throttled["chat.postMessage"] > refused + 4)

    slack.trouble.allowance.clear()

    assert "Wall down" in slack.waits_for(101, "operations", "M-")[0].text
    cards = slack.waits_for(50, "logistics", "PENDING")
    assert all(f"Box {number}\n" in card.text for number, card in enumerate(cards))
    assert len(slack.shown("operations", "sent to Logistics")) == 50


def test_edits_that_must_wait_become_one(slack, bot):
    slack.open_incident()
    slack.types("omar", "operations", "/213 log Need cots")
    card = slack.sees("logistics", "PENDING", "M-1")
    slack.trouble.allowance["chat.update"] = 0

    for command in ("ack M-1", "due M-1 +2h", "reply M-1 On their way", "close M-1"):
        slack.types("dana", "command", f"/213 {command}")
    eventually(lambda: bot.record()["messages"][0]["status"] == "closed")
    refused = slack.trouble.throttled["chat.update"]
    eventually(lambda: slack.trouble.throttled["chat.update"] > refused + 2)
    slack.trouble.allowance.clear()

    slack.sees("logistics", "COMPLETED")
    assert [each["ts"] for each in slack.calls("chat.update")].count(card.ts) == 1


def test_a_long_wait_for_edits_holds_up_no_new_message(slack, bot):
    slack.open_incident()
    slack.types("omar", "operations", "/213 log Need cots")
    card = slack.sees("logistics", "PENDING", "M-1")
    slack.trouble.allowance["chat.update"] = 0
    slack.trouble.asks_to_wait = 600
    slack.click("lee", card, "Acknowledge")
    eventually(lambda: slack.trouble.throttled["chat.update"])

    slack.types("omar", "operations", "/213 log Wall down priority:1")
    slack.types("lee", card, "!reply On their way")

    assert slack.sees("logistics", "Wall down").alerts == {"lee"}
    assert slack.sees("operations", "Reply to M-1").alerts == {"omar"}
