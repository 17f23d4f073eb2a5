"""213s from radio operators. The files are written here from the formats' descriptions."""

import json
import sys
from datetime import UTC
from subprocess import run

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.chat.events import File
from bot.documents.incoming.flmsg import read_flmsg
from bot.documents.incoming.winlink import read_b2f, read_save_data, read_xml
from bot.documents.radio.flmsg import flmsg_213
from bot.documents.radio.winlink import save_data, viewer_xml
from bot.files import BadFile
from tests.documents.reading import exported
from tests.documents.test_radio import NOON, TEXT, saying
from tests.importing.posting import imported, rejected

BODY = "The café needs 2 pumps.\n:rp:4 evil\nJosé"


def xml(to="Ann Lee, Logistics Chief", date="2027-04-12", head='<?xml version="1.0"?>', more=""):
    return f"""{head}
<RMS_Express_Form>
  <form_parameters><display_form>ICS213_Initial_Viewer.html</display_form></form_parameters>
  <variables><To_Name>{to}</To_Name><fm_name>Kim KD0XYZ</fm_name><subjectline>Pumps</subjectline>
  <mdate>{date}</mdate><mtime>05:40</mtime><message>{BODY}</message>{more}</variables>
</RMS_Express_Form>""".replace("\n", "\r\n")


def flmsg(tag=":{}:", encoding="utf-8"):
    fields = {"to": "Ann", "p1": "LSC", "fm": "Kim KD0XYZ", "d1": "04/12/27", "t1": "09:40 UTC"}
    fields |= {"sb": "Pumps", "p3": "", "mg": BODY}
    lines = (f"{tag.format(k)}{len(x.encode(encoding))} {x}\n" for k, x in fields.items())
    head = "<flmsg>4.0.24\n<ics213>\n" if tag[0] == ":" else "<flmsg>1.0.0b1\n"
    return (head + "".join(lines)).replace("\n", "\r\n").encode(encoding)


def b2f(*files, body=b"Caf\xe9 is open"):
    sizes = "".join(f"File: {len(each)} RMS_Express_Form.xml\r\n" for each in files)
    head = f"Mid: ABC123\r\nBody: {len(body)}\r\nDate: 2027/04/12 09:45\r\n{sizes}From: KD0XYZ\r\n"
    head += "Subject: =?utf-8?q?Caf=C3=A9?=\r\nTo: W1AW\r\n\r\n"
    return head.encode() + b"".join(each + b"\r\n" for each in (body, *files))


SAVED = {"to_name": "logistics", "fm_name": "Kim KD0XYZ", "Subjectline": "Pumps", "Message": BODY}
FILES = {
    "xml": xml().encode(),
    "xml in a code page": xml().encode("cp1252"),
    "xml that misdeclares": xml(head='<?xml version="1.0" encoding="UTF-8"?>').encode("cp1252"),
    "xml in UTF-16": xml().encode("utf-16"),
    "b2f": b2f(xml().encode()),
    "save data": json.dumps(SAVED | {"Mdate": "12 Apr 2027", "Mtime": "5:40 AM"}).encode(),
    "flmsg": flmsg(),
    "flmsg with old tags": flmsg("<{}:"),
    "flmsg in a code page": flmsg(encoding="cp1252"),
    "flmsg saved again in one": flmsg().decode().encode("cp1252"),
    "flmsg with old Mac line ends": flmsg().replace(b"\n", b""),
    "flmsg wrapped": b"[WRAP:beg][WRAP:lf][WRAP:fn a.213]" + flmsg() + b"[WRAP:chksum 0][WRAP:end]",
}


@pytest.mark.parametrize("kind", FILES)
def test_each_becomes_a_message_with_its_sender_time_and_file(flood, kind):
    imported(flood, FILES[kind], "in.txt")
    message = flood.item("M-1")
    assert (message["subject"], message["body"], message["from"]) == ("Pumps", BODY, "Kim KD0XYZ")
    assert (message["created"], message["due"][11:16] > "06:00") == ("2027-04-12T05:40:00-04:00", 1)
    assert flood.posts("message", to="#logistics")[0].mentions == {"lee"}
    flood.do("lee #logistics /ics fetch 1")
    assert flood.posts("file")[0].file.data == FILES[kind]


def test_the_same_213_twice_is_one_message_even_in_another_format(flood):
    undated = json.dumps(SAVED | {"Mdate": "today", "Mtime": "now"}).encode()
    assert "“today now”, are not clear" in imported(flood, undated)
    imported(flood, FILES["xml"])
    record = flood.record()
    for data, ref in ((undated, "M-1"), (FILES["xml"], "M-2"), (FILES["flmsg"], "M-2")):
        assert f"already {ref}" in imported(flood, data)
    assert flood.record() == record


def test_an_unknown_addressee_goes_to_the_message_unit(flood):
    flood.do("pat #planning /ics role msgl @meg")
    assert "“W1AW” is no section or position" in imported(flood, b2f())
    message = flood.item("M-1")
    assert [message[x] for x in ("to", "subject", "body")] == ["msgl", "Café", "Café is open"]
    assert flood.posts("message")[0].mentions == {"meg"}


def test_a_reply_that_comes_back_answers_its_message(flood):
    flood.do("omar #operations /213 logistics Need cots | Twenty")
    sent = exported(flood, "flmsg M-1")
    assert "already M-1" in imported(flood, sent)
    assert "the reply to M-1" in imported(flood, sent + b":s2:3 Kim\n:rp:7 By 0900\n")
    assert [(x["by"], x["text"]) for x in flood.item("M-1")["replies"]] == [("Kim", "By 0900")]
    assert "already M-1" in imported(flood, exported(flood, "winlink M-1"))


def test_one_that_is_left_in_a_channel_is_read_and_other_files_are_not(flood):
    assert flood.type("pat #planning Look", attachments=(File("cat.jpg", b"JFIF"),)) == []
    assert "M-1 sent" in flood.do("pat #planning Just in", attachments=(File("a.213", flmsg()),))


def test_it_can_be_restricted(flood):
    imported(flood, FILES["xml"], caption="restricted:yes")
    reached = {x.to for x in flood.heard if "pumps" in x.text.lower() or "Kim" in x.text}
    assert reached == {"@pat", "@lee", "@dana", "@omar"}
    assert "is restricted" in flood.refused("rita dm /ics fetch 1")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (xml(head='<!DOCTYPE a [<!ENTITY e "boom">]>', to="&e;").encode(), "never expanded"),
        (FILES["xml"][:-30], "line 7: unclosed token"),
        (
            FILES["xml"].replace(b"213_", b"213RR_"),
            "“ICS213RR_Initial_Viewer.html”, not an ICS 213",
        ),
        (FILES["xml"] + b" " * 2**20, "the limit for a radio 213 is 1 MB"),
        (FILES["flmsg"][:-9], "line 10: the field “mg” is not of its stated length"),
        (b"<flmsg>4.0\n<radiogram>\n", "form “radiogram”"),
        (b"<flmsg>4.0\n<ics213>\n[b64:start]AAAA[b64:end]", "compressed"),
        (FILES["b2f"][:-50], "part 2 is not of its stated"),
        (b'{"fm_name": "Kim"}', "both empty"),
        (b"\x89PNG\r\n\x1a\n\0\0", "post it in an item's thread"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(flood, data, cause):
    assert cause in rejected(flood, data)


@given(TEXT, TEXT, TEXT, TEXT)
def test_what_is_exported_reads_back(subject, message, reply, name):
    blocks = saying(subject, message, reply, name)
    forms = [read_xml(viewer_xml(blocks)), read_save_data(save_data(blocks))]
    forms.append(read_b2f(b2f(viewer_xml(blocks))))
    # What flmsg would take for a tag is exported with a space in it.
    if not {":", ">"} & set(subject + message + reply + name):
        forms.append(read_flmsg(flmsg_213(blocks).replace(b"\n", b"\r\n")))
    for form in forms:
        read = [form.subject, form.message, form.reply, form.sender.name]
        assert read == [subject, message, reply, name]
        assert form.moment(form.written, NOON, UTC) == NOON


@settings(max_examples=200)
@given(st.sampled_from(list(FILES)), st.integers(0, 400), st.integers(0, 9), st.binary(max_size=4))
def test_a_damaged_file_is_read_or_refused(kind, at, lost, gained):
    read = {"x": read_xml, "b": read_b2f, "s": read_save_data, "f": read_flmsg}[kind[0]]
    try:
        form = read(FILES[kind][: at + 1] + gained + FILES[kind][at + 1 + lost :])
    except BadFile as bad:
        assert str(bad).endswith(".")
    else:
        assert "\0" not in form.message


def test_the_command_line_imports_beside_a_running_bot(new_stage, tmp_path):
    stage = new_stage(db=tmp_path / "icsbot.db").open(lsc="lee")
    stage.database.exclude_bots()
    (tmp_path / "in.213").write_bytes(flmsg())
    command = [sys.executable, "-m", "bot", "import", "in.213", "--db", "icsbot.db"]
    done = run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "M-1 sent to Logistics Section Chief (lee)" in done.stdout
    stage.run(stage.engine.couriers["local"].drain())
    assert stage.posts("message", to="#logistics")[0].mentions == {"lee"}
    assert [each["name"] for each in stage.record()["people"]] == ["dana", "lee"]
    stage.do("lee #logistics /213 reply M-1 On their way")
    (reply,) = stage.posts("reply")
    assert reply.mentions == {"dana"} and "/ics form winlink M-1" in reply.text
