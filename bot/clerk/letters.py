"""What an outbox row says, and the rows that carry it."""

from dataclasses import dataclass, field, is_dataclass
from typing import Any

from bot.chat.events import Address, Answer, Standing, User
from bot.chat.text import Text, from_json, to_json
from bot.ics.positions import Section
from storage.bookkeeping import Action, Card, Channel, Outgoing

# Files go one at a time, and apart from their channels, whose posts they would hold up.
_UPLOADS = "uploads"


@dataclass(frozen=True)
class Document:
    """A file to upload. It is made when its turn comes, from the record as it then stands."""

    # The file's name, whose suffix picks among an export's formats.
    name: str
    # What `icsbot export` would be given.
    export: str = ""
    subject: str | None = None
    period: str | None = None
    paper: str = "letter"
    blank: bool = False
    # Or a `maker`, with the JSON that it is to be given.
    maker: str | None = None
    data: Any = None
    # Or else the id of an attachment.
    attachment: int | None = None


@dataclass(frozen=True)
class Letter:
    text: Text = ()
    event: str = ""
    alerts: tuple[User, ...] = ()
    tz: str | None = None
    # For a row that is not bound for a section's channel, and for an invitation.
    to: Address | User | None = None
    answer: Answer | None = None
    standing: dict[str, Standing] = field(default_factory=dict)
    # Where to mention the person if a direct message fails. None for what must stay private.
    or_in: Section | None = None
    document: Document | None = None

    def to_json(self) -> dict[str, Any]:
        return {name: to_json(x) if name == "text" else _plain(x) for name, x in vars(self).items()}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Letter":
        to, answer = stored["to"], stored["answer"]
        return cls(
            text=from_json(stored["text"]),
            event=stored["event"],
            alerts=tuple(User(**each) for each in stored["alerts"]),
            tz=stored["tz"],
            to=to and (Address(**to) if "channel" in to else User(**to)),
            answer=answer and Answer(**{**answer, "user": User(**answer["user"])}),
            standing={user: Standing(level) for user, level in stored["standing"].items()},
            or_in=stored["or_in"] and Section(stored["or_in"]),
            document=Document(**stored["document"]) if stored.get("document") else None,
        )


def _plain(value: Any) -> Any:
    """Like `asdict`, which takes several times as long to copy what need not be copied."""
    if is_dataclass(value):
        return {name: _plain(each) for name, each in vars(value).items()}
    return [_plain(each) for each in value] if isinstance(value, tuple) else value


def channel_row(
    action: Action, channel: Channel, letter: Letter, rank: int, card: Card | None = None
) -> Outgoing:
    """For a section's channel; with a card, in that card's lane."""
    return Outgoing(
        incident_id=channel.incident_id,
        platform=channel.platform,
        action=action,
        rank=rank,
        place=_UPLOADS if letter.document else f"channel:{channel.id}",
        lane=f"card:{card.id}" if card else None,
        channel=channel,
        card=card,
        payload=letter.to_json(),
    )


def loose_row(platform: str, letter: Letter, rank: int, incident_id: int | None) -> Outgoing:
    """A post to a person, or to wherever somebody typed."""
    to = letter.to
    assert to is not None
    place = f"user:{to.id}" if isinstance(to, User) else f"address:{to.channel}"
    place = _UPLOADS if letter.document else place
    asker = letter.answer.user.id if letter.answer else ""
    return Outgoing(
        incident_id=incident_id,
        platform=platform,
        action=Action.POST,
        rank=rank,
        place=place,
        lane=None if letter.document else f"{platform}:{place}:{rank}:{asker}",
        payload=letter.to_json(),
    )
