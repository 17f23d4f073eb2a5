"""Where an incident lives: channels, threads, and channels that the bot is not in."""

from tests.e2e.slack.workspace import READY
from tests.processes import eventually


def test_whoever_gets_a_position_is_invited_to_its_channel(slack, bot):
    slack.open_incident()

    eventually(lambda: "lee" in slack.members("logistics"))
    listing = slack.sees("lobby", "Channels of Ridge Fire", "#ridge-fire-logistics")
    assert slack.channel("logistics") in listing.links
    assert "lee" not in slack.members("finance")


def test_in_the_threads_layout_a_213_lands_in_its_sections_thread(slack, bot):
    slack.open_incident("layout:threads")
    operations = slack.sees("lobby", "Operations · Ridge Fire")
    logistics = slack.sees("lobby", "Logistics · Ridge Fire")

    slack.types("omar", operations, "!213 log Need 20 cots")
    card = slack.sees(logistics, "PENDING", "M-1")
    slack.types("lee", logistics, "!reply M-1 On their way")

    assert card.alerts == {"lee"}
    assert slack.sees(operations, "Reply to M-1", "On their way").alerts == {"omar"}
    assert slack.sees(logistics, "REPLIED").ts == card.ts
    assert not slack.calls("conversations.create")


def test_a_name_that_is_taken_even_by_an_archived_channel_gives_way_to_another(slack, bot):
    slack.add_channel("ridge-fire-command", "pat")
    slack.add_channel("ridge-fire-logistics").archived = True

    slack.open_incident()

    said = slack.sees("lobby", "Channels of Ridge Fire").text
    assert "ridge-fire-command was taken, so I chose ridge-fire-2-command" in said
    assert "#ridge-fire-2-logistics" in said
    assert not slack.shown("ridge-fire-command")


def test_a_slash_command_in_a_public_channel_without_the_bot_is_answered_there(slack, bot):
    slack.open_incident()
    slack.add_channel("general", "omar")

    slack.types("omar", "general", "/213 log Need cots")

    assert slack.sees("general", "M-1 sent to Logistics").only_for is None
    slack.sees("logistics", "PENDING", "Need cots")


def test_in_a_private_channel_without_the_bot_the_answer_says_to_invite_it(slack, bot):
    slack.open_incident()
    slack.add_channel("fire-chiefs", "omar", kind="private_channel")

    slack.types("omar", "fire-chiefs", "/213 log Need cots")
    slack.types("omar", "fire-chiefs", "/213 logistcs Need masks")

    assert "/invite @icsbot" in slack.sees("fire-chiefs", "M-1 sent to Logistics").text
    assert slack.sees("fire-chiefs", "⚠️", "Need masks").only_for == "omar"


def test_a_channel_that_was_made_without_the_bot_hearing_so_is_not_made_again(slack, idle_bot):
    slack.trouble.unanswered["conversations.create"] = 1
    idle_bot.start(READY)

    slack.open_incident()

    assert len(slack.calls("conversations.create")) == 5
    assert "taken" not in slack.sees("lobby", "Channels of Ridge Fire").text
