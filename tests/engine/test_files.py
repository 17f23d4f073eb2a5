"""Files that are posted become part of the record, and documents go out through the outbox."""

import asyncio
import threading
from hashlib import sha256

from bot.chat.events import File, User
from bot.chat.text import text
from bot.clerk.clerk import Clerk
from bot.clerk.letters import Document
from bot.clerk.makers import MAKERS
from bot.ics.attachments import Attachment
from bot.ics.positions import Section
from storage.backup import back_up, opened
from storage.integrity import first_altered
from storage.kinds.attachments import content_of, contents
from tests.documents.reading import words
from tests.platform_double import TwoPlatforms, failing

PHOTO = File("levee.jpg", bytes(range(256)) * 8)


def post(stage, *files, typed=""):
    thread = stage.one.card("M-1", "logistics").id
    stage.queue(stage.one, f"lee logistics {typed}", thread=thread, attachments=files)
    stage.flush()


def upload(stage, to, document):
    with stage.database.transaction() as store:
        clerk = Clerk(store, stage.policy, store.incidents()[-1], stage.clock.now())
        to = to if isinstance(to, Section) else clerk.file.person("one", to)
        clerk.tell.upload(to, document, text("Here it is"))


def test_a_file_in_a_thread_is_kept_with_its_hash_and_backed_up(wired, tmp_path):
    wired.say(wired.one, "omar operations /213 log Need sandbags")
    post(wired, PHOTO, typed="The breach")
    digest = sha256(PHOTO.data).hexdigest()
    assert [x["text"] for x in wired.record()["journal"][-2:]] == [
        "Note on M-1: The breach",
        f"Kept file 1 on M-1: levee.jpg (2 kB, SHA-256 {digest})",
    ]
    back_up(wired.database, tmp_path / "copy")
    with opened(tmp_path / "copy") as copy, copy.transaction() as store:
        (incident,) = store.incidents()
        assert content_of(store, store.file(incident).one(Attachment)) == PHOTO.data
        assert first_altered(store, incident) is None
        store._session.execute(contents.update().values(data=b"forged"))
        assert first_altered(store, incident) == "file 1 has been altered or removed"


def test_a_file_that_is_too_large_or_cannot_be_had_is_not_lost_in_silence(new_stage):
    stage = new_stage(kind=TwoPlatforms, most_file_bytes=1024).staffed()
    stage.say(stage.one, "omar operations /213 log Need sandbags")
    post(stage, PHOTO, File("map.pdf", None, "the server refused it", "mxc://a/b"))
    assert [each.text for each in stage.one.of("file-not-kept")] == [
        "⚠️ “levee.jpg” is not in the record of M-1, as it is over the limit of 1 kB.",
        "⚠️ “map.pdf” is not in the record of M-1, as the server refused it.",
    ]
    assert "map.pdf (mxc://a/b)" in stage.record()["journal"][-1]["text"]


def test_an_upload_survives_a_failure_and_opens_seals_only_for_a_reader(wired):
    wired.say(wired.one, "omar dm /213 log Zebedee collapsed restricted:yes")
    wired.say(wired.one, "sam operations /checkin")
    wired.one.fault = failing(ConnectionError("down"), lambda action, post: True)
    for to in (Section.PLANNING, "sam", "lee"):
        upload(wired, to, Document("M-1.pdf", "213", "M-1"))
    wired.flush()
    wired.one.fault = lambda action, post: None
    wired.down_until("06:05")
    wired.flush()
    sent = [each.post for each in wired.one.of("file")]
    assert len(sent) == 3
    assert [x.to for x in sent if "Zebedee" in words(x.file.data)] == [User("lee", "lee")]


def test_a_document_that_cannot_be_made_says_why(wired):
    upload(wired, "lee", Document("M-9.pdf", "213", "M-9"))
    wired.flush()
    (sent,) = wired.one.of("file")
    assert sent.post.file is None
    assert sent.text.startswith("⚠️ I could not send M-9.pdf. Mill Creek has no M-9.")


def test_a_slow_document_delays_no_answer(new_stage, location, monkeypatch):
    stage = new_stage(kind=TwoPlatforms, db=location).staffed()
    started, answered = threading.Event(), threading.Event()

    def slow(data):
        started.set()
        return data.encode() if answered.wait(30) else b"it held up the answer"

    async def meanwhile():
        courier = asyncio.create_task(stage.engine.couriers["one"].run())
        await asyncio.to_thread(started.wait, 30)
        await stage.engine.receive(stage.event(stage.one, "pat planning /status"))
        while not stage.one.of("file"):
            if stage.one.of("answer"):
                answered.set()
            await asyncio.sleep(0.01)
        courier.cancel()

    monkeypatch.setitem(MAKERS, "slow", slow)
    upload(stage, Section.PLANNING, Document("map.txt", maker="slow", data="a map"))
    stage.run(meanwhile())
    assert stage.one.of("file")[0].post.file.data == b"a map"
