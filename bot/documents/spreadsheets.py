"""Writes tables as CSV and XLSX, such that users' text never becomes a formula."""

import csv
import io
import re
from collections.abc import Iterable
from datetime import datetime
from typing import Any, BinaryIO, cast

from bot.documents.binder import Binder
from bot.documents.portable import portable
from bot.documents.tables import Cell, Table

# Where the list separator is a semicolon or a tab, a cell also begins after each of those, and
# after a line break, even within quotes.
_FORMULA = re.compile(r"""(^|[;\t\n])(?=(?:[^\S\t\n]|")*[=+\-@＝＋－＠])""")
_LEAST_WIDTH, _MOST_WIDTH = 8, 60


def as_csv(binder: Binder, table: Table) -> bytes:
    def shown(cell: Cell) -> Cell:
        if isinstance(cell, datetime):
            return cell.astimezone(binder.incident.zone).isoformat(timespec="seconds")
        return _FORMULA.sub(r"\1'", portable(binder.read(cell))) if isinstance(cell, str) else cell

    text = io.StringIO()
    csv.writer(text).writerows([table.headings, *(map(shown, row) for row in table.rows(binder))])
    # Without the mark, Excel assumes a Windows code page.
    return text.getvalue().encode("utf-8-sig")


def write_xlsx(binder: Binder, tables: Iterable[Table], out: BinaryIO) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    book, bold = Workbook(write_only=True), Font(bold=True)
    wrapped = Alignment(vertical="top", wrap_text=True)
    book.properties.creator = "icsbot"

    def cell_of(value: Cell) -> object:
        if isinstance(value, datetime):
            # A spreadsheet's times have no zone, so the heading names it.
            value = value.astimezone(binder.incident.zone).replace(tzinfo=None)
        cell = WriteOnlyCell(sheet, portable(value) or None if isinstance(value, str) else value)
        cell.alignment = wrapped
        if isinstance(value, datetime):
            cell.number_format = "yyyy-mm-dd hh:mm"
        elif isinstance(value, str) and value:
            # The prefix keeps it text even after somebody edits the cell.
            cell.data_type, cell.quotePrefix = "s", bool(_FORMULA.match(value))
        return cell

    for table in tables:
        sheet, headings = book.create_sheet(table.name), []
        rows = binder.read_all(list(table.rows(binder)))
        # A wide sheet's last column may be printed on a page of its own.
        cast(Any, sheet).oddHeader.center.text = binder.mark()
        sheet.freeze_panes = "A2"
        for index, name in enumerate(table.headings):
            column = [row[index] for row in rows if row[index]]
            timed = any(isinstance(each, datetime) for each in column)
            heading = WriteOnlyCell(sheet, f"{name} ({binder.incident.tz})" if timed else name)
            heading.font, heading.alignment = bold, wrapped
            headings.append(heading)
            width = 18 if timed else max(_LEAST_WIDTH, *(len(str(x)) for x in [name, *column]))
            sheet.column_dimensions[get_column_letter(index + 1)].width = min(
                width + 2, _MOST_WIDTH
            )
        sheet.append(headings)
        for row in rows:
            sheet.append([cell_of(each) for each in row])
    book.save(out)
