"""The rows of a CSV file or an XLSX workbook, as text."""

import csv
import io
import re
import warnings
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple
from zipfile import ZipFile

from bot.decoding import one_line
from bot.files import BadFile

SEPARATORS = ",;\t|"

_MOST_ROWS = 20_000
_MOST_COLUMNS = 100
_MOST_UNPACKED = 20 * 2**20
_NAMED_SEPARATOR = re.compile(r'\A"?sep=(.)"?\n', re.IGNORECASE)


class Row(NamedTuple):
    # As a spreadsheet numbers it.
    number: int
    cells: list[str]


def csv_rows(text: str, separator: str) -> Iterator[Row]:
    """Blank rows are left out."""
    body = _NAMED_SEPARATOR.sub("", text)
    reader = csv.reader(io.StringIO(body), delimiter=separator, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, cells in enumerate(reader, start=1):
            if number > _MOST_ROWS:
                raise BadFile(f"it has more than {_MOST_ROWS:,} rows.")
            if any(tidy := [_tidy(cell) for cell in cells]):
                yield Row(number, tidy)
    except csv.Error:
        raise BadFile(f"row {number + 1} has a quotation mark that is not matched.") from None


def _tidy(cell: object) -> str:
    """Lines in a cell are a list."""
    words = "" if cell is None else str(cell)
    return "\n".join(filter(None, map(one_line, words.splitlines())))


def xlsx_sheets(data: bytes) -> dict[str, list[Row]]:
    """Those that are not hidden. A formula reads as its last result."""
    from openpyxl import load_workbook

    try:
        _check_zip(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            sheets = {}
            for sheet in (each for each in book.worksheets if each.sheet_state == "visible"):
                # Some programs misstate the size of a sheet.
                sheet.reset_dimensions()
                values = sheet.iter_rows(max_col=_MOST_COLUMNS, values_only=True)
                rows = enumerate(islice(values, _MOST_ROWS), start=1)
                tidy = (Row(n, [_tidy(x) for x in cells]) for n, cells in rows if any(cells))
                sheets[sheet.title] = [row for row in tidy if any(row.cells)]
            return sheets
    except BadFile:
        raise
    # The library raises whatever its parsers do.
    except Exception:
        raise BadFile(
            "it is damaged, or is not an XLSX workbook. Save it as XLSX or CSV."
        ) from None


def _check_zip(data: bytes) -> None:
    with ZipFile(io.BytesIO(data)) as zipped:
        if sum(each.file_size for each in zipped.infolist()) > _MOST_UNPACKED:
            raise BadFile(f"it unpacks to more than {_MOST_UNPACKED // 2**20} MB.")
        for part in zipped.infolist():
            if (
                b"<!DOCTYPE" in zipped.read(part).replace(b"\0", b"")
                and "media/" not in part.filename
            ):
                raise BadFile(
                    "it has a DOCTYPE, which no workbook has. Entities are never expanded."
                )
