"""The radio formats, read back by readers written here. Neither Winlink nor flmsg is run."""

import json
import re
from datetime import UTC, datetime
from xml.etree.ElementTree import fromstring

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.documents.radio.blocks import Blocks, Party
from bot.documents.radio.flmsg import flmsg_213
from bot.documents.radio.winlink import save_data, viewer_xml
from tests.documents.reading import exported

TAGS = re.findall(r"\w+", "inc to p1 fm p2 d1 t1 sb s1 p3 s2 p4 d2 t2 mg rp")
NOON = datetime(2027, 4, 12, 12, tzinfo=UTC)
# The marks of direction are escaped, as controls are.
LETTERS = st.characters(categories=["L", "M", "N", "P", "S", "Zs"], include_characters="\n\t")
TEXT = st.text(LETTERS, min_size=1).map(str.strip).filter(bool)
TRAPS = [":rp:4 evil", ":to:", ":", "rp", "mg", "<radiogram>", "<", ">", "\n", "é", "[WRAP:end]"]
TRAPPED = st.lists(st.sampled_from(TRAPS)).map(lambda parts: "".join(["x", *parts, "x"]))


def read_flmsg(data):
    """As flmsg does: drop each CR, take a tag where it first occurs, and count bytes."""
    data, fields = data.replace(b"\r", b""), {}
    for tag in TAGS:
        _, found, rest = data.partition(f":{tag}:".encode())
        if found:
            length, _, rest = rest.partition(b" ")
            fields[tag] = rest[: int(length)].decode()
    return fields


def read_winlink(data):
    return {field.tag: field.text or "" for part in fromstring(data) for field in part}


def saying(subject, message, reply, name):
    party = Party(name)
    return Blocks(name, party, party, subject, NOON, message, party, reply, party, NOON)


@pytest.fixture
def answered(flood):
    flood.do("pat #planning /ics role msgl @meg")
    flood.do("omar #operations /213 logistics Café & <cots> | North door.\nAsk for José.")
    flood.do("meg #planning /213 pass M-1")
    flood.until("06:20")
    flood.do("lee #logistics /213 reply M-1 By 0900")
    return flood


def test_flmsg_has_the_message_and_its_reply(answered):
    data = exported(answered, "flmsg M-1")
    assert data.startswith(b"<flmsg>4.0.24\n<ics213>\n:inc:10 Mill Creek\n")
    assert list(read_flmsg(data).values()) == [
        *("Mill Creek", "Logistics", "Logistics Section Chief", "omar", "Operations Section Chief"),
        *("2027-04-12", "0600L", "Café & <cots >", "meg", "Message Unit Leader"),
        *("lee", "Logistics Section Chief", "2027-04-12", "0620L"),
        *("North door.\nAsk for José.", "By 0900"),
    ]


def test_winlink_has_the_message_and_its_reply(answered):
    data = exported(answered, "winlink M-1")
    assert data.isascii() and fromstring(data).tag == "RMS_Express_Form"
    expected = {
        "display_form": "ICS213_SendReply_Viewer.html",
        "submission_datetime": "20270412102000",
        "fm_name": "omar, Operations Section Chief",
        "subjectline": "Café & <cots>",
        "mtime": "06:00",
        "message": "North door.\nAsk for José.",
        "approved_name": "meg",
        "reply": "By 0900",
        "rply_by": "lee",
        "rply_dtm": "2027-04-12 06:20",
    }
    assert expected.items() <= read_winlink(data).items()


def test_a_struck_message_says_so_and_invents_no_approval_or_reply(flood):
    flood.do("omar #operations /213 logistics Cots")
    flood.do("omar #operations /213 cancel M-1 Found some")
    fields = read_winlink(exported(flood, "winlink M-1"))
    assert (fields["subjectline"], fields["approved_name"]) == ("CANCELLED: Cots", "")
    assert (fields["display_form"], "reply" in fields) == ("ICS213_Initial_Viewer.html", False)


@given(TEXT, TEXT, TEXT, TEXT)
def test_winlink_round_trips(subject, message, reply, name):
    blocks = saying(subject, message, reply, name)
    saved = {key.lower(): value for key, value in json.loads(save_data(blocks)).items()}
    for fields in (read_winlink(viewer_xml(blocks)), saved):
        read = [fields[each] for each in ("subjectline", "message", "reply", "fm_name")]
        assert read == [subject, message, reply, name]


@given(*[TEXT.filter(lambda text: not {":", ">"} & set(text))] * 4)
def test_flmsg_round_trips(subject, message, reply, name):
    fields = read_flmsg(flmsg_213(saying(subject, message, reply, name)))
    assert [fields[each] for each in ("sb", "mg", "rp", "fm")] == [subject, message, reply, name]


@given(TRAPPED, TRAPPED)
def test_text_that_looks_like_a_tag_cannot_mislead_flmsg(subject, message):
    data = flmsg_213(saying(subject, message, "True reply", "Ann"))
    fields = read_flmsg(data)
    assert (fields["rp"], fields["to"]) == ("True reply", "Ann")
    assert fields["mg"].replace(" ", "") == message.replace(" ", "")
    assert b"<radiogram>" not in data and b"[WRAP:" not in data


@given(st.text(st.characters() | st.sampled_from("\r\0\x1b\uffff\ud800")))
def test_any_text_gives_files_that_can_be_read(text):
    blocks = saying(text, text, "True reply", "Ann")
    assert read_winlink(viewer_xml(blocks))["reply"] == "True reply"
    assert read_flmsg(flmsg_213(blocks))["rp"] == "True reply"
