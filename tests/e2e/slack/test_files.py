"""Files in and out."""

from tests.documents.reading import words
from tests.e2e.slack.fake import FakeSlack
from tests.importing.test_radio import flmsg

PHOTO = bytes(range(256)) * 1000


def test_a_photo_in_a_thread_is_kept_and_comes_back_the_same(either):
    slack, _ = either
    slack.open_incident()
    slack.types("omar", "operations", "/task Check the pump house")
    card = slack.sees("operations", "QUEUED", "T-1")

    slack.shares("amir", card, "pump.jpg", PHOTO)
    slack.sees("operations", "T-1", "File: pump.jpg")
    slack.types("omar", card, "!fetch 1")

    message, data = slack.upload_in(card)
    assert (message["thread_ts"], message["files"][0]["name"], data) == (card.ts, "pump.jpg", PHOTO)


def test_a_radio_213_comes_in_gains_a_photo_and_goes_out_as_a_form(slack, bot):
    slack.open_incident()
    slack.opens_conversation("pat")
    slack.shares("pat", "@pat", "pumps.213", flmsg())
    slack.sees("@pat", "Read a flmsg 213")
    card = slack.sees("logistics", "PENDING", "M-1")

    with slack.slow_downloads():
        slack.shares("lee", card, "pump.jpg", PHOTO)
        slack.types("omar", "operations", "!report A slow file holds up nobody")
        slack.sees("operations", "R-1 sent")
    slack.sees("logistics", "M-1", "File: pump.jpg")

    slack.add_channel("general", "omar")
    slack.add_channel("closed-door", "lee", kind="private_channel")
    slack.types("omar", "general", "/ics form 213 M-1")
    slack.types("lee", "closed-door", "/ics form 213 M-1")
    for place in ("general", "@lee"):
        assert "needs 2 pumps" in words(slack.upload_in(place)[1])


def test_a_file_that_cannot_be_kept_is_said_so_and_the_token_goes_nowhere_else(slack, bot):
    slack.open_incident()
    slack.types("omar", "operations", "/task Check the pump house")
    card = slack.sees("operations", "QUEUED", "T-1")

    with FakeSlack() as other:
        other.state.files["F1"] = b"bait"
        slack.shares("amir", card, "a.doc", b"", url_private_download=f"{other.state.url}/files/F1")
        slack.sees(card, "“a.doc” is not in the record", "Slack itself does not hold it")
        assert not other.state.indispensable
    slack.shares("amir", card, "b.mov", b"", size=26 * 2**20)
    slack.sees(card, "“b.mov” is not in the record", "over the limit of 25 MB")
    slack.state.scopes.remove("files:read")
    slack.shares("amir", card, "c.jpg", PHOTO)
    assert slack.sees(card, "“c.jpg” is not in the record", "files:read").alerts == {"amir"}
