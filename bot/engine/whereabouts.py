"""Which incident, section and item an event is about."""

from contextlib import suppress
from dataclasses import dataclass

from bot.chat.events import Event
from bot.chat.line import Line, Option, Word
from bot.chat.refusal import Refusal, nearest, quoted
from bot.chat.text import hint, text
from bot.clerk.clerk import Clerk
from bot.clerk.visit import Visit
from bot.commands import catalog
from bot.ics.incident import Incident
from bot.ics.positions import Section
from storage.store import Store

_KEY = "incident"


@dataclass(frozen=True)
class Whereabouts:
    incident: Incident
    section: Section | None = None
    thread: str | None = None


def _where_typed(store: Store, event: Event) -> list[Whereabouts]:
    """The incidents that the channel speaks for. Several can have their threads in one."""
    channels = store.channels(event.platform, event.address.channel)
    thread = event.address.thread
    if channels and thread and (card := store.card_at(channels, thread)):
        return [
            Whereabouts(store.get(Incident, card.incident_id), card.channel.section, card.subject)
        ]
    for channel in reversed(channels):
        if not channel.threaded or (thread and channel.thread == thread):
            incident = store.get(Incident, channel.incident_id)
            return [Whereabouts(incident, channel.section, event.about)]
    hosted = dict.fromkeys(store.get(Incident, channel.incident_id) for channel in channels)
    return [Whereabouts(each, None, event.about) for each in hosted if not each.closed_at]


def candidates(store: Store, event: Event) -> list[Whereabouts]:
    return _where_typed(store, event) or [
        Whereabouts(incident, None, event.about)
        for incident in store.incidents(open_only=True, platform=event.platform)
    ]


def incident_option(incident_id: int) -> str:
    """Names an incident in a command that the bot writes itself."""
    return f"{_KEY}:#{incident_id}"


def needs_incident(line: Line) -> bool:
    return all(each.needs_incident for each in catalog().in_family(line.head.text))


def meant(visit: Visit) -> list[Whereabouts]:
    """As far as can be told of an event that was refused, and so may not even be a command."""
    with suppress(Refusal):
        return _narrowed(visit, Line(visit.event.text, Word("", 0, 0)).taking_options([_KEY]))
    return candidates(visit.store, visit.event)


def context_for(visit: Visit, line: Line) -> tuple[Line, Clerk | Visit]:
    """What the line's handler is to be given, and the line less any `incident:`."""
    if not needs_incident(line):
        return line, visit
    line = line.taking_options([_KEY])
    return line, _enter_incident(visit, line)


def _narrowed(visit: Visit, line: Line) -> list[Whereabouts]:
    found = candidates(visit.store, visit.event)
    if option := line.option(_KEY):
        named = _named(visit, line, option)
        return [each for each in found if each.incident is named] or [Whereabouts(named)]
    return found


def _enter_incident(visit: Visit, line: Line) -> Clerk:
    found = _narrowed(visit, line)
    if not found:
        raise Refusal(text("No incident is open. Open one with ", hint("open NAME")))
    if len(found) > 1:
        names = [each.incident.name for each in found]
        raise Refusal(
            f"Which incident: {' or '.join(names)}? Type this in one of its channels, or name it.",
            corrections=[f"{line.typed} {_KEY}:{quoted(name)}" for name in names],
        )
    return visit.enter(found[0].incident, found[0].section, found[0].thread)


def _named(visit: Visit, line: Line, option: Option) -> Incident:
    typed = option.value.text.casefold()
    everyone = visit.store.incidents(platform=visit.event.platform)
    still_open = [each for each in everyone if not each.closed_at]
    exact = [
        each for each in (*everyone, *still_open) if typed in (each.name.casefold(), f"#{each.id}")
    ]
    partial = [each for each in still_open if typed in each.name.casefold()]
    if exact or len(partial) == 1:
        return (exact or partial)[-1]
    names = [each.name for each in partial or still_open]
    meant = nearest(typed, names)
    value = option.value
    raise Refusal(
        f"No one incident is called “{value.text}”.",
        corrections=[
            line.replacing(value.start, value.end, quoted(name))
            for name in ([meant] if meant else names)
        ],
    )
