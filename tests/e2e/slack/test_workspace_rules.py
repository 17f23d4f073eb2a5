"""Private channels, pins, guests, and workspaces that forbid things."""

import pytest

from tests.e2e.forked_bot import ForkedBot
from tests.e2e.slack.fake import FakeSlack
from tests.e2e.slack.workspace import READY, watched
from tests.processes import eventually


def test_the_board_and_the_schedule_are_pinned_once_and_stay_current(slack, bot):
    slack.open_incident()
    slack.types("pat", "planning", "/ics board")
    slack.types("pat", "planning", "/230 add +2h Tactics")
    slack.types("pat", "planning", "/230 add +4h Briefing")
    slack.types("omar", "operations", "/213 log Need cots")

    board = slack.sees("planning", "Board · Ridge Fire", "Need cots")
    schedule = slack.sees("planning", "Tactics", "Briefing")
    eventually(lambda: sorted(slack.room("planning").pins) == sorted([board.ts, schedule.ts]))


@pytest.mark.parametrize("private", [False, True], ids=["public", "private"])
def test_an_incident_runs_on_the_manifests_scopes_and_needs_every_one(tmp_path, private):
    kinds = ["public_channel", "private_channel"]
    with (
        FakeSlack(private_channels=private) as slack,
        watched(ForkedBot(tmp_path, **slack.settings, SLACK_PRIVATE_CHANNELS=str(private))) as bot,
    ):
        bot.start(READY)
        slack.open_incident()
        eventually(lambda: slack.members("logistics") == {"icsbot", "dana", "lee"})
        slack.add_channel("accounts", "icsbot", kind=kinds[not private])
        slack.add_channel("general", "omar")
        slack.types("dana", "command", "/ics channel finance #accounts")
        slack.types("dana", "command", "/ics bridge")
        slack.types("pat", "planning", "/ics board")
        slack.types("omar", "general", "/213 log Need cots")
        card = slack.sees("logistics", "PENDING", "M-1")
        slack.sees("@dana", "works once")
        slack.shares("lee", card, "count.txt", b"20 cots")
        slack.sees("logistics", "M-1", "count.txt")
        slack.types("lee", card, "!fetch 1")
        slack.upload_in(card)
        bot.stop()
        slack.types("lee", card, "!reply On their way")
        bot.start(READY)

        slack.sees("operations", "Reply to M-1")
        assert slack.room("logistics").kind == kinds[private]
        eventually(lambda: slack.state.indispensable == slack.state.scopes, "each scope's use")


def test_where_channels_may_not_be_made_there_are_threads_and_the_ic_can_name_a_channel(slack, bot):
    slack.trouble.forbidden["conversations.create"] = "restricted_action"
    slack.add_channel("county-stores", "rita")
    slack.add_channel("dispatch", "rita", "icsbot", kind="private_channel")

    slack.types("dana", "lobby", "/ics open Ridge Fire")
    slack.sees("lobby", "I may not make channels (the workspace does not allow it)")
    slack.types("dana", "lobby", "/ics role lsc @lee")
    slack.types("omar", slack.sees("lobby", "Operations · Ridge Fire"), "!213 log Need cots")
    assert slack.sees(slack.sees("lobby", "Logistics · Ridge Fire"), "M-1").alerts == {"lee"}

    slack.types("dana", "lobby", "/ics channel logistics #county-stores")
    slack.types("dana", "dispatch", "!ics channel operations")
    copy = slack.sees("dispatch", "PENDING", "M-1")
    slack.types("lee", slack.sees("county-stores", "PENDING", "M-1"), "!reply On their way")
    slack.sees(copy, "Reply to M-1")
    eventually(
        lambda: "lee" in slack.members("county-stores") and "dana" in slack.members("dispatch")
    )


def test_where_inviting_and_pinning_are_forbidden_the_bot_says_so_once_and_carries_on(slack, bot):
    slack.trouble.forbidden["conversations.invite"] = "restricted_action"
    slack.state.scopes.remove("pins:write")
    slack.open_incident()
    slack.types("pat", "planning", "/ics board")
    slack.types("pat", "planning", "/230 add +2h Tactics")
    slack.sees("lobby", "I may not pin", "the app lacks the scope pins:write")
    slack.sees("lobby", "I may not invite", "the workspace does not allow it")

    slack.types("omar", "operations", "/213 log Need cots")

    slack.sees("planning", "Board · Ridge Fire", "Need cots")
    assert len(slack.shown("lobby", "I may not")) == 2


@pytest.mark.parametrize(
    "traits",
    [{"is_restricted": True}, {"team_id": "T0REDCROSS"}],
    ids=["guest", "other organisation"],
)
def test_an_outsider_can_send_a_213_but_holds_no_position_unless_assigned(slack, bot, traits):
    slack.state.add_user("gus", **traits)
    slack.types("gus", "lobby", "!ics open Takeover")
    assert slack.sees("lobby", "⚠️", "guest").only_for == "gus"
    slack.open_incident()

    slack.types("gus", "operations", "!213 log Need cots")
    slack.types("gus", "finance", "!ics role fsc @gus")
    slack.types("gus", "command", "!ics assume Dana is away")
    slack.sees("logistics", "M-1", "From gus")
    assert slack.sees("command", "⚠️").only_for == slack.sees("finance", "⚠️").only_for == "gus"

    slack.send_command("U0DANA", slack.channel("command"), "/ics", "role fsc <@U0GUS|gus>")
    slack.sees("finance", "gus is now Finance")
    slack.types("omar", "operations", "/213 finance Cost code?")
    assert slack.sees("finance", "M-2").alerts == {"gus"}


def test_a_section_follows_its_channel_when_sharing_it_changes_its_id(slack, bot):
    slack.open_incident()
    old = slack.channel("logistics")
    new = slack.add_channel("shared-logistics", "icsbot", "lee").id

    slack.send_event({"type": "channel_id_changed", "old_channel_id": old, "new_channel_id": new})
    slack.sees("shared-logistics", "Logistics · Ridge Fire")
    slack.types("omar", "operations", "/213 log Need cots")

    slack.sees("shared-logistics", "PENDING", "M-1")
