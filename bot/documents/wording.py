"""What people wrote, in one shape for every kind of item. Restricted words are still sealed."""

import re
from dataclasses import dataclass
from datetime import datetime

from bot.chat.text import printable
from bot.ics.items import Item
from bot.ics.journal import Entry, as_it_stands
from bot.ics.meetings import Meeting
from bot.ics.messages import Message
from bot.ics.reports import Report
from bot.ics.tasks import Task

_NOT_IN_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Answer:
    text: str
    by: str
    position: str | None
    at: datetime


@dataclass(frozen=True)
class Wording:
    headline: str
    # A message's subject, a task's description, a report's text or a meeting's title.
    text: str
    body: str = ""
    place: str = ""
    source: str = ""
    # A task's result, what came of a report, or why a message was returned or struck.
    outcome: str = ""
    answers: tuple[Answer, ...] = ()

    @property
    def result(self) -> str:
        return self.answers[-1].text if self.answers else self.outcome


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


def wording_of(item: Item) -> Wording:
    names = item.wording if item.restricted else item.headline, item.wording
    match item:
        case Message():
            answers = tuple(Answer(x.text, x.by, x.position, x.at) for x in item.replies)
            return Wording(*names, body=item.body or "", outcome=item.remark or "", answers=answers)
        case Task():
            return Wording(*names, source=item.source or "", outcome=item.result or "")
        case Report():
            return Wording(*names, place=item.place or "", outcome=item.outcome or "")
        case Meeting():
            return Wording(*names, place=item.place or "")
    return Wording(*names)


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


def portable(words: str) -> str:
    """Fit for another program's file: one kind of line break, and no control characters."""
    return _NOT_IN_XML.sub("\ufffd", printable(re.sub(r"\r\n?", "\n", words)))
