"""The sections' channels: their opening notes, who belongs in them, and moving to another."""

from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue, Refusal
from bot.chat.spelling import BANG
from bot.chat.text import Text, bold, hint, joined, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.notices import Subject
from bot.clerk.registry import command
from bot.clerk.tracking import OVERVIEWS, card_of, face
from bot.commands.meetings.schedule import SCHEDULE
from bot.commands.references import ASection, every_open_item
from bot.ics.exercises import marked_name
from bot.ics.incident import Incident
from bot.ics.people import Person
from bot.ics.positions import COMMAND_AND_GENERAL_STAFF, Section
from storage.bookkeeping import Channel

_TIPS = {
    Section.COMMAND: ("Fill a position: ", "role POSITION @person"),
    Section.OPERATIONS: ("Raise a task: ", "task TEXT priority:2"),
    Section.PLANNING: ("Add a meeting: ", "230 add TIME TITLE"),
}


def welcome(incident: Incident, section: Section, *, threaded: bool) -> Text:
    tip = _TIPS.get(section)
    if threaded:
        answering = text("Answer one: ", hint(f"{BANG}reply M-1 TEXT"))
    else:
        answering = text("Answer one in its thread: ", hint(f"{BANG}reply TEXT"))
    # Slack's slash commands do not work inside a thread.
    mark = BANG if threaded else ""
    return lines(
        bold(f"{section.label} · {marked_name(incident)}"),
        text("Sign in: ", hint(f"{mark}checkin")),
        text("Send a message: ", hint(f"{mark}213 TO SUBJECT | BODY")),
        answering,
        tip and text(tip[0], hint(mark + tip[1])),
        text("More: ", hint(f"{mark}help")),
    )


def open_sections(clerk: Clerk, *, threaded: bool) -> None:
    """On the caller's platform, with the caller invited to each."""
    event = clerk.caller.event
    if threaded and event.direct:
        raise Refusal("The threads go where you type this, so type it in a channel.")
    notes = {each: welcome(clerk.incident, each, threaded=threaded) for each in Section}
    for channel in clerk.channels.open(event.platform, event.address, notes, threaded=threaded):
        _furnish(clerk, channel)
    clerk.channels.invite(clerk.actor, *Section)


def move_section(clerk: Clerk, channel: Channel, address: str) -> None:
    note = welcome(clerk.incident, channel.section, threaded=channel.threaded)
    clerk.channels.move(channel, address, note)
    _furnish(clerk, channel)


def _furnish(clerk: Clerk, channel: Channel) -> None:
    """Give a channel that is new to its section the section's people and its open cards."""
    for person in clerk.file.people():
        if channel.section in sections_of(clerk, person):
            clerk.channels.invite(person, channel.section)
    clerk.channels.set_standing(clerk.staff, channel.section)
    for subject in _open_subjects(clerk, channel.section):
        clerk.tell.new_card(subject, channel, card_of(subject, clerk))


def sections_of(clerk: Clerk, person: Person) -> list[Section]:
    """Empty desks fall to the IC, and meetings and overdue flags are in Planning."""
    positions = clerk.staff.positions_of(person)
    if any(each.code == "ic" for each in positions):
        return list(Section)
    sections = [each.section for each in positions]
    if any(each.code in COMMAND_AND_GENERAL_STAFF for each in positions):
        sections += [Section.COMMAND, Section.PLANNING]
    if person.team or person.on_duty:
        sections.append(clerk.staff.home(person, None))
    return sections


def _open_subjects(clerk: Clerk, section: Section) -> list[Subject]:
    carded = clerk.file.subjects_with_cards(section)
    return [each for each in (*OVERVIEWS, SCHEDULE, *every_open_item(clerk)) if each.ref in carded]


def current_cards(clerk: Clerk, section: Section) -> Text:
    return joined("\n\n", (face(each, clerk) for each in _open_subjects(clerk, section)))


@command("cards", "cards", "cards logistics")
def cards(clerk: Clerk, section: ASection | None = None) -> Text:
    """Show a section's open cards as they stand, for someone who has joined late."""
    section = section or clerk.caller.section or clerk.home
    return current_cards(clerk, section) or text(f"{section.label} has no open cards.")


@command("join", "join logistics")
def join(clerk: Clerk, section: ASection) -> Text:
    """Be invited to a section's channel."""
    clerk.channels.invite(clerk.actor, section, again=True)
    return text(f"You are invited to {section.label}.")


def _read_channel(typed: str, clerk: Clerk) -> str:
    if typed not in clerk.caller.event.channels:
        raise BadValue(f"“{typed}” is not a link to a channel. Or type this in the channel itself.")
    return clerk.caller.event.channels[typed]


@command("channel", "channel logistics #county-stores", who="The Incident Commander")
def use_channel(
    clerk: Clerk,
    section: ASection,
    channel: Annotated[str, Kind("#channel", _read_channel, shape="#channel")] | None = None,
) -> Text:
    """Give a section a channel that already exists: the one named, or else this one. Its open
    cards are posted there."""
    clerk.require("ic", "move a section to another channel")
    event = clerk.caller.event
    if event.direct and not channel:
        raise Refusal("Type this in the channel that the section should use, or name it.")
    address = channel or event.address.channel
    for other in clerk.store.channels(event.platform, address):
        incident = clerk.store.get(Incident, other.incident_id)
        if not (other.threaded or incident.closed_at):
            raise Refusal(f"That is already the {other.section.label} channel of {incident.name}.")
    ours = clerk.channels.of(section, platform=event.platform)[0]
    ours.threaded, ours.name, ours.remark = False, None, None
    clerk.log(f"Moved {section.label} to another channel")
    move_section(clerk, ours, address)
    return text(f"{section.label} now uses {'that' if channel else 'this'} channel.")
