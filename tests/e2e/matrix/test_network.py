"""The homeserver is out of reach or unwell, or turns the bot away."""

import random

import pytest

from tests.e2e.matrix.encrypting_person import EncryptingPerson
from tests.e2e.matrix.incident import CONNECTED, logs, matrix_bot, small_incident
from tests.e2e.matrix.person import PASSWORD
from tests.processes import eventually


@pytest.fixture
def bot(synapse, line, tmp_path):
    with matrix_bot(synapse, tmp_path, MATRIX_HOMESERVER=line.url) as process:
        yield process
        assert PASSWORD not in process.log and "syt_" not in process.log
        assert "Traceback" not in process.log


def test_a_bot_that_starts_before_its_server_waits_for_it(synapse, line, bot):
    line.unplug()
    bot.start("cannot reach the homeserver (connection refused)")
    line.plug_in()
    dana = synapse.person("dana")
    assert dana.ask(dana.room_with(bot.id), "!ics help").has("!213")


def test_what_is_typed_or_falls_due_while_the_server_is_out_of_reach_arrives(synapse, line, bot):
    dana, room = small_incident(synapse, bot.start(CONNECTED), EncryptingPerson)
    dana.ask(room, "!213 log Need cots due:+20m")
    line.unplug()
    typed = dana.say(room, "!213 log Typed meanwhile")
    bot.skip(minutes=21)
    logs(bot, "cannot reach the homeserver")
    assert eventually(lambda: "Matrix is disconnected: cannot reach" in bot.faults())
    line.trouble = lambda request: "bad gateway"
    line.plug_in()
    logs(bot, "is not a Matrix server (HTTP 502)")
    line.trouble = lambda request: "garble"
    logs(bot, "is not a Matrix server;")

    line.trouble = lambda request: None

    assert dana.answer_to(room, typed).has("M-2")
    assert dana.sees(room, "M-1", "overdue", "dana:")
    assert bot.subjects() == ["Need cots", "Typed meanwhile"]
    assert bot.health()["ok"]


def test_over_a_slow_line_that_breaks_everything_is_said_once(synapse, line, bot):
    dana, room = small_incident(synapse, bot.start(CONNECTED), EncryptingPerson)
    chance, faults = random.Random(4), ["reset", "lose the answer", "garble", *[None] * 9]
    line.delay_seconds, line.trouble = 0.2, lambda request: chance.choice(faults)

    typed = [dana.say(room, f"!213 log Need pump {number}") for number in range(1, 9)]
    eventually(lambda: len(line.faults) >= 10 and "lose the answer" in line.faults, "faults", 120)
    line.delay_seconds, line.trouble = 0, lambda request: None

    eventually(lambda: len(dana.heard(room, "Need pump", "PENDING")) >= 16, "every card", 120)
    dana.ask(room, "!ics help")
    assert [each.answers for each in dana.heard(room, " sent to ")] == typed
    assert all(len(dana.heard(room, f"PENDING · M-{number} ")) == 2 for number in range(1, 9))
    assert dana.unreadable(room) == []


def test_a_room_whose_making_goes_unconfirmed_is_not_made_twice(synapse, line, bot):
    def lose_the_first_three(request):
        if "createRoom" in request and len(line.faults) < 3:
            return "lose the answer"
        return None

    line.trouble, dana = lose_the_first_three, synapse.person("dana")
    lobby = dana.room_with(bot.start(CONNECTED).id)

    dana.ask(lobby, "!ics open Levee")

    assert not dana.sees(lobby, "Channels of Levee").has("was taken")
    rooms = synapse.acting_as(bot.id).call("GET", "/joined_rooms")["joined_rooms"]
    # The lobby, the space and five sections.
    assert len(line.faults) == 3 and len(rooms) == 7


def test_a_bot_that_is_logged_out_comes_back_and_still_reads_its_rooms(synapse, bot):
    dana, room = small_incident(synapse, bot.start(CONNECTED), EncryptingPerson)
    (old,) = synapse.devices(bot.id)

    synapse.as_admin("DELETE", f"/_synapse/admin/v2/users/{bot.id}/devices/{old}")

    eventually(lambda: bot.log.count(CONNECTED) == 2, "the bot to log in again")
    assert dana.ask(room, "!213 log Need cots").has("M-1")
    (new,) = synapse.devices(bot.id)
    dana.discard_session(room)
    assert dana.ask(room, "!213 log Need masks").has("M-2") and new != old


def test_a_revoked_token_is_named_and_nothing_is_lost_by_the_time_it_is_replaced(synapse, bot):
    del bot.settings["MATRIX_PASSWORD"]
    login = synapse.log_in(bot.id)
    bot.settings["MATRIX_ACCESS_TOKEN"] = login.token
    dana, room = small_incident(synapse, bot.start(CONNECTED))

    login.call("POST", "/logout", {})
    typed = dana.say(room, "!213 log Need cots")

    logs(bot, "does not accept MATRIX_ACCESS_TOKEN")
    assert "MATRIX_ACCESS_TOKEN" in bot.faults()
    bot.stop()
    bot.settings["MATRIX_ACCESS_TOKEN"] = synapse.log_in(bot.id).token
    bot.start(CONNECTED)
    assert dana.answer_to(room, typed).has("M-1")
