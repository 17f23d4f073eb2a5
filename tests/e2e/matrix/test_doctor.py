"""`icsbot doctor` against a real homeserver."""

from tests.e2e.matrix.incident import CONNECTED
from tests.e2e.matrix.person import PASSWORD


def doctor(bot, *arguments, **changes):
    status, shown = bot.command("doctor", *arguments, **changes)
    assert PASSWORD not in shown and "syt_" not in shown and "Traceback" not in shown
    assert status == ("FAULT" in shown)
    return shown


def test_a_sound_set_up_passes_and_the_running_bot_is_not_disturbed(synapse, own_bot):
    assert "FAULT" not in doctor(own_bot)
    assert synapse.devices(own_bot.id) == []
    own_bot.start(CONNECTED)
    (device,) = synapse.devices(own_bot.id)

    shown = doctor(own_bot)

    assert f"device {device} is cross-signed" in shown and "does not throttle" in shown
    assert "FAULT" not in shown and synapse.devices(own_bot.id) == [device]
    dana = synapse.person("dana")
    assert dana.ask(dana.room_with(own_bot.id), "!ics help").has("!213")


def test_a_throttled_bot_is_given_the_request_that_frees_it(synapse, own_bot):
    synapse.limit(own_bot.id, None)
    shown = doctor(own_bot)
    assert "FAULT  Matrix rate limit" in shown and f"{own_bot.id}/override_ratelimit" in shown


def test_a_wrong_password_and_a_wrong_address_are_told_apart(own_bot, line):
    assert "FAULT  Matrix login" in doctor(own_bot, MATRIX_PASSWORD=f"not {PASSWORD}")
    line.trouble = lambda request: "garble"
    shown = doctor(own_bot, MATRIX_HOMESERVER=line.url)
    assert "FAULT  Matrix server" in shown and "is not a Matrix server" in shown


def test_a_token_whose_keys_are_in_another_database_is_a_fault(synapse, own_bot):
    del own_bot.settings["MATRIX_PASSWORD"]
    own_bot.settings["MATRIX_ACCESS_TOKEN"] = synapse.log_in(own_bot.id).token
    own_bot.start(CONNECTED).stop()

    assert "FAULT  Matrix encryption keys" in doctor(own_bot, "--db", "other.db")
    status, said = own_bot.command("run", "--db", "other.db")
    assert status == 1 and "keys that are not in this database" in said
