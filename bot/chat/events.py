"""What passes between the engine and an adapter."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from enum import IntEnum

from bot.chat.text import Text


@dataclass(frozen=True)
class User:
    """An account on a platform. Only the id identifies; the name is for showing."""

    id: str
    name: str = field(compare=False)


@dataclass(frozen=True)
class Address:
    channel: str
    thread: str | None = None


@dataclass(frozen=True)
class File:
    name: str
    # None where it could not be had, and then `trouble` says why.
    data: bytes | None = field(default=None, repr=False)
    trouble: str | None = None
    # Where the platform keeps it.
    link: str | None = None

    @property
    def is_radio_form(self) -> bool:
        """By its name, which is all that is known before it is fetched."""
        name = self.name.lower()
        return name.endswith((".213", ".b2f")) or name.startswith("rms_express_form_ics213_")


@dataclass(frozen=True, kw_only=True)
class Event:
    """Something that a person typed."""

    platform: str
    # The same for every delivery of one message, so that it runs once.
    key: str
    user: User
    address: Address
    text: str
    direct: bool = False
    # It began with a mention of the bot, which is not in `text`.
    addressed: bool = False
    # Each mention as it stands in `text`, with the accounts that it could mean.
    mentions: Mapping[str, tuple[User, ...]] = field(default_factory=dict)
    attachments: tuple[File, ...] = ()
    # Nobody else in the channel saw it typed, as with Slack's slash commands.
    traceless: bool = False
    # How long ago it was typed. An age, because the server's clock may differ from ours.
    age: timedelta = timedelta()
    # The id of the item that it is about, where the adapter knows that without a thread.
    about: str | None = None
    # Whatever the adapter needs to answer; it comes back in the `Answer`.
    reply_to: str | None = None
    # Each link to a channel as it stands in `text`, with the channel's id.
    channels: Mapping[str, str] = field(default_factory=dict)
    # A guest of the workspace, or someone from another organisation.
    guest: bool = False
    # A reaction may mean nothing, so where it does not apply it gets no answer.
    tentative: bool = False
    # A filled-in `Form`, by field name. `text` is then the form's `command`.
    fields: Mapping[str, str] | None = None

    @property
    def is_for_the_record(self) -> bool:
        """Ordinary talk in a channel is neither a command nor a note, nor are its files."""
        may_be_command = self.direct or self.addressed or self.text.lstrip().startswith(("/", "!"))
        return bool(may_be_command or self.is_delivery or self.address.thread or self.about)

    @property
    def is_delivery(self) -> bool:
        """Whether its files are to be imported. A radio 213 is, even if only left in a channel."""
        if self.about or not self.attachments:
            return False
        by_radio = all(each.is_radio_form for each in self.attachments)
        return self.direct or (by_radio and not self.address.thread)


@dataclass(frozen=True)
class Button:
    label: str
    # The text of the event that a click stands for.
    command: str
    # The click asks for the command's `Form` instead of running it.
    opens_form: bool = False


@dataclass(frozen=True, kw_only=True)
class Field:
    name: str
    label: str
    required: bool
    # Takes several lines. A form has at most one such field: its main text.
    long: bool = False
    # Each value with its label. If there are any, nothing else can be given.
    choices: tuple[tuple[str, str], ...] = ()
    initial: str | None = None
    hint: str | None = None


@dataclass(frozen=True)
class Form:
    title: str
    # The `text` of the event that submits it.
    command: str
    fields: tuple[Field, ...]
    # A line that says which item it is about, if any.
    about: str | None = None


class Standing(IntEnum):
    """How much say someone has in a channel, on platforms that have such a thing."""

    STAFF = 1
    CHIEF = 2
    COMMANDER = 3


@dataclass(frozen=True)
class Answer:
    """Marks a post as the one answer to a command."""

    user: User
    ok: bool
    # Nothing was recorded, so only the asker needs to see it.
    private: bool
    reply_to: str | None


@dataclass(frozen=True, kw_only=True)
class Post:
    """Something that the bot says."""

    # The same for every try at sending it.
    key: str
    to: Address | User
    text: Text
    event: str
    alerts: tuple[User, ...] = ()
    items: tuple[str, ...] = ()
    # The incident's time zone.
    tz: str | None = None
    answer: Answer | None = None
    # What the thread that this post heads is about: an item's id, or a section's name.
    heads: str | None = None
    buttons: tuple[Button, ...] = ()
    # The text of the event that an approving reaction to this post stands for.
    on_reaction: str | None = None
    # To be uploaded, with the text as its caption.
    file: File | None = None
    # An earlier try may have arrived.
    maybe_sent: bool = False


@dataclass(frozen=True, kw_only=True)
class NewChannel:
    key: str
    incident_id: int
    incident: str
    section: str
    maybe_made: bool = False


@dataclass(frozen=True)
class MadeChannel:
    id: str
    name: str
    # The name that it should have had, if that was taken.
    instead_of: str | None = None


@dataclass(frozen=True)
class SectionChannel:
    """Where one section of one incident talks."""

    incident_id: int
    section: str
    address: Address
    is_open: bool
