"""Restricted words reach their readers by direct message, and nobody else by any way."""

import json
from dataclasses import replace
from io import BytesIO
from zipfile import ZipFile

import pytest

from bot.board.panels import Panels
from bot.chat.adapter import Undeliverable
from bot.chat.events import File, User
from bot.chat.text import plain
from bot.documents.exports import Order, export_named
from bot.documents.forms.form import Choice
from bot.documents.paper import Paper
from storage.integrity import first_altered
from storage.kinds.secrets import secrets
from tests.documents.reading import binder_of, words
from tests.platform_double import failing

STAFF = {"@dana", "@pat", "@omar", "@lee"}
PATIENT = "sam #operations /213 medl Zebedee collapsed | Zebedee is diabetic restricted:yes"


@pytest.fixture
def clinic(field):
    """mia leads the Medical Unit, meg the Message Unit, and a board is up in Planning."""
    return field.prepare(
        "dana #command /ics role medl @mia",
        "dana #command /ics role msgl @meg",
        "pat #planning /ics board",
    )


def told(stage, secret="Zebedee"):
    """Every place to which the bot has sent it."""
    return {each.to for each in stage.heard if secret in each.text}


def test_a_213_goes_to_its_sender_its_addressee_and_the_staff(clinic):
    clinic.do(PATIENT)
    assert told(clinic) == told(clinic, "diabetic") == STAFF | {"@sam", "@mia"}
    assert len(clinic.posts("restricted", to="@mia")) == 1
    assert clinic.card("M-1", "#logistics").split("\n") == [
        "🔴 PENDING · M-1 · priority 3",
        "🔒 Restricted, and sent by direct message. To have it again: /ics show M-1",
    ]
    assert clinic.posts("message", to="#logistics")[0].mentions == {"mia"}


def test_nothing_that_follows_leaks(clinic):
    clinic.do(PATIENT + " from:Zebedee's-wife priority:1")
    clinic.do(PATIENT + " priority:1")
    clinic.do('sam #operations /report Zebedee is dead at:"Zebedee house" restricted:yes')
    clinic.do("rita #operations /task Recover Zebedee report:R-1 source:Zebedee due:+1h team:Alpha")
    clinic.do("rita #operations /task Sit with Zebedee restricted:yes priority:1")
    clinic.until("09:00")
    assert {"overdue", "unacknowledged", "nudge"} <= {each.event for each in clinic.posts()}
    for line in (
        "amir #operations /task note T-1 Zebedee is upstairs",
        "mia #logistics /213 note M-1 Zebedee has insulin",
        "mia #logistics /213 reply M-1 Zebedee is stable",
        "sam #operations /213 cancel M-2 Zebedee is in M-1",
        "amir #operations /task done T-1 Zebedee is with the coroner",
        "rita #operations /task cancel T-2 Zebedee has family",
    ):
        clinic.do(line)
    clinic.type("mia #logistics/M-1 Zebedee ate")
    views = "status,summary,mine,board,cards,inbox log,outbox ops,completed log,213 list,task list"
    for view in f"{views},report list,team list,214,show M-1,show R-1,show T-1,close".split(","):
        clinic.do(f"dana #command /ics {view}")
    for view in ("214", "show M-1", "show R-1", "show T-1", "summary"):
        clinic.do(f"meg dm /ics {view}")
        clinic.do(f"meg #planning /ics {view}")
    clinic.until("17:01")
    assert told(clinic) == STAFF | {"@sam", "@mia", "@rita", "@amir", "@ali"}
    assert told(clinic, "stable") == STAFF | {"@sam"}
    assert told(clinic, "coroner") == STAFF | {"@rita", "@ali"}
    assert "[restricted " not in "".join(each.text for each in clinic.heard)
    with binder_of(clinic) as binder:
        board = json.dumps(Panels(binder).view().content)
    assert "M-1" in board and "Zebedee" not in board and "[restricted " not in board


def test_menus_completion_and_home_show_the_number_alone(clinic):
    clinic.do(PATIENT)
    event = clinic.run(clinic.chat.event("mia", "#logistics", "/213 reply"))
    menus = str(clinic.run(clinic.engine.form(event)))
    about = clinic.run(clinic.engine.form(replace(event, text="/213 reply M-1", fields={}))).about
    home = plain(clinic.run(clinic.engine.home("local", User("mia", "mia"))))
    assert about == "M-1 [restricted]" and about in menus and about in home
    assert clinic.run(clinic.engine.complete(replace(event, text="/213 reply "))) == ["M-1"]


def test_a_form_can_restrict(clinic):
    fields = {"to": "medl", "subject_heading": "Zebedee fell", "restricted": "yes"}
    assert "delete" not in clinic.do("sam #operations /213 send", fields=fields)
    assert told(clinic) == STAFF | {"@sam", "@mia"}


def test_a_note_on_an_open_item(clinic):
    clinic.do("rita #operations /task Check the gym team:Bravo")
    clinic.do("bea #operations /task note T-1 Zebedee has a rash restricted:yes")
    assert told(clinic) == STAFF | {"@rita"}
    assert "Check the gym" in clinic.card("T-1", "#operations")
    assert "Zebedee" in clinic.do("bea dm /214")
    assert "Zebedee" in clinic.do("rita dm /ics show T-1")
    assert "Note on T-1: [restricted]" in clinic.do("amir dm /ics show T-1")


def test_show_in_a_channel_gives_the_state_and_sends_a_reader_the_rest(clinic):
    clinic.prepare(PATIENT)
    state = "🔴 PENDING · M-1 · priority 3\n🔒 "
    assert clinic.do("meg dm /ics show M-1").startswith(state + "Restricted text is for")
    assert clinic.do("mia #logistics /ics show M-1").startswith(state + "I have sent you")
    assert told(clinic) == {"@mia"}


def test_new_readers_are_sent_it_and_nobody_can_forward_it_to_themselves(clinic):
    clinic.do(PATIENT)
    assert "only its readers" in clinic.refused("meg dm /213 forward M-1 msgl")
    clinic.heard.clear()
    clinic.do("mia #logistics /213 forward M-1 recon")
    assert told(clinic) == {"@rita"}


@pytest.mark.parametrize(
    "typed",
    [
        "/213 Zebedee collapsed restricted:yes",
        "/213 medl Zebedee collapsed restricted:yes priority:9",
        "/213 medl Zebedee collapsed restricted: yes",
        "/213 medl Zebedee collapsed restriced:yes",
        "/213 medl Zebedee collapsed Restricted=yes",
        "/213 medl Zebedee collapsed restricted yes",
        "/213 medl Zebedee collapsed restricted:yse",
        "/repotr Zebedee is dead restricted:yes",
        "/214 Zebedee is dead restricted:yes",
        "/213 return M-1 Zebedee who?",
        "/213 resend 1 Zebedee fainted",
        "/213 ack M-1 Zebedee",
    ],
)
def test_a_refusal_hands_the_words_back_in_private(clinic, typed):
    clinic.prepare(PATIENT)
    before = clinic.record()
    said = clinic.type(f"sam #operations {typed}")
    assert [each.ok for each in said if each.kind == "answer"] == [False]
    assert told(clinic) == {"@sam"}
    assert clinic.record() == before


def test_typing_it_in_a_channel_draws_a_warning(clinic):
    assert "delete it" in clinic.do(PATIENT.replace("/213", "!213"))
    assert "delete it" in clinic.do("mia #logistics/M-1 !reply Zebedee is stable")
    said = clinic.type("mia #logistics/M-1 Zebedee ate", attachments=(File("chart.txt", b"ok"),))
    (news,) = [each.text for each in said if each.to == "@sam"]
    assert "Zebedee ate" in news and "chart.txt" in news
    assert clinic.posts("in-the-open")[0].mentions == {"mia"}
    assert "delete it" not in clinic.do(PATIENT.replace("#operations /213", "dm !213"))


def test_a_direct_message_that_fails_falls_to_no_channel(wired):
    is_to_lee = lambda action, post: getattr(post, "to", None) == User("lee", "lee")  # noqa: E731
    wired.one.fault = failing(Undeliverable("blocked"), is_to_lee)
    wired.say(wired.one, "omar dm /213 logistics Zebedee collapsed restricted:yes")
    wired.say(wired.one, "pat planning /undelivered")
    reached = {each.post.to for each in wired.one.sent if "Zebedee" in each.text}
    assert reached == {User(name, name) for name in ("dana", "pat", "omar")}
    assert "cannot post to lee" in wired.one.of("bot-trouble")[0].text


def export(stage, name, subject=None, *, public=False):
    with binder_of(stage) as binder:
        binder.open_to(None)
        binder.public = public
        export_named(name).write(binder, Order(Choice(subject), Paper.LETTER, ""), out := BytesIO())
    return out.getvalue()


def test_whoever_has_the_database_exports_it_whole(clinic):
    clinic.do(PATIENT)
    assert json.loads(export(clinic, "json"))["messages"][0]["body"] == "Zebedee is diabetic"
    form = words(export(clinic, "213", "M-1"))
    assert "Zebedee is diabetic" in form and "RESTRICTED" in form
    assert b"Zebedee is diabetic" in export(clinic, "flmsg", "M-1")


def contents(archive):
    def read(name, data):
        if name.endswith(".xlsx"):
            return "".join(contents(data).values())
        return words(data) if name.endswith(".pdf") else data.decode().replace("\r\n ", "")

    with ZipFile(BytesIO(archive)) as zipped:
        return {name: read(name, zipped.read(name)) for name in zipped.namelist()}


def test_the_public_archive_withholds_and_says_what(flood):
    flood.do("omar #operations /213 log Zebedee collapsed restricted:yes")
    flood.do("omar #operations /213 log Cots | Call (555) 867-5309 or jenny@example.org by 1400")
    flood.do("omar #operations /213 note M-2 For Zebedee restricted:yes")
    flood.do("omar #operations /230 add 1400 Call jenny@example.org")
    flood.type("lee #logistics/M-1 x", attachments=(File("Zebedee.txt", b"Zebedee's chart"),))
    whole, public = (contents(export(flood, "archive", public=x)) for x in (False, True))
    assert whole["attachments/M-1/0001_zebedee.txt"] == "Zebedee's chart"
    assert "attachments/M-1/0001_zebedee.txt" in whole["index.csv"]
    assert "Zebedee collapsed" in whole["restricted.jsonl"]
    for secret in ("zebedee", "867-5309", "jenny"):
        assert secret in str(whole).lower()
        assert [name for name in public if secret in (name + public[name]).lower()] == []
    assert not any("M-1" in name for name in public)
    assert "Call [contact withheld] or [contact withheld] by 1400" in public["tables/messages.csv"]
    for gap in ("M-1 is restricted", "M-2: contact details", "M-2: restricted", "File 1, on M-1"):
        assert gap in public["WITHHELD.txt"]


def test_the_journal_vouches_for_restricted_words(clinic):
    clinic.do(PATIENT)
    with binder_of(clinic) as binder:
        assert first_altered(binder.store, binder.incident) is None
    with clinic.database.connection() as connection:
        connection.execute(secrets.update().values(words="Nothing happened"))
    with binder_of(clinic) as binder:
        assert "have been altered" in first_altered(binder.store, binder.incident)
