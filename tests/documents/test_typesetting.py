"""Paper sizes, blank forms, and text that is long, foreign or meant to do harm."""

import re
from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader

from bot.documents.forms import all_forms
from bot.documents.glyphs import legible
from bot.documents.paper import Paper
from bot.documents.pdf import typeset
from tests.documents.reading import between, exported, pages, printed, strays, words

MARKUP = '#panic(1) #read("/x") *b* _i_ $x^2$ <l> `c` // \\u{41} ] } -- ...'
WIDE = "W" * 40
BLOCKS = {"203": 9, "207": 4, "211": 17, "213": 10, "214": 8, "230": 4, "233": 9}
BLOCKS |= {"201": 10, "202": 8, "204": 9, "205": 6, "206": 8, "213rr": 19, "215": 14, "221": 10}
EVERY_FORM = [f"{x.name} 1" if "-1" in x.subject else x.name for x in all_forms().values()]


@pytest.mark.parametrize(("paper", "size"), [(Paper.LETTER, (612, 792)), (Paper.A4, (595, 842))])
@pytest.mark.parametrize("name", all_forms())
def test_a_blank_form_is_one_page_with_its_numbered_blocks(name, paper, size):
    pdf = all_forms()[name].blank(paper)
    (page,) = PdfReader(BytesIO(pdf)).pages
    assert tuple(sorted(map(round, map(float, page.mediabox[2:])))) == size
    numbers = sorted(int(each) for each in re.findall(r"\b(\d+)\. [A-Z]", words(pdf)))
    # The 209 has only those of its 53 blocks that matter outside wildfire, by their own numbers.
    whole = sorted(set(numbers)) if name == "209" else range(1, BLOCKS.get(name, max(numbers)) + 1)
    assert numbers == list(whole)
    assert "icsbot" not in words(pdf)


def test_a_form_declares_itself_pdf_a_and_carries_its_fonts(flood):
    reader = PdfReader(BytesIO(exported(flood, "203")))
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("2", "B")
    fonts = [
        each["/DescendantFonts"][0] for each in reader.pages[0]["/Resources"]["/Font"].values()
    ]
    assert fonts and all("/FontFile2" in each.get_object()["/FontDescriptor"] for each in fonts)


def test_long_text_flows_on_to_numbered_pages_and_none_is_lost(flood):
    long = [f"word{n}" for n in range(1100)]
    flood.do(f"omar #operations /213 logistics {' '.join(long)}")
    flood.do("lee #logistics /213 reply M-1 " + "\n".join(f"line{n}" for n in range(150)))
    sheets = pages(exported(flood, "213 M-1"))
    whole = " ".join(sheets)
    assert re.findall(r"word\d+", between(whole, "7. Message:", "8. Approved")) == long
    assert re.findall(r"line(\d+)", whole) == [str(n) for n in range(150)]
    assert len(sheets) > 3
    for number, page in enumerate(sheets, start=1):
        assert "M-1" in page and f"Page {number} of {len(sheets)}" in page


def test_a_long_table_repeats_its_headings(flood):
    for n in range(70):
        flood.do(f"pat #planning /214 Call number {n}.")
    sheets = pages(exported(flood, "214 pat"))
    assert len(sheets) > 1 and all("Notable Activities" in page for page in sheets)
    assert re.findall(r"number (\d+)\.", " ".join(sheets)) == [str(n) for n in range(70)]


@pytest.fixture
def hostile(empty):
    text = f"{MARKUP} {WIDE * 4}"
    name = f"#panic(1){WIDE}"
    lines = (
        f"/ics open {name}",
        f"/ics role psc @{WIDE}",
        f"/team add {WIDE[:30]} leader:@{WIDE}",
        f"/checkin name:{name} agency:{name} skills:#panic(1),{WIDE[:30]}",
        f"/213 logistics {text} | {text} from:{name}",
        f"/report {text} at:{name}",
        f"/task {text} report:R-1 source:{name} team:{WIDE[:30]}",
        f"/230 add 1400 {text} at:{name}",
        f"/214 {text}",
        f"/ics clue {text} at:{name}",
        f"/ics radio {name} {name} {text}",
        f"/ics lost Walter looks:'{MARKUP} {WIDE * 2}'",
        f"/ics objective {text}",
        f"/ics hazard {text} at:{name}",
        f"/ics sitrep {text} weather:{name}",
        f"/ics 205 add {name} freq:{name} note:'{MARKUP}'",
        f"/ics 215 add 2 {name} for:'{MARKUP}'",
        f"/ics iap part 206 {text}",
        f"/ics iap part safety {text}",
        f"/ics resource add {name} kind:vehicle at:'{MARKUP}'",
        f"/ics order 2 {name} | {text}",
        f"/ics demob {name} to:'{MARKUP}'",
        f"/230 minutes MTG-1 {text}",
    )
    return empty.prepare(*(f"dana #lobby {line}" for line in lines))


@pytest.mark.parametrize("asked", EVERY_FORM)
def test_markup_stays_text_and_nothing_runs_off_the_page(hostile, asked):
    pdf = exported(hostile, asked, paper=Paper.A4)
    shown = "#panic(1)WWW" if asked in ("203", "207", "211") else MARKUP
    assert shown.replace(" ", "") in words(pdf).replace(" ", "")
    assert strays(pdf) == []


def test_other_alphabets_print_and_what_no_font_has_is_named(flood):
    flood.do("omar #operations /213 logistics Hi | Tiếng Việt, Привет, Ελλάδα \U0010fffd \u202eon")
    assert between(printed(flood, "213 M-1"), "7. Message:", "8. Approved") == (
        "Tiếng Việt, Привет, Ελλάδα [U+10FFFD] [U+202E]on"
    )


def test_chinese_prints_where_the_system_has_a_font_and_is_never_a_box(flood):
    flood.do("omar #operations /213 logistics Hi | 中文")
    shown = between(printed(flood, "213 M-1"), "7. Message:", "8. Approved")
    assert shown == legible("中文", system_fonts=True)
    assert legible("中文 🚒", system_fonts=False) == "[U+4E2D][U+6587] [U+1F692 FIRE ENGINE]"


def test_a_pile_of_accents_cannot_cover_the_lines_above():
    assert legible("x" + "\u0301" * 5, system_fonts=False) == "x" + "\u0301" * 3 + "[U+0301]" * 2


@settings(max_examples=60)
@given(st.text(max_size=30))
def test_any_text_can_be_typeset(text):
    sheet = {"incident": text, "subject": text, "message": f"before {text} after"}
    assert " after" in words(typeset("213", [sheet], Paper.LETTER, None))
