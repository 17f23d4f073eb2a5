"""What people wrote, in one shape for every kind of item. Restricted words are still sealed."""

from dataclasses import dataclass
from datetime import datetime

from bot.ics.items import Item
from bot.ics.meetings import Meeting
from bot.ics.messages import Message
from bot.ics.reports import Report
from bot.ics.tasks import Task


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
