"""The rows by which the bot remembers where to speak, when to wake and what it has yet to send."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import IntEnum, StrEnum
from typing import Any
from uuid import uuid4

from bot.ics.people import Person
from bot.ics.positions import Section


@dataclass(eq=False, kw_only=True)
class Channel:
    """Where a section talks on one platform. Posts can be queued for it before it exists there."""

    id: int = field(init=False)
    incident_id: int
    section: Section
    platform: str
    # The channel in which the incident was opened.
    origin: str
    # A thread in `origin`, not a channel of its own.
    threaded: bool
    address: str | None = None
    thread: str | None = None
    # Known only for a channel that the bot made.
    name: str | None = None
    # Why it is not what was asked for.
    remark: str | None = None
    ready: bool = False


@dataclass(eq=False, kw_only=True)
class Card:
    """One message that shows a subject's state, and is edited as that changes."""

    id: int = field(init=False)
    incident_id: int
    subject: str
    channel: Channel
    shown: list[Any]
    message_id: str | None = None


@dataclass(eq=False, kw_only=True)
class Timer:
    id: int = field(init=False)
    incident_id: int
    subject: str
    # Picks the handler.
    kind: str
    # Tells apart a subject's timers of one kind.
    name: str
    # The time that it is about. When that changes, the timer starts afresh.
    anchor: datetime
    # None once spent. The row stays, so that it is not set again.
    fire_at: datetime | None
    step: int = 0
    # So that it can start again if the clock turns out to have run ahead.
    first_fire_at: datetime
    fired_at: datetime | None = None


@dataclass(eq=False, kw_only=True)
class Alarm:
    """What a timer has to say, kept until all that fell due together can be merged."""

    id: int = field(init=False)
    incident_id: int
    event: str
    heading: str
    line: list[Any]
    advice: list[Any]
    people: list[int]
    section: Section
    thread: str | None
    direct: bool
    urgent: bool


class Purpose(StrEnum):
    BRIDGE = "bridge"
    LINK = "link"


@dataclass(eq=False, kw_only=True)
class Code:
    """Proves on one platform that it was asked for on the other. Deleted when it is used."""

    id: int = field(init=False)
    incident_id: int
    secret: str
    purpose: Purpose
    person: Person
    expires_at: datetime


class Action(StrEnum):
    OPEN_CHANNEL = "open-channel"
    LIST_CHANNELS = "list-channels"
    INVITE = "invite"
    POST = "post"
    CARD = "card"
    EDIT = "edit"
    PIN = "pin"
    STANDING = "standing"


class Rank(IntEnum):
    """Lower goes first."""

    EMERGENCY = -10
    URGENT = 0
    ANSWER = 10
    ALERT = 20
    NOTICE = 30
    EDIT = 40
    # Added to the others, for what comes of a burst of commands from one person.
    CROWDING = 50


@dataclass(eq=False, kw_only=True)
class Outgoing:
    """A row of the outbox. It is deleted when sent, and kept if it is given up."""

    id: int = field(init=False)
    key: str = field(default_factory=lambda: uuid4().hex)
    incident_id: int | None
    platform: str
    action: Action
    rank: int
    # One row at a time is in flight to each place.
    place: str
    # Rows of one lane go strictly in order.
    lane: str | None = None
    channel: Channel | None = None
    card: Card | None = None
    payload: dict[str, Any]
    attempts: int = 0
    parts_sent: int = 0
    not_before: datetime | None = None
    # Why the last try failed, and when the first did.
    trouble: str | None = None
    troubled_since: datetime | None = None
    given_up: bool = False
