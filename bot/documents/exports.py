"""Everything that can be written from an incident's record, by the name that asks for it."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import BinaryIO

from bot.chat.refusal import nearest
from bot.documents.binder import Binder, CannotExport
from bot.documents.forms import all_forms
from bot.documents.forms.form import Choice, Form
from bot.documents.paper import Paper
from bot.documents.record import incident_record


@dataclass(frozen=True)
class Order:
    choice: Choice
    paper: Paper
    # Of the file to be written, in lower case. Where an export has several formats, it picks one.
    suffix: str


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
        out.write(form.pdf(binder, order.choice, order.paper))

    return Export(form.name, write, ".pdf", form.subject, form.by_period)


def _json(binder: Binder, order: Order, out: BinaryIO) -> None:
    record = incident_record(binder.incident, binder.file, binder.now)
    out.write(json.dumps(record, indent=2).encode() + b"\n")


@cache
def all_exports() -> dict[str, Export]:
    exports = [
        *map(_of_form, all_forms().values()),
        Export("json", _json, ".json", is_text=True),
    ]
    return {each.name: each for each in exports}


def export_named(typed: str | None) -> Export:
    """`ICS-213` and `230-CG` are read too."""
    exports = all_exports()
    name = (typed or "").lower().removesuffix("-cg")
    if found := exports.get(name) or exports.get(name.removeprefix("ics").lstrip(" -")):
        return found
    meant = name.isalpha() and nearest(name, exports)
    why = f"There is no export “{typed}”." if typed else "Say what to export."
    known = ", ".join(each.usage for each in exports.values())
    raise CannotExport(f"{why} Try {meant}." if meant else f"{why} There are: {known}.")
