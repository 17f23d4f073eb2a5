"""Everything that can be written from an incident's record, by the name that asks for it."""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import BinaryIO

from bot.chat.refusal import nearest
from bot.documents.binder import Binder, CannotExport
from bot.documents.forms import all_forms
from bot.documents.forms.form import Choice, Form
from bot.documents.maps.drawing import map_of
from bot.documents.paper import Paper
from bot.documents.radio.blocks import blocks_of
from bot.documents.radio.flmsg import flmsg_213
from bot.documents.radio.winlink import save_data, viewer_xml
from bot.documents.record import incident_record
from bot.documents.spreadsheets import as_csv, write_xlsx
from bot.documents.tables import TABLES, table_named
from bot.ics.messages import Message


@dataclass(frozen=True)
class Order:
    choice: Choice
    paper: Paper
    # Of the file to be written, in lower case. Where an export has several formats, it picks one.
    suffix: str
    # Told how many parts of a long export are done, and of how many.
    progress: Callable[[int, int], None] = lambda done, total: None
    # A form to fill in by hand.
    blank: bool = False


@dataclass(frozen=True)
class Export:
    name: str
    write: Callable[[Binder, Order, BinaryIO], object]
    # Its usual suffix.
    suffix: str
    # What may follow its name, as help shows it.
    subject: str = ""
    by_period: bool = False
    is_text: bool = False

    @property
    def usage(self) -> str:
        return f"{self.name} {self.subject}".rstrip()

    def check(self, subject: str | None, period: str | None) -> None:
        if subject is not None and not self.subject:
            raise CannotExport(f"{self.name} takes no id, so leave out “{subject}”.")
        if period is not None and not self.by_period:
            raise CannotExport(f"{self.name} is not kept by operational period.")


def _of_form(form: Form) -> Export:
    def write(binder: Binder, order: Order, out: BinaryIO) -> None:
        choice = order.choice
        if order.blank:
            out.write(form.blank(order.paper, binder.mark()))
        elif form.name == "230" and order.suffix == ".ics" and not choice.period:
            _calendar(binder, order, out)
        elif order.suffix in _TABULAR and choice == Choice():
            _TABULAR[order.suffix](binder, replace(order, choice=Choice(form.name)), out)
        elif order.suffix in (*_TABULAR, ".ics"):
            raise CannotExport(f"That is a PDF, so its name cannot end in {order.suffix}.")
        else:
            out.write(form.pdf(binder, choice, order.paper))

    return Export(form.name, write, ".pdf", form.subject, form.by_period)


def _json(binder: Binder, order: Order, out: BinaryIO) -> None:
    record = incident_record(binder.incident, binder.file, binder.now)
    for person in record["people"] if binder.public else ():
        person["user_id"] = None
    out.write(json.dumps(binder.read_all(record), indent=2).encode() + b"\n")


def _archive(binder: Binder, order: Order, out: BinaryIO) -> None:
    from bot.documents.archive.packing import write_archive

    write_archive(binder, order.paper, out, order.progress)


def _csv(binder: Binder, order: Order, out: BinaryIO) -> None:
    out.write(as_csv(binder, table_named(order.choice.subject).marked(binder)))


def _xlsx(binder: Binder, order: Order, out: BinaryIO) -> None:
    name = order.choice.subject
    tables = TABLES.values() if name is None else [table_named(name)]
    write_xlsx(binder, [each.marked(binder) for each in tables], out)


_TABULAR = {".csv": _csv, ".xlsx": _xlsx}


def _calendar(binder: Binder, order: Order, out: BinaryIO) -> None:
    from bot.documents.calendar import icalendar

    out.write(icalendar(binder))


def _winlink(binder: Binder, order: Order, out: BinaryIO) -> None:
    if order.suffix == ".b2f":
        raise CannotExport("A .b2f needs call signs. Write .xml, or .txt for the form's Load Data.")
    blocks = blocks_of(binder, binder.item(Message, order.choice.subject))
    out.write(save_data(blocks) if order.suffix in (".txt", ".json") else viewer_xml(blocks))


def _flmsg(binder: Binder, order: Order, out: BinaryIO) -> None:
    out.write(flmsg_213(blocks_of(binder, binder.item(Message, order.choice.subject))))


def _map(binder: Binder, order: Order, out: BinaryIO) -> None:
    out.write(map_of(binder, order.choice.subject, order.choice.period, order.suffix))


def _shapes(name: str) -> Export:
    def write(binder: Binder, order: Order, out: BinaryIO) -> None:
        from bot.documents.maps.interchange import WRITERS

        out.write(WRITERS[name](binder))

    return Export(name, write, f".{name}", is_text=True)


@cache
def all_exports() -> dict[str, Export]:
    exports = [
        *map(_of_form, all_forms().values()),
        Export("archive", _archive, ".zip"),
        Export("json", _json, ".json", is_text=True),
        Export("csv", _csv, ".csv", "TABLE", is_text=True),
        Export("xlsx", _xlsx, ".xlsx", "[TABLE]"),
        Export("calendar", _calendar, ".ics", is_text=True),
        Export("winlink", _winlink, ".xml", "M-1", is_text=True),
        Export("flmsg", _flmsg, ".213", "M-1", is_text=True),
        Export("map", _map, ".png", "[status|coverage]", by_period=True),
        *map(_shapes, ("geojson", "gpx", "kml")),
    ]
    return {each.name: each for each in exports}


def export_named(typed: str | None) -> Export:
    """`ICS-213` and `230-CG` are read too."""
    exports = all_exports()
    name = (typed or "").lower().removesuffix("-cg")
    name = "calendar" if name in ("ics", "ical", "icalendar") else name
    if found := exports.get(name) or exports.get(name.removeprefix("ics").lstrip(" -")):
        return found
    meant = name.isalpha() and nearest(name, exports)
    why = f"There is no export “{typed}”." if typed else "Say what to export."
    known = ", ".join(each.usage for each in exports.values())
    raise CannotExport(f"{why} Try {meant}." if meant else f"{why} There are: {known}.")
