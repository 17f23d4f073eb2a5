"""Files in and out through a real homeserver, in the clear and encrypted."""

import json
from hashlib import sha256
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from nio.crypto.attachments import decrypt_attachment, encrypt_attachment

from tests.documents.reading import words
from tests.e2e.matrix.encrypting_person import EncryptingPerson
from tests.e2e.matrix.incident import CONNECTED, ENCRYPTION, matrix_bot, small_incident
from tests.e2e.matrix.person import Person
from tests.importing.test_radio import flmsg

PHOTO = bytes(range(256)) * 1000


def transfer(person, method, path, data=None):
    connection = HTTPConnection(urlsplit(person.url).netloc, timeout=60)
    try:
        connection.request(method, path, data, {"Authorization": f"Bearer {person.token}"})
        return connection.getresponse().read()
    finally:
        connection.close()


def share(person, room, name, data, **how):
    data, lock = encrypt_attachment(data) if isinstance(person, EncryptingPerson) else (data, None)
    url = json.loads(transfer(person, "POST", "/_matrix/media/v3/upload", data))["content_uri"]
    where = {"file": {**lock, "url": url}} if lock else {"url": url}
    return person.say(room, name, msgtype="m.file", **where, **how)


def opened(person, message):
    lock = message.content.get("file")
    assert bool(lock) == isinstance(person, EncryptingPerson)
    address = (lock or message.content)["url"].removeprefix("mxc://")
    data = transfer(person, "GET", f"/_matrix/client/v1/media/download/{address}")
    keys = lock and (lock["key"]["k"], lock["hashes"]["sha256"], lock["iv"])
    return decrypt_attachment(data, *keys) if keys else data


@pytest.mark.parametrize("kind", [Person, EncryptingPerson])
def test_a_radio_213_comes_in_gains_a_photo_and_goes_out_as_a_form(synapse, tmp_path, kind):
    with matrix_bot(synapse, tmp_path, ICSBOT_FILE_MB="1") as bot:
        dana, room = small_incident(synapse, bot.start(CONNECTED), kind)
        state = [] if kind is Person else [ENCRYPTION]
        direct = dana.room_with(bot.id, is_direct=True, initial_state=state)
        assert dana.answer_to(direct, share(dana, direct, "pumps.213", flmsg())).has("M-1")
        card = dana.sees(room, " · M-1 · ")

        share(dana, room, "pump.jpg", PHOTO, reply_to=card.id)
        share(dana, room, "film.mov", PHOTO * 5, reply_to=card.id)
        dana.sees(room, "“film.mov” is not in the record", "over the limit of 1 MB")
        dana.sees(room, "M-1", "film.mov", "File not kept")
        assert dana.ask(room, "!ics show M-1").has("pump.jpg", sha256(PHOTO).hexdigest())

        dana.say(room, "!ics form 213 M-1")
        form = dana.sees(room, "ICS 213 M-1")
        assert form.content["info"]["mimetype"] == "application/pdf"
        assert "needs 2 pumps" in words(opened(dana, form))


def test_a_direct_room_that_has_gained_a_third_person_is_not_private(flood):
    omar, bot = flood.omar, flood.bot.id
    direct = omar.room_with(bot, is_direct=True)
    name = f'incident:"{flood.name}"'
    sent = omar.ask(direct, f"!213 log Zebedee collapsed restricted:yes {name}").text.split()[0]
    assert omar.ask(direct, f"!ics show {sent} {name}").has("Zebedee")
    omar.invite(direct, flood.lee.id)
    assert not omar.ask(direct, f"!ics show {sent} {name}").has("Zebedee")
