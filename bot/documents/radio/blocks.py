"""What every radio format says of a 213."""

from dataclasses import dataclass
from datetime import datetime

from bot.documents.actions import is_struck, state_of
from bot.documents.binder import Binder
from bot.documents.forms.messages import approval_in
from bot.documents.marks import with_mark
from bot.documents.portable import portable
from bot.documents.wording import wording_of
from bot.ics.messages import Message


@dataclass(frozen=True)
class Party:
    name: str = ""
    position: str = ""

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.name, self.position]))


@dataclass(frozen=True)
class Blocks:
    """Its times are in the incident's zone."""

    incident: str
    to: Party
    sender: Party
    subject: str
    at: datetime
    message: str
    approver: Party
    reply: str
    replier: Party
    replied_at: datetime | None
    # In an exercise: that it is one, or that this is real.
    mark: str | None = None


def blocks_of(binder: Binder, message: Message) -> Blocks:
    words, zone = wording_of(message), binder.incident.zone
    passed, answers = approval_in(binder.history(message)), words.answers
    last = answers[-1] if answers else None
    # The formats have one reply, so each of several says whose it is.
    replies = [f"{binder.stamp(x.at)} {x.by}: {x.text}" if answers[1:] else x.text for x in answers]
    said, body = binder.read(words.text), binder.read(words.body)
    subject = said if body else binder.read(words.headline)
    to = binder.chart.label(message.to), binder.chart.desk(message.to).title
    position = None if message.relayed_for else message.from_position
    # They have no status either, and a struck message must not be acted on.
    subject = f"{state_of(message).upper()}: {subject}" if is_struck(message) else subject
    mark = binder.mark(message.ref)
    return Blocks(
        mark=mark,
        incident=binder.incident.name,
        to=Party(to[0], "" if to[0] == to[1] else to[1]),
        sender=Party(binder.read(message.sender), binder.title(position)),
        subject=with_mark(mark, subject),
        at=message.created_at.astimezone(zone),
        message=with_mark(mark, body or said),
        approver=Party(passed.by, binder.title(passed.position)) if passed else Party(),
        reply=binder.read("\n\n".join(replies)),
        replier=Party(last.by, binder.title(last.position)) if last else Party(),
        replied_at=last.at.astimezone(zone) if last else None,
    )


def tidied(fields: dict[str, str]) -> dict[str, str]:
    return {name: portable(value).strip() for name, value in fields.items()}
