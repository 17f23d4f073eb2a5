"""Using the bot without its syntax: modals, buttons, message shortcuts and the Home tab."""

from bot.commands import catalog
from tests.e2e.slack.workspace import READY
from tests.processes import eventually


def test_bare_commands_open_modals_that_show_errors_on_their_fields(either):
    slack, bot = either
    slack.open_incident()

    slack.types("omar", "operations", "/213")
    typed = {"to": "Logistics", "subject_heading": "Cots", "subject": "R&D <gym> priority:1"}
    errors = slack.submit("omar", **typed, due="45m")
    assert list(errors) == ["due"] and "Try +45m" in errors["due"]
    assert bot.record()["messages"] == []
    assert slack.submit("omar", **typed, due="+45m", priority="2") == {}
    assert slack.sees("logistics", "M-1", "Cots", "R&D <gym> priority:1").alerts == {"lee"}
    assert slack.sees("operations", "M-1 sent to Logistics").only_for is None

    slack.types("omar", "operations", "/task")
    assert list(slack.submit("omar", text="Check the levee", due="soonish")) == ["due"]
    assert slack.submit("omar", text="Check the levee", priority="2") == {}
    slack.sees("planning", "QUEUED", "T-1", "Check the levee")

    slack.types("pat", "planning", "/230 add")
    assert list(slack.submit("pat", time="2500", title="Tactics")) == ["time"]
    assert slack.submit("pat", time="+10m", title="Tactics", **{"with": "osc, @lee"}) == {}
    eventually(lambda: [x for x in slack.shown("planning", "Tactics") if x.alerts])
    assert {"omar", "lee"} in [each.alerts for each in slack.shown("planning", "Tactics")]

    record = bot.record()
    assert [each["priority"] for each in record["messages"] + record["tasks"]] == [2, 2]
    assert [each["title"] for each in record["meetings"]] == ["Tactics"]
    assert not slack.shown("operations", "⚠️")


def test_a_bare_checkin_signs_in_at_once_and_offers_a_button_for_the_details(either):
    slack, bot = either
    slack.open_incident()

    def amir():
        return next(each for each in bot.record()["people"] if each["name"] == "amir")

    slack.types("amir", "operations", "/checkin")
    answer = slack.sees("operations", "amir", "signed in")
    assert amir()["checked_in"]

    slack.click("amir", answer, "Add details")
    assert slack.submit("amir", agency="CERT", skills="emt, ham") == {}
    assert (amir()["agency"], amir()["skills"]) == ("CERT", ["emt", "ham"])


def test_a_213_and_a_task_go_their_whole_way_by_buttons(either):
    slack, bot = either
    slack.open_incident()

    slack.types("omar", "operations", "/213 log Need cots")
    card = slack.sees("logistics", "PENDING", "M-1")
    assert list(card.buttons) == ["Acknowledge", "Reply", "Extend"]
    slack.click("lee", card, "Acknowledge")
    assert list(slack.sees("logistics", "acknowledged by lee").buttons) == ["Reply", "Extend"]
    slack.click("omar", slack.sees("operations", "PENDING", "M-1"), "Extend")
    assert slack.submit("omar", time="+3h") == {}
    slack.click("lee", card, "Reply")
    assert slack.submit("lee", text="On their way") == {}
    assert slack.sees("operations", "Reply to M-1", "On their way").alerts == {"omar"}
    slack.click("omar", slack.sees("operations", "REPLIED"), "File")
    assert slack.sees("logistics", "COMPLETED").buttons == {}

    slack.types("omar", "operations", "/ics team add Alpha leader:@amir")
    slack.types("omar", "operations", "/task Check the levee")
    slack.click("omar", slack.sees("operations", "QUEUED", "T-1"), "Assign")
    assert slack.submit("omar", team="Alpha") == {}
    task = slack.sees("operations", "ASSIGNED", "T-1")
    assert list(task.buttons) == ["Acknowledge", "Check in", "Done"]
    slack.click("amir", task, "Check in")
    slack.sees(task, "Next check-in")
    slack.click("amir", task, "Done")
    assert slack.submit("amir", result="It holds") == {}
    slack.sees("planning", "T-1", "It holds")
    assert [each["status"] for each in bot.record()["tasks"]] == ["done"]


def test_a_doubled_or_stale_click_changes_nothing_and_is_answered_in_private(slack, bot):
    slack.open_incident()
    slack.types("omar", "operations", "/213 log Need cots")
    card = slack.sees("logistics", "PENDING", "M-1")

    slack.click("lee", card, "Acknowledge")
    slack.delivers_again()
    slack.click("lee", card, "Acknowledge")
    assert [each.only_for for each in slack.waits_for(1, "logistics", "already")] == ["lee"]
    slack.click("lee", card, "Reply")
    slack.types("omar", "operations", "/213 cancel M-1 Found some")
    slack.sees("logistics", "CANCELLED")
    journal = bot.record()["journal"]
    assert sum("cknowledged" in each["text"] for each in journal) == 1

    assert "cancelled" in slack.submit("lee", text="Too late")["text"]
    slack.click("pat", card, "Acknowledge")
    slack.click("dana", card, "Reply")
    refusals = slack.waits_for(2, "logistics", "⚠️")
    assert [each.only_for for each in refusals] == ["pat", "dana"]
    assert all("cancelled" in each.text for each in refusals)
    assert "U0DANA" not in slack.state.modals
    assert bot.record()["journal"] == journal


def test_a_modal_outlives_a_restart_and_counts_once_however_often_it_is_sent(slack, bot):
    slack.open_incident()
    slack.types("omar", "operations", "/task")
    slack.modal("omar")
    bot.kill()
    bot.start(READY)

    assert slack.submit("omar", text="Check the levee") == {}
    assert slack.delivers_again() == {}

    assert [each["description"] for each in bot.record()["tasks"]] == ["Check the levee"]


def test_if_slack_will_not_open_a_modal_the_sender_is_told_what_to_type(slack, bot):
    slack.open_incident()
    slack.trouble.forbidden["views.open"] = "expired_trigger_id"

    slack.types("omar", "operations", "/213")

    assert slack.sees("operations", "did not open the form", "help 213").only_for == "omar"


def test_every_command_that_has_a_modal_fits_slacks_limits(slack, bot):
    slack.open_incident()
    for number in range(105):
        slack.types(("dana", "omar")[number % 2], "command", f"!team add Team{number} & co")
    slack.sees("command", "Team104")
    needing_more = [x for x in catalog().commands if any(y.required for y in x.arguments)]

    for command in needing_more:
        slack.types("pat", "command", f"/ics {command.name}")
        assert slack.modal("pat").inputs, command.name
        slack.state.modals.clear()

    assert len(slack.calls("views.open")) == len(needing_more) > 20


def test_a_shortcut_turns_any_message_into_a_213_a_task_or_a_report(slack, bot):
    slack.open_incident()
    short = slack.types("amir", "lobby", "Water & mud at the door")
    story = "The bridge is out.\n" + "It went in the night. " * 300
    long = slack.types("rita", "lobby", story)

    slack.uses_shortcut("omar", long, "Send as a 213")
    assert slack.submit("omar", to="Logistics") == {}
    slack.uses_shortcut("omar", short, "Raise as a task")
    assert slack.submit("omar") == {}
    slack.uses_shortcut("amir", short, "Log as a report")
    assert slack.submit("amir") == {}

    slack.sees("logistics", "PENDING", "The bridge is out", "From rita via omar")
    assert "amir" in slack.sees("operations", "QUEUED", "T-1", "Water & mud at the door").text
    slack.sees("operations", "R-1", "Water & mud at the door")
    [message] = bot.record()["messages"]
    assert message["subject"] == "The bridge is out."
    assert f"{message['subject']} {message['body']}".split() == story.split()


def test_the_home_tab_shows_my_positions_what_waits_on_me_and_my_meetings(either):
    slack, _ = either
    assert "No incident is open" in slack.home("lee").text
    slack.open_incident()
    slack.types("pat", "planning", "/230 add +2h Tactics with:lsc")
    slack.types("omar", "operations", "/213 log Need cots")
    slack.sees("logistics", "M-1")

    mine = slack.home("lee").text

    for phrase in ("Ridge Fire", "Logistics Section Chief", "M-1", "Need cots", "Tactics"):
        assert phrase in mine
    assert "Need cots" not in slack.home("rita").text


def test_a_form_opened_from_the_home_tab_is_answered_in_a_direct_message(slack, bot):
    slack.click_in_home("lee", "Raise a task")
    slack.sees("@lee", "No incident is open")
    slack.open_incident()

    slack.click_in_home("lee", "Send a 213")
    assert slack.submit("lee", to="Planning", subject_heading="Forecast?") == {}

    slack.sees("@lee", "M-1 sent to Planning")
    assert slack.sees("planning", "M-1", "Forecast?").alerts == {"pat"}
    eventually(lambda: "Forecast?" in str(slack.state.homes["U0LEE"]), "the tab to be redrawn")
    slack.click_in_home("lee", "Check in")
    assert slack.submit("lee") == {}
    slack.sees("@lee", "signed in")


def test_refusals_and_help_are_shown_only_to_whoever_asked(either):
    slack, _ = either
    slack.open_incident()

    slack.types("omar", "operations", "/213 logistcs Need cots")
    slack.types("lee", "logistics", "/ics help")
    slack.types("pat", "planning", "!tsak Check the levee")

    assert slack.sees("operations", "⚠️", "/213 logistics Need cots").only_for == "omar"
    assert slack.sees("logistics", "/230").only_for == "lee"
    assert slack.sees("planning", "⚠️", "task Check the levee").only_for == "pat"


def test_a_refusal_that_comes_late_is_a_direct_message_since_nobody_is_looking(slack, bot):
    slack.open_incident()
    bot.stop()
    slack.types("omar", "operations", "!213 logistcs Need cots")
    slack.state.seconds_ahead = 600
    bot.skip(minutes=10)
    bot.start(READY)

    assert slack.sees("@omar", "⚠️", "Need cots").links == [slack.channel("operations")]
    assert not slack.shown("operations", "⚠️")
