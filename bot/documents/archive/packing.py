"""Writes the ZIP: the forms, and the means of finding and trusting them."""

import hashlib
import json
from collections.abc import Callable, Iterator
from dataclasses import asdict
from datetime import UTC, datetime
from io import BytesIO
from typing import BinaryIO, cast
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from bot.documents.archive.attachments import attachments, index_row, path_of
from bot.documents.archive.contents import Contents, Document, in_parts
from bot.documents.archive.gaps import gaps, withheld
from bot.documents.binder import Binder
from bot.documents.calendar import icalendar
from bot.documents.contact_details import without_contacts
from bot.documents.forms.form import printed
from bot.documents.journal import Line
from bot.documents.maps.drawing import scene_now
from bot.documents.maps.scene import MAPS, has_anything
from bot.documents.paper import Paper
from bot.documents.portable import portable
from bot.documents.spreadsheets import as_csv, write_xlsx
from bot.documents.tables import TABLES, Row, Table
from bot.ics.journal import Head
from storage.kinds.attachments import content_of

_CITED = "Document number"
_INDEX = ["Date", "From", "To", "Subject", "Keywords", "Notes", _CITED, "Location"]
_CHRONOLOGY = ["Time", "By", "Event", _CITED, "Journal entry"]
_GUIDE = """\
index.csv       Every form: its date, parties, subject, keywords, number and place here
chronology.*    All that happened, in order, citing documents by number
MISSING.txt     What the record lacks
213/            Messages: completed and open ones by the section addressed, oldest first
214/            Activity logs, for each person and position in each operational period
tasks/          A form for each task
reports/        A form for each incident report
forms/          The forms that cover the whole incident
plans/          Each approved version of each Incident Action Plan
attachments/    The files that were posted or imported, by item
maps/           A search's maps as each operational period left them, and their shapes
tables/         The same facts for a spreadsheet, and the meetings for a calendar
journal.jsonl   The journal, exactly as it was hashed
restricted.jsonl  The words for which the journal has seals. Not in a public archive
WITHHELD.txt    What a public archive leaves out
SHA256SUMS      To check that no file has changed: sha256sum -c SHA256SUMS
"""


def write_archive(
    binder: Binder, paper: Paper, out: BinaryIO, progress: Callable[[int, int], None]
) -> None:
    """`progress` is told how many forms are done, and of how many."""
    contents = Contents(binder)
    events = list(_chronology(binder, contents))
    documents = [*contents.documents, *_chronology_forms(binder, events)]
    made, sums = binder.now.astimezone(binder.incident.zone).timetuple()[:6], []
    with ZipFile(out, "w") as zip_file:

        def put(path: str, data: bytes) -> None:
            entry = ZipInfo(path, made)
            entry.external_attr = 0o100644 << 16
            zip_file.writestr(entry, data, ZIP_DEFLATED)
            sums.append(f"{hashlib.sha256(data).hexdigest()}  {path}\n")

        for done, each in enumerate(documents):
            progress(done, len(documents))
            put(f"{each.path}.pdf", printed(each.template, binder, each.sheets(), paper))
        for file in attachments(binder):
            put(path_of(binder, file), content_of(binder.store, file))
        for path, data in _other_files(binder, documents, events):
            put(path, data)
        put("SHA256SUMS", "".join(sums).encode())
    progress(len(documents), len(documents))


def _chronology(binder: Binder, contents: Contents) -> Iterator[tuple[Line, str]]:
    """Each entry with its document: its item's form, or else its author's 214."""
    filed = {each.number for each in contents.documents}
    for line in sorted(binder.journal, key=lambda each: each.at):
        form = "230" if line.item and line.item.startswith("MTG-") else line.item
        yield line, form if form in filed else contents.log_of_entry.get(line.number, "journal")


def _chronology_forms(binder: Binder, events: list[tuple[Line, str]]) -> list[Document]:
    rows = [
        [binder.stamp(x.at), binder.signed(x.by, x.position), x.text, cited, str(x.number)]
        for x, cited in events
    ]
    name = "chronology"
    return in_parts(name, name, name, {"rows": rows}, at=binder.now, subject="Chronology")


def _other_files(
    binder: Binder, documents: list[Document], events: list[tuple[Line, str]]
) -> Iterator[tuple[str, bytes]]:
    index_rows: list[Row] = [
        [x.at, x.sender, x.to, x.subject, x.keywords, x.notes, x.number, f"{x.path}.pdf"]
        for x in documents
    ]
    index_rows += [index_row(binder, each) for each in attachments(binder)]
    index_rows.sort(key=lambda row: cast(datetime, row[0]))
    event_rows: list[Row] = [
        [x.at, binder.signed(x.by, x.position), x.text, cited, x.number] for x, cited in events
    ]
    index = Table("index", _INDEX, lambda _: index_rows, ids=_CITED).marked(binder)
    chronology = Table("chronology", _CHRONOLOGY, lambda _: event_rows, ids=_CITED).marked(binder)
    for table in (index, chronology):
        yield f"{table.name}.csv", as_csv(binder, table)
    tables = [each.marked(binder) for each in TABLES.values()]
    for table in tables:
        yield f"tables/{table.name}.csv", as_csv(binder, table)
    write_xlsx(binder, [index, *tables], workbook := BytesIO())
    yield "tables/all.xlsx", workbook.getvalue()
    yield "tables/230.ics", icalendar(binder)
    if MAPS in binder.incident.uses and has_anything(scene_now(binder)):
        from bot.documents.maps.interchange import geojson

        yield "maps/search.geojson", geojson(binder)
    lines = (
        json.dumps(_as_hashed(binder, line), default=_in_utc) + "\n" for line in binder.journal
    )
    yield "journal.jsonl", "".join(lines).encode()
    if binder.public:
        yield "WITHHELD.txt", _text(binder, *(list(withheld(binder)) or ["Nothing is withheld."]))
    elif secrets := binder.secrets():
        opened = ({"seal": x.seal, "salt": x.salt, "words": x.words} for x in secrets)
        yield "restricted.jsonl", "".join(json.dumps(x) + "\n" for x in opened).encode()
    missing = [binder.read(each) for each in gaps(binder)]
    yield "MISSING.txt", _text(binder, *(missing or ["Nothing is known to be missing."]))
    yield "README.txt", _cover(binder, len(documents), len(missing))


def _as_hashed(binder: Binder, line: Line) -> dict[str, object]:
    """A seal gives nothing away, so only contact details spoil a public entry's hash."""
    entry = asdict(line)
    entry["text"] = entry.pop("as_written") or line.text
    shown = entry | {key: without_contacts(entry[key]) for key in ("by", "text") if binder.public}
    return entry if shown == entry else shown | {"altered": True}


def _in_utc(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat()


def _text(binder: Binder, *lines: str) -> bytes:
    heading = [mark, ""] if (mark := binder.mark()) else []
    return portable("\n".join([*heading, *lines]) + "\n").encode()


def _cover(binder: Binder, forms: int, missing: int) -> bytes:
    incident = binder.incident
    state = "closed" if incident.closed_at else "still open at"
    return _text(
        binder,
        f"The {'public ' if binder.public else ''}archive of {incident.name}",
        "",
        f"Opened {binder.stamp(incident.opened_at)}, {state} {binder.stamp(binder.now)}.",
        f"Times are {incident.tz}, on the 24-hour clock.",
        f"Forms: {forms}. Gaps named in MISSING.txt: {missing}.",
        f"Journal head: {Head.of(incident)}",
        "",
        _GUIDE,
    )
