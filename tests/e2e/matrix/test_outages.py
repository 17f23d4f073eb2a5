"""Starting, stopping, and what is typed in between."""

import re
from datetime import UTC, datetime, timedelta

from tests.e2e.matrix.encrypting_person import EncryptingPerson
from tests.e2e.matrix.incident import CONNECTED, ENCRYPTION, small_incident
from tests.e2e.matrix.person import PASSWORD
from tests.processes import icsbot


def test_300_commands_typed_during_an_outage_run_once_in_order_at_the_time_typed(synapse, own_bot):
    bot = own_bot.start(CONNECTED)
    dana, plain = small_incident(synapse, bot)
    lee = synapse.person("lee", EncryptingPerson)
    sealed = lee.room_with(bot.id, initial_state=[ENCRYPTION])
    lee.brings(dana, sealed)
    dana.ask(plain, f"!ics channel logistics https://matrix.to/#/{sealed}")
    dana.ask(plain, "!213 log Before the outage")
    card, devices = lee.sees(sealed, " · M-1 · "), synapse.devices(bot.id)
    bot.kill()
    typed = []
    for number in range(300):
        words, before = f"Entry {number}.", datetime.now(UTC)
        if number % 10 == 0:
            lee.say(sealed, f"!note {words}", thread=card.id)
        else:
            dana.say(plain, f"!213 ops {words}" if number % 10 == 5 else f"!214 {words}")
        typed.append((words, before, datetime.now(UTC)))

    bot.start(CONNECTED)

    entries = [each for each in bot.record()["journal"] if "Entry " in each["text"]]
    assert [re.search(r"Entry \d+\.", x["text"])[0] for x in entries] == [x for x, *_ in typed]
    # Well short of the time that the typing and the restart took.
    slack = timedelta(seconds=3)
    for entry, (_, before, after) in zip(entries, typed, strict=True):
        assert before - slack <= datetime.fromisoformat(entry["at"]) <= after + slack
    assert bot.subjects() == ["Before the outage", *(words for words, *_ in typed[5::10])]
    assert len(dana.heard(plain, "M-1 sent to")) == 1 and synapse.devices(bot.id) == devices
    bot.kill()


def test_a_reply_typed_during_an_outage_is_heard_before_the_flags_are_raised(synapse, own_bot):
    bot = own_bot.start(CONNECTED)
    dana, room = small_incident(synapse, bot, EncryptingPerson)
    dana.ask(room, "!213 log Answered in time")
    dana.ask(room, "!213 log Left waiting")
    bot.kill()
    dana.say(room, "!213 reply M-1 from:Lee Done")
    bot.skip(hours=5)

    bot.start(CONNECTED)

    dana.sees(room, "M-2", "overdue", "dana:")
    dana.sees(room, "REPLIED · M-1")
    assert dana.heard(room, "M-1", "overdue") == []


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
    (message,) = [line for line in result.stderr.splitlines() if " INFO " not in line]
    assert "MATRIX_PASSWORD" in message and PASSWORD not in result.stderr
