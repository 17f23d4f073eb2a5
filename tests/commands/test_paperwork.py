"""Forms from chat, paper traffic entered afterwards, and struck entries."""

import json
from io import BytesIO
from zipfile import ZipFile

import pytest

from bot.chat.events import File
from tests.documents.reading import exported, printed, words
from tests.examples import examples_of

EXAMPLES_OF = ("fetch",)


@pytest.fixture
def asked(flood):
    return flood.prepare("omar #operations /213 logistics Need 20 cots")


@examples_of(*EXAMPLES_OF)
def test_a_kept_file_is_listed_and_can_be_had_again(asked, example):
    asked.type("lee #logistics/M-1 ", attachments=(File("gym.txt", b"Floor plan"),))
    assert "1 · gym.txt · 10 bytes · lee, 0600" in asked.do("pat #planning /ics files M-1")
    assert [(x["item"], x["name"]) for x in asked.record()["files"]] == [("M-1", "gym.txt")]
    asked.do(f"pat #planning /ics {example}")
    assert asked.posts("file")[0].file == File("gym.txt", b"Floor plan")


@pytest.mark.parametrize(
    "typed", ["#logistics /ics form 213 M-1", "#logistics/M-1 !form 213", "dm /ics form m1"]
)
def test_a_form_is_uploaded_where_it_was_asked_for(asked, typed):
    answer, upload = asked.type(f"lee {typed}")
    assert (upload.to, upload.thread) == (answer.to, answer.thread)
    assert upload.file.name == "mill-creek-213-m-1.pdf"
    assert "Need 20 cots" in words(upload.file.data)


def test_a_form_that_cannot_be_made_is_refused(asked):
    assert "The newest is M-1" in asked.refused("lee #logistics /ics form 213 M-7")
    assert "There is no form “999”" in asked.refused("lee #logistics /ics form 999")
    assert "not a date and time" in asked.refused("lee #logistics /ics form 211 period:soon")
    assert "may have the whole record" in asked.refused("rita #operations /ics form archive")


def test_restricted_text_is_on_no_form_in_a_channel(flood):
    flood.do("omar dm /213 logistics Zebedee collapsed restricted:yes")
    assert "M-1 is restricted" in flood.refused("rita dm /ics form 213 M-1")
    for line in (
        "lee #logistics /ics form 213 M-1",
        "lee #logistics /ics form 233",
        "rita dm /ics form 214 omar",
    ):
        flood.do(line)
    shown = [(x.to, "Zebedee" in words(x.file.data)) for x in flood.posts("file")]
    assert shown == [("@lee", True), ("#logistics", False), ("@rita", False)]


def test_paper_traffic_keeps_its_true_time_and_that_of_its_entry(flood):
    flood.until("09:00")
    assert "Timed 0540, and entered at 0900" in flood.do("omar #operations /213 log Fuel when:0540")
    assert "is before M-1" in flood.refused("lee #logistics /213 reply M-1 Sent when:0530")
    assert "still to come" in flood.refused("lee #logistics /214 Lunch when:+1h")
    flood.do("lee #logistics /213 reply M-1 Sent when:0610")
    times = [(x["at"][11:16], x["recorded"][11:16]) for x in flood.record()["journal"][-2:]]
    assert times == [("05:40", "09:00"), ("06:10", "09:00")]
    assert flood.item("M-1")["replies"][0]["at"][11:16] == "06:10"
    assert not flood.posts("overdue")
    form = printed(flood, "213 M-1")
    assert "0540" in form and "[recorded 2027-04-12 0900]" in form
    assert "recorded 0900]" in flood.do("omar #operations /214")


def test_a_task_on_paper(field):
    field.until("09:00")
    field.do("rita #operations /task Check the pump team:Alpha when:0610")
    field.do("amir #operations /task done T-1 It runs when:0700")
    task = field.item("T-1")
    times = [task[key][11:16] for key in ("created", "assigned", "finished")]
    assert times == ["06:10", "06:10", "07:00"]


def test_an_old_note_from_a_team_is_not_contact(field):
    field.do("rita #operations /task Check the pump team:Alpha")
    field.until("06:20")
    field.do("rita #operations /task note T-1 At the gate from:Alpha when:0605")
    assert field.record()["teams"][0]["last_contact"] is None


def test_a_paper_211_gives_the_true_hours(flood):
    flood.until("12:00")
    flood.do("pat #planning /checkin name:Ann when:0630")
    assert "before Ann signed in" in flood.refused("pat #planning /checkout name:Ann when:0600")
    assert "is for signing in" in flood.refused("pat #planning /checkin name:Ann Fine when:0700")
    flood.do("pat #planning /checkout name:Ann when:0900")
    assert "before Ann signed out" in flood.refused("pat #planning /checkin name:Ann when:0800")
    assert flood.person("Ann")["hours"] == 2.5


def test_a_struck_entry_stays_legible_and_the_chain_whole(asked):
    asked.do("lee #logistics /213 note M-1 Use the south door")
    before = asked.record()["journal"]
    number = before[-1]["number"]
    assert f"south door [#{number}]" in asked.do("lee #logistics /ics show M-1")
    assert "its author, lee" in asked.refused(f"omar #operations /ics strike {number} Wrong")
    assert "M-1 itself" in asked.refused("omar #operations /ics strike last Wrong")
    asked.do(f"lee #logistics /ics strike #{number} It is the north door")
    assert "already struck" in asked.refused(f"pat #planning /ics strike {number} Again")
    assert asked.record()["journal"][:-1] == before
    assert "south" not in asked.card("M-1", "#logistics")
    struck = f"STRUCK by entry {number + 1}: Note on M-1: Use the south door"
    for view in ("214", "show M-1", "search south"):
        assert struck in asked.do(f"lee #logistics /ics {view}")
    assert struck in printed(asked, "214 lee")
    assert asked.record()["strikes"] == [{"entry": number, "struck_by": number + 1}]
    archived = ZipFile(BytesIO(exported(asked, "archive"))).read("journal.jsonl").splitlines()
    assert json.loads(archived[number - 1])["text"] == before[-1]["text"]


def test_a_files_caption_spells_its_form_as_people_do(flood):
    flood.do("omar #operations /ics form aar")
    flood.do("omar #operations /ics form 215a")
    assert [each.text for each in flood.posts("file")] == ["AAR", "ICS 215A"]
