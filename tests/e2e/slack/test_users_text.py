"""What people type stays text, arrives whole, and is taken only from people."""

import pytest

from tests.e2e.slack.screen import user_id
from tests.e2e.slack.workspace import BOT
from tests.processes import eventually


def test_broadcasts_and_marks_in_a_213_alert_and_format_nothing(slack, bot):
    slack.open_incident()
    loud = "@here @channel <!channel> <@U0PAT> R&D"
    marked = "*stars* `ticks` _slants_ ~strikes~"

    slack.types("omar", "operations", f"/213 log Loud | {loud}")
    slack.types("omar", "operations", f"!213 log Marked | {marked}")
    cards = [slack.sees("logistics", "M-1", loud), slack.sees("logistics", "M-2", marked)]
    assert [card.alerts for card in cards] == [{"lee"}, {"lee"}]
    assert not {"stars", "ticks", "slants", "strikes"} & set(cards[1].formatted)

    slack.types("lee", cards[0], f"!reply {loud}")
    assert slack.sees("operations", "Reply to M-1", loud).alerts == {"omar"}
    assert slack.sees("logistics", "REPLIED", loud).alerts == set()
    assert not any(each["mrkdwn"] for each in slack.calls("chat.postMessage"))
    assert {each["parse"] for each in slack.calls("chat.update")} == {"none"}


def test_a_link_is_recorded_as_typed_and_can_be_followed_from_the_card(slack, bot):
    slack.open_incident()
    link = "https://maps.example/shelter_map?x=1&y=2"

    slack.types("omar", "operations", f"!213 log Shelter map | See {link}")

    assert slack.sees("logistics", "M-1").links == [link]
    assert bot.record()["messages"][0]["body"] == f"See {link}"


def test_a_213_of_ten_thousand_characters_arrives_whole(slack, bot):
    slack.open_incident()
    bodies = {"M-1": "Ж" * 10_000, "M-2": "🚒" * 10_000, "M-3": "&<>" * 3333 + "&"}

    for number, body in bodies.items():
        slack.types("omar", "operations", f"!213 log Long {number} | {body}")
        slack.sees("logistics", number, "PENDING", body[:100], f"show {number}")
        slack.opens_conversation("lee")
        slack.types("lee", "@lee", f"!show {number}")
        slack.sees("@lee", f"reply {number}")

    whole = "".join(each.text for each in slack.shown("@lee"))
    assert all(body in whole for body in bodies.values())
    assert [each["body"] for each in bot.record()["messages"]] == list(bodies.values())


def test_a_summary_of_120_tasks_names_every_one(slack, bot):
    slack.open_incident()
    streets = [f"Survey block {number} of the streets north of the creek" for number in range(120)]
    for number, street in enumerate(streets):
        slack.state.add_user(f"volunteer{number % 20}")
        slack.types(f"volunteer{number % 20}", "operations", f"!task {street}")
    slack.types("dana", "command", "!summary")

    def missing():
        summary = "".join(each.text for each in slack.shown("command"))
        return [street for street in streets if street not in summary]

    eventually(lambda: not missing(), "all of the summary", 120)
    assert len(slack.shown("command", "Survey block")) > 1
    bot.kill()


def test_edits_other_bots_and_the_bots_own_messages_run_nothing(slack, bot):
    slack.open_incident()
    operations = slack.channel("operations")

    command = slack.types("omar", "operations", "!213 log Need cots")
    talk = slack.types("omar", "operations", "Morning all")
    slack.edits(command, "!213 log Need 30 cots")
    slack.edits(talk, "!213 log Edited in")
    slack.send_message("U0WEATHER", operations, "!213 log From a bot", None, bot_id="B0WEATHER")
    slack.send_message(BOT, operations, "!213 log From itself", None)
    slack.types("omar", "operations", "!213 log Need masks")

    slack.sees("logistics", "Need masks")
    assert [each["subject"] for each in bot.record()["messages"]] == ["Need cots", "Need masks"]


@pytest.mark.parametrize("typed", ["`!213 log` Need cots", "@icsbot !213 log Need cots"])
def test_a_command_pasted_from_a_hint_or_addressed_to_the_bot_runs(slack, bot, typed):
    slack.open_incident()

    slack.types("omar", "operations", typed)

    assert "Need cots" in slack.sees("logistics", "M-1").text


def test_a_command_without_its_sign_is_answered_where_it_is_meant_for_the_bot(slack, bot):
    slack.open_incident()

    slack.types("omar", "operations", "@icsbot status")
    slack.sees("operations", "!status")
    slack.types("omar", "@omar", "Help")
    slack.sees("@omar", "!help")


def test_someone_who_takes_the_commanders_name_does_not_get_command(slack, idle_bot):
    slack.state.add_user("mallory", shown_as="dana")
    idle_bot.start("Caught up")
    slack.open_incident()

    slack.types("mallory", "command", "/ics close confirm")
    assert slack.sees("command", "⚠️").only_for == "mallory"

    slack.send_command(user_id("dana"), slack.channel("command"), "/ics", "role fsc <@U0MALLORY>")
    assert "Reports to" in slack.sees("@mallory", "is now Finance").text


def test_a_name_that_slack_left_unlinked_is_looked_up_among_many(slack, idle_bot):
    for number in range(60):
        slack.state.add_user(f"volunteer{number}")
    idle_bot.start("Caught up")
    slack.open_incident()

    slack.types("dana", "command", "/ics role fsc @Volunteer59")

    assert "Reports to" in slack.sees("@volunteer59", "is now Finance").text


def test_a_photo_and_talk_in_a_cards_thread_become_notes(slack, bot):
    slack.open_incident()
    slack.types("omar", "operations", "/task Check the pump house")
    card = slack.sees("operations", "QUEUED", "T-1")
    photo = {"name": "pump.jpg", "permalink": "https://files.example/pump.jpg"}

    slack.send_message("U0AMIR", card.channel, "", card.ts, subtype="file_share", files=[photo])
    slack.sees("operations", "T-1", "pump.jpg")
    slack.types("amir", card, "Water at the door")
    slack.sees("operations", "T-1", "Water at the door")

    notes = " ".join(each["text"] for each in bot.record()["journal"] if each["item"] == "T-1")
    assert "https://files.example/pump.jpg" in notes
    assert "Water at the door" in notes
