"""A form is a template in ../templates/ and a function that says what goes on its sheets."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from bot.documents.binder import Binder, CannotExport, Period
from bot.documents.journal import Line
from bot.documents.marks import page_mark
from bot.documents.paper import Paper
from bot.documents.pdf import Sheet, typeset
from storage.kinds.exercises import real_items

# As a subject: every one there is, and no sheet at all if there is none.
ALL = "all"


@dataclass(frozen=True)
class Choice:
    """Which part of the record was asked for."""

    subject: str | None = None
    period: Period | None = None


Filler = Callable[[Binder, Choice], list[Sheet]]


@dataclass(frozen=True)
class Form:
    # Also the name of its template.
    name: str
    fill: Filler
    # What may follow its name, as help shows it.
    subject: str
    by_period: bool
    unfilled: Callable[[], Sheet]
    # For one that covers the whole incident: its title in the archive, and the subject to ask for.
    archived_as: tuple[str, str | None] | None
    # For one that most incidents have no use for.
    archived_if: Callable[[Binder], bool]

    def pdf(self, binder: Binder, choice: Choice, paper: Paper) -> bytes:
        return printed(self.name, binder, self.fill(binder, choice), paper)

    def blank(self, paper: Paper, mark: str | None = None) -> bytes:
        return typeset(self.name, [self.unfilled() | {"mark": mark}], paper, None)


FORMS: dict[str, Form] = {}


def form(
    name: str,
    subject: str = "",
    *,
    by_period: bool = False,
    blank: Callable[[], Sheet] = dict,
    archived_as: tuple[str, str | None] | None = None,
    archived_if: Callable[[Binder], bool] = lambda binder: True,
) -> Callable[[Filler], Filler]:
    def declare(fill: Filler) -> Filler:
        FORMS[name] = Form(name, fill, subject, by_period, blank, archived_as, archived_if)
        return fill

    return declare


def printed(template: str, binder: Binder, sheets: list[Sheet], paper: Paper) -> bytes:
    incident = binder.incident
    heading = {"incident": incident.name, "zone": incident.tz, "as_of": binder.stamp(binder.now)}
    filled = binder.read_all([heading | sheet for sheet in sheets])
    if not filled:
        raise CannotExport(f"{incident.name} has nothing for the {template}.")
    # A frozen sheet has its own time, so that it prints the same for ever.
    made = datetime.fromisoformat(sheets[0]["made"]) if "made" in sheets[0] else binder.now
    real = real_items(incident, binder.file, by=made)
    marked = [x | {"mark": page_mark(binder.mark(x.get("ref")), x, real)} for x in filled]
    pdf = typeset(template, marked, paper, made)
    # Contact details cannot be taken out of someone else's file.
    if (files := sheets[0].get("enclosures")) and not binder.public:
        from bot.documents.enclosures import with_enclosures

        return with_enclosures(pdf, binder, files, paper, made)
    return pdf


def period_block(binder: Binder, period: Period) -> Sheet:
    return {
        "date_from": binder.date(period.start),
        "time_from": binder.clock(period.start),
        "date_to": binder.date(period.end),
        "time_to": binder.clock(period.end),
    }


def history_rows(binder: Binder, lines: list[Line]) -> list[list[str]]:
    return [
        [binder.stamp(x.at), binder.signed(x.by, x.position), x.text + late(binder, x)]
        for x in lines
    ]


def late(binder: Binder, line: Line) -> str:
    is_late = (line.recorded_at - line.at).total_seconds() >= 60
    return f" [recorded {binder.stamp(line.recorded_at)}]" if is_late else ""
