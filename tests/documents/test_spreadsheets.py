"""Tables, as CSV and XLSX."""

import csv
from datetime import datetime
from io import BytesIO, StringIO
from types import SimpleNamespace
from zipfile import ZipFile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from bot.documents.spreadsheets import as_csv
from bot.documents.tables import TABLES, Table
from tests.documents.reading import exported, rows_of

FORMULA = "=SUM(1+1)"


@pytest.fixture
def hostile(empty):
    for line in (
        "/ics open Mill Creek",
        f"/checkin name:{FORMULA} agency:+1 skills:-1",
        f"/213 logistics {FORMULA} | @A1 \x07 Café from:{FORMULA}",
        f"/213 reply M-1 {FORMULA} from:#N/A",
        f"/report {FORMULA} at:{FORMULA}",
        f"/task {FORMULA}",
        f"/230 add 1400 {FORMULA}",
        f"/214 {FORMULA}",
    ):
        empty.do(f"{FORMULA} #lobby {line}")
    return empty


def test_no_csv_cell_is_a_formula(hostile):
    for name, table in TABLES.items():
        rows = rows_of(exported(hostile, f"csv {name}"))
        cells = [cell for row in rows for cell in row.values()]
        assert list(rows[0]) == table.headings
        assert f"'{FORMULA}" in cells
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


@given(st.text('=+-@;,"\t\r\n a'), st.sampled_from(",;\t"))
def test_nor_is_one_where_the_list_separator_is_another(text, separator):
    data = as_csv(
        SimpleNamespace(read=str),
        Table("any", ["A", "B"], lambda binder: [["a", text], [text, "b"]]),
    )
    rows = csv.reader(StringIO(data.decode("utf-8-sig"), newline=""), delimiter=separator)
    assert not [cell for row in rows for cell in row if cell.lstrip().startswith(tuple("=+-@"))]


def test_a_workbook_keeps_users_text_exactly_and_as_text(hostile):
    data = exported(hostile, "xlsx")
    book, parts = load_workbook(BytesIO(data)), ZipFile(BytesIO(data))
    assert book.sheetnames == list(TABLES)
    for sheet in book:
        assert FORMULA in [value for row in sheet.values for value in row]
        assert not {cell.data_type for row in sheet.rows for cell in row} & {"f", "e"}
    assert not any(b"<f>" in parts.read(name) for name in parts.namelist())
    assert book["messages"]["H2"].value == "@A1 \\x07 Café"


def test_times_and_hours_are_values_that_can_be_added_up(flood):
    flood.do("omar #operations /checkin agency:Fire")
    flood.until("14:30")
    flood.do("omar #operations /checkout")
    headings, row = load_workbook(BytesIO(exported(flood, "xlsx checkins"))).active.values
    assert headings[4] == "In (America/New_York)"
    assert row[4:] == (*map(datetime.fromisoformat, ["2027-04-12T06:00", "2027-04-12T14:30"]), 8.5)
    (line,) = rows_of(exported(flood, "csv 211"))
    assert (line["Name"], line["In"], line["Hours"]) == ("omar", "2027-04-12T06:00:00-04:00", "8.5")
