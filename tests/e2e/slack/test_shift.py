"""A shift as ordinary users work it, on local-slack and on the strict fake."""

from datetime import timedelta


def test_a_213_is_sent_answered_and_filed_and_a_team_is_preempted(either):
    slack, bot = either
    slack.open_incident()

    slack.types("omar", "operations", "/213 logistics Need 20 cots | Gym & annex priority:2")
    card = slack.sees("logistics", "PENDING", "M-1", "Need 20 cots", "Gym & annex")
    copy = slack.sees("operations", "PENDING", "M-1")
    assert (card.alerts, copy.alerts) == ({"lee"}, set())

    slack.types("lee", card, "!reply 20 cots arrive at 0900")
    assert slack.sees(copy, "Reply to M-1", "20 cots arrive at 0900").alerts == {"omar"}
    assert slack.sees("logistics", "REPLIED", "M-1").ts == card.ts
    slack.types("omar", copy, "!close")
    assert slack.sees("operations", "COMPLETED", "M-1").ts == copy.ts

    slack.types("omar", "operations", "!team add Alpha leader:@amir")
    slack.types("omar", "operations", "/ics preplan Survey the north streets team:Alpha")
    slack.types("omar", "operations", "!task Car in the water priority:1")
    slack.types("omar", "operations", "/task assign T-2 Alpha")
    stop = slack.sees("operations", "STOP T-1", "Car in the water")
    assert stop.alerts == {"amir"}
    slack.sees("planning", "ON HOLD", "T-1")
    slack.types("amir", stop, "!done The car is empty")
    assert slack.sees("operations", "go back to T-1").alerts == {"amir"}

    record = bot.record()
    assert [(each["body"], each["status"]) for each in record["messages"]] == [
        ("Gym & annex", "closed")
    ]
    assert [each["status"] for each in record["tasks"]] == ["assigned", "done"]


def test_the_bot_prompts_reminds_flags_and_sums_up(either):
    slack, bot = either
    slack.open_incident(f"summary:{bot.now + timedelta(hours=3):%H%M}")
    slack.types("amir", "operations", "/checkin agency:CERT every:25m")
    slack.types("pat", "planning", "/230 add +50m Tactics meeting with:osc,@lee")
    slack.types("omar", "operations", "!213 log Need a generator due:+1h")
    slack.sees("logistics", "PENDING", "M-1")

    bot.skip(minutes=31)
    slack.sees("@amir", "check-in is due")
    assert slack.sees("planning", "Tactics meeting", "starts in").alerts == {"omar", "lee"}
    slack.types("amir", "@amir", "!checkin At the gym every:off")
    slack.sees("@amir", "At the gym")

    bot.skip(minutes=30)
    assert "pat" in slack.sees("planning", "M-1", "overdue").alerts
    slack.sees("logistics", "OVERDUE", "M-1")

    bot.skip(hours=2)
    assert "Need a generator" in slack.sees("command", "Daily summary").text
