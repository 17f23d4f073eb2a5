"""Encrypted rooms, as seen from matrix-nio clients that share no code with the bot."""

import base64
import json

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

from tests.e2e.matrix.encrypting_person import EncryptingPerson
from tests.e2e.matrix.incident import CONNECTED, Incident, matrix_bot, ref


@pytest.fixture(scope="module")
def sealed(synapse, tmp_path_factory):
    """An incident whose bot has the default settings. Lee runs Logistics."""
    with matrix_bot(synapse, tmp_path_factory.mktemp("sealed")) as bot:
        incident = Incident(synapse, bot.start(CONNECTED), EncryptingPerson)
        incident.lee = incident.staff("lee", "lsc", "Logistics")
        yield incident


def test_an_encrypted_incident_goes_on_across_a_restart(synapse, sealed):
    bot, dana, lee = sealed.bot, sealed.dana, sealed.lee
    assert all(dana.state(room, "m.room.encryption") for room in sealed.rooms)
    item = ref(dana.ask(sealed.command, "!213 log Need insulin | For the gym"))
    card, devices = sealed.card(lee, sealed.logistics, item), synapse.devices(bot.id)
    assert card.was_encrypted and card.mentions == [lee.id]
    bot.kill()
    dana.say(sealed.command, "!213 log With a key that the bot had")
    lee.say(sealed.logistics, "!reply With a key sent while it was down", thread=card.id)

    bot.start(CONNECTED)

    assert dana.sees(sealed.command, f"Reply to {item}", "while it was down").was_encrypted
    assert lee.sees(sealed.logistics, "With a key that the bot had").was_encrypted
    assert lee.sees(sealed.logistics, f"REPLIED · {item} ").id == card.id
    assert synapse.devices(bot.id) == devices
    assert "insulin" not in json.dumps(dana.call("GET", f"/rooms/{sealed.command}/messages?dir=b"))


def test_the_bots_device_is_signed_by_its_own_identity(synapse, sealed):
    bot, (device_id,) = sealed.bot.id, synapse.devices(sealed.bot.id)
    keys = sealed.dana.call("POST", "/keys/query", {"device_keys": {bot: []}})
    master, self_signing = keys["master_keys"][bot], keys["self_signing_keys"][bot]

    assert _is_signed(self_signing, master, bot)
    assert _is_signed(keys["device_keys"][bot][device_id], self_signing, bot)


def _is_signed(subject, signer, user_id):
    ((key_id, key),) = signer["keys"].items()
    bare = {name: x for name, x in subject.items() if name not in ("signatures", "unsigned")}
    canonical = json.dumps(bare, sort_keys=True, separators=(",", ":")).encode()
    signature = base64.b64decode(subject["signatures"][user_id][key_id] + "==")
    Ed25519PublicKey.from_public_bytes(base64.b64decode(key + "=")).verify(signature, canonical)
    return True


def test_someone_who_joins_late_is_shown_the_open_cards(sealed):
    item = ref(sealed.dana.ask(sealed.command, "!213 finance Need a purchase order"))
    sealed.card(sealed.dana, sealed.finance, item)

    fiona = sealed.volunteer("fiona", sealed.finance)

    shown = fiona.sees(sealed.finance, "For fiona", item, "Need a purchase order")
    assert shown.was_encrypted and fiona.unreadable(sealed.finance)
    assert fiona.ask(sealed.finance, f"!213 reply {item} PO 17").has(f"Reply to {item}")


def test_someone_who_has_left_is_not_given_the_next_key(sealed):
    def key_of(message):
        event = sealed.dana.call("GET", f"/rooms/{message.room}/event/{message.id}")
        return event["content"]["session_id"]

    room, visitor = sealed.planning, sealed.volunteer("visitor", sealed.planning)
    before = key_of(visitor.ask(room, "!ics status"))
    assert key_of(sealed.dana.ask(room, "!ics status")) == before
    visitor.leave(room)
    assert key_of(sealed.dana.ask(room, "!ics status")) != before


def test_a_command_runs_when_its_missing_key_is_asked_for_and_comes(sealed):
    lee, room = sealed.lee, sealed.logistics
    with lee.keys_going_astray(room):
        typed = lee.say(room, "!213 ops The key came late")

    lee.forward_key(lee.key_request())

    assert lee.answer_to(room, typed).has("sent to Operations")


def test_the_sender_hears_that_nothing_was_recorded_if_the_key_never_comes(sealed):
    dana, room = sealed.dana, sealed.operations
    with dana.keys_going_astray(room):
        typed = dana.say(room, "!213 log The key was lost")

    notice = dana.answer_to(room, typed)

    assert notice.has("could not decrypt", "nothing was recorded") and dana.is_alerted_by(notice)
    assert dana.key_request().room_id == room
    assert dana.ask(room, "!213 log Sent again").has("sent to Logistics")
    assert "The key was lost" not in json.dumps(sealed.bot.record())


def test_a_long_213_fits_in_encrypted_events(sealed):
    # The most that nio, which escapes them, can send.
    body = "🌊" * 3_900 + "&" * 100 + "END"
    item = ref(sealed.dana.ask(sealed.command, f"!213 log Long | {body}"))
    sealed.lee.sees(sealed.logistics, "&END")
    assert body in "".join(x.text for x in sealed.lee.heard(sealed.logistics) if x.was_encrypted)
    sealed.lee.ask(sealed.logistics, f"!213 reply {item} Read it")
    assert sealed.lee.sees(sealed.logistics, f"REPLIED · {item} ").edits
