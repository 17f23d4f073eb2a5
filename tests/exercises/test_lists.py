"""Lists of injects as people write and save them."""

from datetime import time, timedelta
from io import BytesIO

import pytest
from openpyxl import Workbook

from bot.data import standard_chart
from bot.documents.incoming.injects import read_injects
from tests.exercises.play import INJECTS, arrivals, load


def listing(heading, *times):
    return f"{heading},From,To,Text\n" + "".join(f"{x},EOC,ops,Item {x}\n" for x in times)


def read(source):
    injects = read_injects(source, standard_chart(), 1).injects
    return [(each.after / timedelta(minutes=1), each.by_clock) for each in injects]


@pytest.mark.parametrize(
    ("heading", "times"),
    [
        ("Time", ["+5m", "+1h45m"]),
        ("Time", ["T+5", "T+105"]),
        ("Time", ["5", "105"]),
        ("Time", ["0:05", "1:45"]),
        ("Time or offset", ["+0:05", "105 min"]),
        ("Offset", ["00:05:00", "01:45:00"]),
        ("Offset", ["0005", "0145"]),
        ("Elapsed (mm:ss)", ["05:00", "105:00"]),
        ("Minutes", ["5.0", "105.0"]),
    ],
)
def test_offsets(heading, times):
    assert read(listing(heading, *times)) == [(5, False), (105, False)]


@pytest.mark.parametrize(
    ("times", "minutes"),
    [
        (["0905", "1345"], [545, 825]),
        (["905", "1345"], [545, 825]),
        (["9:05 AM", "1:45:00 PM"], [545, 825]),
        (["23:50", "00:10"], [1430, 1450]),
        (["2027-04-12 09:05", "4/13/2027 9:05"], [545, 1985]),
    ],
)
def test_times_of_day(times, minutes):
    assert read(listing("Time", *times)) == [(each, True) for each in minutes]


def test_hour_0_counts_from_the_start_also_after_times_with_a_plus():
    found = read(listing("Time", "T+5", "00:10", "+20m", "1:30"))
    assert found == [(5, False), (10, False), (20, False), (90, False)]


def workbook(*times):
    book, out = Workbook(), BytesIO()
    sheet = book.create_sheet("Events")
    sheet.append(["Spring exercise"])
    sheet.append([])
    sheet.append(["Inject #", "Time", "From", "To", "Description", "Expected Player Action"])
    for number, each in enumerate(times):
        sheet.append([number + 1, each, "EOC", "Planning Section", f"Item {number}", "Reply"])
    book.save(out)
    return out.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        workbook(time(6, 5), time(6, 10), time(6, 20)),
        workbook(timedelta(minutes=5), timedelta(minutes=10), timedelta(minutes=20)),
        workbook(20, 5, 10),
        INJECTS.replace(",", ";").replace("\n", "\r\n").encode("utf-8-sig"),
        ("Our drill\n\n" + INJECTS.replace(",", "\t")).encode("utf-16"),
    ],
    ids=["clock cells", "duration cells", "unsorted numbers", "semicolons", "Unicode text"],
)
def test_saved_in_any_way_it_plays_the_same(drill, data):
    assert "Loaded 3 injects" in load(drill, data)
    drill.do("cora dm /ics exercise start")
    drill.until("06:21")
    assert [at for at, _ in arrivals(drill)] == ["06:05", "06:10", "06:20"]


def test_times_of_day_that_have_long_passed_slide_and_do_not_flood(drill):
    load(drill, listing("Time", "0500", "0510"))
    assert "keeps its gaps" in drill.do("cora dm /ics exercise start")
    drill.until("06:20")
    assert arrivals(drill) == [("06:00", "M-1"), ("06:10", "M-2")]


@pytest.mark.parametrize(
    ("data", "why"),
    [
        (INJECTS.replace("+10m", "soon"), "row 3: “soon” is not a time"),
        (INJECTS.replace("+10m", ""), "row 3: it has no time"),
        (INJECTS.replace("Logistics", "Logistcs"), "Try logistics"),
        (INJECTS.replace("Time,", "Phase,"), "no heading Time"),
        (INJECTS.replace("barn", "barn, red,"), "row 2: it has more cells"),
        (listing("Time", "3/4/2027 09:00"), "either of two days"),
        (listing("Offset", *range(501)), "the limit is 500"),
        (listing("Offset"), "no injects under them"),
    ],
    ids=range(8),
)
def test_a_fault_is_named_and_nothing_is_loaded(drill, data, why):
    assert why in load(drill, data, refused=True)


def test_whoever_posts_the_list_in_a_channel_is_told_to_delete_it(drill):
    assert "delete it" in load(drill, INJECTS, by="cora #planning !import")
