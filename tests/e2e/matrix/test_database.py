"""The keys and the bot's place in each room go wherever its database goes."""

import sqlite3
from contextlib import closing

from tests.e2e.forked_bot import ForkedBot
from tests.e2e.matrix.encrypting_person import EncryptingPerson
from tests.e2e.matrix.incident import CONNECTED, logs, small_incident
from tests.processes import eventually


def test_when_the_process_with_the_device_is_killed_another_takes_over(
    synapse, own_bot, postgres_url, tmp_path_factory
):
    own_bot.settings["ICSBOT_DB"] = postgres_url
    first = own_bot.start(CONNECTED)
    with ForkedBot(tmp_path_factory.mktemp("second"), **first.settings) as second:
        second.start("Standing by to serve matrix")
        dana, room = small_incident(synapse, first, EncryptingPerson)
        typed = [dana.say(room, f"!213 log Pump {number}") for number in range(1, 6)]
        dana.answer_to(room, typed[0])
        devices = synapse.devices(first.id)
        assert CONNECTED not in second.log

        first.kill()

        typed.append(dana.say(room, "!213 log Pump 6"))
        dana.discard_session(room)
        typed.append(dana.say(room, "!213 log Pump 7"))
        assert dana.answer_to(room, typed[-1]).was_encrypted
        eventually(lambda: len(dana.heard(room, "PENDING", "Pump")) >= 14, "every card")
        assert [each.answers for each in dana.heard(room, " sent to ")] == typed
        assert second.subjects() == [f"Pump {number}" for number in range(1, 8)]
        assert synapse.devices(first.id) == devices and dana.unreadable(room) == []


def test_the_bot_goes_on_when_postgresql_has_dropped_its_connections(
    synapse, own_bot, postgres, postgres_url
):
    own_bot.settings["ICSBOT_DB"] = postgres_url
    bot = own_bot.start(CONNECTED)
    dana, room = small_incident(synapse, bot, EncryptingPerson)
    ours = f"datname = '{postgres_url.rpartition('/')[2]}'"

    postgres.execute(f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE {ours}")

    logs(bot, "no longer serving matrix")
    dana.discard_session(room)
    assert dana.ask(room, "!213 log Need cots").has("M-1 sent")
    assert bot.log.count(CONNECTED) == 2


def test_a_backup_restored_into_postgresql_still_reads_an_encrypted_room(
    synapse, own_bot, postgres_url, tmp_path_factory
):
    bot, backup = own_bot.start(CONNECTED), own_bot.folder / "copy.db"
    dana, room = small_incident(synapse, bot, EncryptingPerson)
    dana.ask(room, "!213 log Before the backup")
    assert bot.command("backup", backup)[0] == 0
    dana.ask(room, "!213 log After the backup")
    bot.kill()
    devices, elsewhere = synapse.devices(bot.id), tmp_path_factory.mktemp("elsewhere")

    assert bot.command("restore", backup, "--db", postgres_url)[0] == 0

    with ForkedBot(elsewhere, **bot.settings, ICSBOT_DB=postgres_url) as restored:
        restored.start(CONNECTED)
        assert dana.ask(room, "!213 log With the old key").was_encrypted
        dana.discard_session(room)
        assert dana.ask(room, "!213 log With a new key").has("M-4 sent")
        assert restored.subjects()[:2] == ["Before the backup", "After the backup"]
        assert synapse.devices(bot.id) == devices and dana.unreadable(room) == []


def test_a_key_that_is_newer_than_the_backup_is_missed_aloud_and_the_room_recovers(
    synapse, own_bot
):
    bot = own_bot.start(CONNECTED)
    dana, room = small_incident(synapse, bot, EncryptingPerson)
    assert bot.command("backup", "copy.db")[0] == 0
    lee = dana.brings(synapse.person("lee", EncryptingPerson), room)
    for person in (lee, dana):
        person.discard_session(room)
        person.ask(room, f"!213 log From {person.name}")
    bot.stop()

    assert bot.command("restore", "copy.db", "--replace")[0] == 0

    bot.start(CONNECTED)
    for person in (lee, dana):
        assert person.sees(room, f"{person.name}:", "could not decrypt", "nothing was recorded")
    for person in (lee, dana):
        person.discard_session(room)
        assert person.ask(room, f"!213 log Again from {person.name}").has("sent to Logistics")


def test_while_the_database_is_locked_a_sender_is_told_and_no_key_is_lost(synapse, own_bot):
    bot = own_bot.start(CONNECTED)
    dana, room = small_incident(synapse, bot, EncryptingPerson)
    thread = dana.sees(room, "Command · Search").id
    with closing(sqlite3.connect(bot.folder / "icsbot.db", timeout=60)) as other:
        other.execute("BEGIN IMMEDIATE")
        dana.discard_session(room)
        for words in ("Never recorded", "Nor this"):
            refusal = dana.ask(room, f"!213 log {words}", thread=thread)
            assert refusal.has("nothing was recorded", words) and refusal.was_encrypted

    assert dana.ask(room, "!213 log Once it is free").has("M-1 sent")
    bot.kill()
    bot.start(CONNECTED)
    assert dana.ask(room, "!213 log With the same key").has("M-2 sent")
    assert bot.subjects() == ["Once it is free", "With the same key"]
