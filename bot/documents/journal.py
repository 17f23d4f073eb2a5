"""The journal as paperwork shows it."""

from dataclasses import dataclass
from datetime import datetime

from bot.ics.journal import Entry, as_it_stands


@dataclass(frozen=True)
class Line:
    """One entry of the journal."""

    number: int
    at: datetime
    recorded_at: datetime
    person_id: int | None
    by: str
    position: str | None
    item: str | None
    text: str
    hash: str
    # What it said, if it has since been struck and `text` says so.
    as_written: str | None = None


def line_of(entry: Entry, struck_by: int | None = None) -> Line:
    return Line(
        number=entry.number,
        at=entry.at,
        recorded_at=entry.recorded_at,
        person_id=entry.person_id,
        by=entry.by,
        position=entry.position,
        item=entry.item,
        text=as_it_stands(entry.text, struck_by),
        hash=entry.hash,
        as_written=entry.text if struck_by else None,
    )
