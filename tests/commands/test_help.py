"""Help fits a phone and starts from the asker's position; the cheat sheet fits a page."""

from dataclasses import replace

import pytest

from bot.chat.declaration import Catalog
from bot.chat.spelling import with_slash
from bot.chat.text import plain, spelled
from bot.commands import catalog
from bot.commands import help as help_
from bot.data import standard_chart
from bot.documents.cheat_sheet import cheat_sheet
from bot.documents.paper import Paper
from bot.ics.positions import Section
from tests.documents.reading import pages, strays


@pytest.mark.parametrize(
    ("asker", "who", "first"),
    [
        ("dana", "You are Incident Commander in Mill Creek.", "/ics status"),
        ("pat", "You are Planning Section Chief in Mill Creek.", "/230 add"),
        ("rita", "You are Recon in Mill Creek.", "/task TEXT"),
        ("amir", "You are on Team Alpha in Mill Creek.", "!ack T-1"),
        ("zed", "You have no position in Mill Creek.", "/checkin"),
    ],
)
def test_it_starts_from_the_askers_position(field, asker, who, first):
    for place in ("dm", "#finance"):
        answer = field.do(f"{asker} {place} /ics help")
        heading, top, *_ = answer.splitlines()
        assert heading == who and top.startswith(first)
        assert len(answer) <= 1200 and "/213 TO SUBJECT" in answer and "/ics emergency" in answer


def test_with_no_incident_it_starts_with_opening_one(empty):
    assert empty.do("zed dm /ics").splitlines()[1].startswith("/ics open NAME")


def test_it_fits_for_somebody_who_holds_everything(empty):
    codes = ("osc", "psc", "lsc", "fsc", "sofr", "pio", "docl", "msgl", "sitl", "resl", "spul")
    empty.open("exercise:yes", **dict.fromkeys(codes, "dana"))
    answer = empty.do("dana dm /ics help")
    assert len(answer) <= 1200 and "real:yes" in answer and "/213 TO SUBJECT" in answer


def test_every_topic_fits_and_a_family_names_all_its_verbs(empty):
    for topic in ("all", "positions", *Section, "osc", "ic", "sitl"):
        assert len(empty.do(f"zed dm /ics help {topic}")) <= 1200
    families = map(catalog().in_family, catalog().families)
    for commands in (*families, *catalog().item_verbs.values(), *zip(catalog().commands)):
        answer = plain(spelled(help_._explained(list(commands)), with_slash))
        assert len(answer) <= 1200, answer
        assert all(each.shortest_name.split()[-1] in answer for each in commands), answer


def test_a_position_is_shown_every_command_that_names_it(empty):
    for position in standard_chart().positions.values():
        answer = empty.do(f"zed dm /ics help {position.code}")
        assert len(answer) <= 1200
        for each in catalog().commands:
            if position.title in each.who:
                bare = f"!{each.name.split()[-1]} {each.id_prefix}-1"
                assert each.shortest_name in answer or bare in answer, (position.code, each.name)
    assert "emergency close" in empty.do("zed dm /ics help sofr")


@pytest.fixture
def crowded(monkeypatch):
    """With three hundred commands more."""
    bigger, model = Catalog(), catalog().families["task"]["assign"]
    names = [f"{family} verb{n}" for n in range(150) for family in ("task", f"family{n}")]
    for each in (*catalog().commands, *(replace(model, name=x, spellings=()) for x in names)):
        bigger.add(each)
    monkeypatch.setattr(help_, "CATALOG", bigger)
    return bigger


def test_however_many_commands_there_are(flood, crowded):
    for topic in ("", "all", "task"):
        assert len(flood.do(f"rita dm /ics help {topic}")) <= 1200
    (page,) = pages(cheat_sheet(crowded, standard_chart(), Paper.A4))
    assert "family149 verb149" in page


def test_the_cheat_sheet_is_one_page_from_chat_or_the_command_line(flood, cli, tmp_path):
    flood.do("zed dm /ics cheatsheet")
    pdf = flood.posts("file")[0].file.data
    (page,) = pages(pdf)
    assert "Send a General Message" in page and strays(pdf) == []
    assert all(each.family in page for each in catalog().commands)
    assert cli("cheatsheet").status == 0
    assert pages((tmp_path / "cheat-sheet.pdf").read_bytes()) == [page]
