"""Starting, stopping, and what is typed in between."""

from tests.e2e.matrix.incident import CONNECTED
from tests.e2e.matrix.person import PASSWORD
from tests.processes import icsbot


def test_commands_typed_during_an_outage_run_once_and_in_order(synapse, own_bot):
    bot, dana = own_bot.start(CONNECTED), synapse.person("dana")
    room = dana.room_with(bot.id)
    dana.ask(room, "!ics open Storm layout:threads")
    dana.ask(room, "!213 log Before the outage")
    devices = synapse.devices(bot.id)
    bot.kill()
    for number in range(110):
        dana.say(room, f"!213 log Pump {number}" if number % 36 == 0 else "Is the bot down?")

    bot.start(CONNECTED)

    assert dana.ask(room, "!213 log Afterwards").has("M-6")
    subjects = [each["subject"] for each in bot.record()["messages"]]
    pumps = [f"Pump {number}" for number in (0, 36, 72, 108)]
    assert subjects == ["Before the outage", *pumps, "Afterwards"]
    assert len(dana.heard(room, "M-1 sent to")) == 1
    assert synapse.devices(bot.id) == devices


def test_what_was_typed_before_the_bot_was_invited_does_not_run(synapse, shared_bot):
    dana = synapse.person("dana")
    room = dana.make_room()
    dana.say(room, "!ics open Last Year's Drill")
    dana.invite(room, shared_bot.id)

    answer = dana.ask(room, "!ics help")

    assert [each.id for each in dana.heard(room)] == [answer.id]


def test_a_wrong_password_ends_with_one_clear_message(synapse, tmp_path):
    settings = synapse.bot_settings(MATRIX_PASSWORD=f"not {PASSWORD}")
    result = icsbot("run", cwd=tmp_path, **settings)
    assert result.returncode == 1
    (message,) = result.stderr.splitlines()
    assert "MATRIX_PASSWORD" in message and PASSWORD not in message
