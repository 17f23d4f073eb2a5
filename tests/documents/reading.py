"""Exports from a stage, and reads a PDF back."""

import csv
from contextlib import contextmanager
from io import BytesIO, StringIO

from pdfminer.high_level import extract_pages
from pdfminer.layout import LTChar, LTContainer
from pypdf import PdfReader

from bot.documents.binder import Binder
from bot.documents.exports import Order, export_named
from bot.documents.forms.form import Choice
from bot.documents.paper import Paper


@contextmanager
def binder_of(stage):
    with stage.database.transaction(reads_only=True) as store:
        yield Binder(store, stage.policy, store.incidents()[-1], stage.clock.now())


def exported(stage, asked, *, period=None, paper=Paper.LETTER, suffix=""):
    name, _, subject = asked.partition(" ")
    out = BytesIO()
    with binder_of(stage) as binder:
        choice = Choice(subject or None, period and binder.period_named(period))
        export_named(name).write(binder, Order(choice, paper, suffix), out)
    return out.getvalue()


def rows_of(data):
    return list(csv.DictReader(StringIO(data.decode("utf-8-sig"), newline="")))


def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(pdf)).pages]


def words(pdf):
    return " ".join(pages(pdf))


def printed(stage, asked, **options):
    return words(exported(stage, asked, **options))


def between(text, start, end):
    """What a block holds."""
    _, found, rest = text.partition(start)
    assert found and end in rest, text
    return rest.partition(end)[0].strip()


def strays(pdf, margin=35):
    """The characters that are printed beyond the side margins, or off the page."""

    def characters(part):
        if isinstance(part, LTChar):
            yield part
        elif isinstance(part, LTContainer):
            for each in part:
                yield from characters(each)

    return [
        each.get_text()
        for page in extract_pages(BytesIO(pdf))
        for each in characters(page)
        if each.get_text().strip()
        and not (margin < each.x0 < each.x1 < page.width - margin and 20 < each.y0 < page.height)
    ]
