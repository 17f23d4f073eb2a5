"""The radio log (ICS 309). Traffic from a team is its check-in."""

from collections.abc import Sequence
from typing import Annotated, Any

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue, Refusal, nearest
from bot.chat.text import Text, hint, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.checkins.contact import contact_of, heard_from, heard_from_person
from bot.commands.phrases import listing
from bot.commands.references import find_team, people_called
from bot.commands.search.values import Earlier, misread
from bot.commands.values import Place, Prose, read_name
from bot.ics.items import shorten
from bot.ics.people import Person, Team
from bot.ics.radio import Traffic

_MOST_LISTED = 20


def station(clerk: Clerk, name: str) -> Team | Person | None:
    """Whoever goes by that name or call sign."""
    if team := find_team(clerk, name):
        return team
    for contact in clerk.file.contacts():
        if contact.call_sign and contact.call_sign.casefold() == name.casefold():
            return contact.party
    people = people_called(clerk, name)
    return people[0] if len(people) == 1 else None


def _take_station(words: Sequence[str], clerk: Clerk) -> int:
    """`Team Alpha` and `Ground 2` need no quotes."""
    counts = range(min(len(words), 3), 1, -1)
    return next((count for count in counts if station(clerk, " ".join(words[:count]))), 1)


_Station = Annotated[str, Kind("NAME", read_name, take=_take_station)]


@command(
    "radio add",
    "radio Alpha Base At the saddle, all well at:38.5712,-78.3791",
    "radio Base Alpha Go on to the tower when:0558",
    also=["radio", "309"],
    title="Radio traffic",
)
def add(
    clerk: Clerk,
    from_: _Station,
    to: _Station,
    text_: Prose,
    *,
    at: Place | None = None,
    when: Earlier | None = None,
) -> Text:
    """Log radio traffic (ICS 309). From a team, by its name or call sign, it counts as the team's
    check-in."""
    last = clerk.file.one(Traffic)
    entry = Traffic(
        incident_id=clerk.incident.id,
        number=last.number + 1 if last else 1,
        at=clerk.happened,
        operator=clerk.actor,
        sender=from_,
        receiver=to,
        text=text_,
        place=at,
    )
    clerk.store.add(entry)
    clerk.log(f"Radio {_line(clerk, entry)}")
    logged = f"Radio {entry.number} is logged at {clerk.when(entry.at)}."
    return lines(sentences(logged, _check_in(clerk, entry)), misread(at))


def _check_in(clerk: Clerk, entry: Traffic) -> str | None:
    sender = station(clerk, entry.sender)
    party = sender.team or sender if isinstance(sender, Person) else sender
    if party is None:
        meant = nearest(entry.sender, [team.name for team in clerk.file.teams()])
        return meant and f"⚠️ “{entry.sender}” is no team, so this is no check-in for {meant}."
    contact = contact_of(clerk, party)
    if entry.at < clerk.now and contact.counted_from and entry.at < contact.counted_from:
        return None
    if isinstance(sender, Person):
        heard_from_person(clerk, sender, entry.text, entry.place, entry.at)
    else:
        heard_from(clerk, party, entry.text, entry.place, entry.at)
    due = f"; the next is due {clerk.when(contact.due)}" if contact.due else ""
    return f"It is {contact.label}'s check-in{due}."


def _line(clerk: Clerk, entry: Traffic) -> str:
    heading = f"{entry.number}, {clerk.when(entry.at)}, {entry.sender} to {entry.receiver}"
    return f"{heading}: {entry.message}"


def _read_entry(typed: str, clerk: Clerk) -> Traffic:
    entry = clerk.file.one(Traffic, number=int(typed)) if _is_number([typed]) else None
    if entry is None:
        raise BadValue(f"The radio log has no entry “{typed[:40]}”.")
    return entry


def _is_number(words: Sequence[str], context: Any = None) -> int:
    return int(words[0].isascii() and words[0].isdecimal() and len(words[0]) < 10)


@command(
    "radio correct",
    "radio correct 1 That was Bravo",
    title="Strike radio traffic",
    who="Whoever logged it, or the Communications Unit Leader",
)
def strike(
    clerk: Clerk, n: Annotated[Traffic, Kind("N", _read_entry, take=_is_number)], why: Prose
) -> Text:
    """Strike an entry of the radio log, with the reason. It stays there, marked."""
    if clerk.actor is not n.operator:
        clerk.require("coml", "strike that entry", or_else=n.operator.name)
    if n.struck:
        raise Refusal(f"Radio {n.number} is already struck.")
    n.struck = why
    clerk.log(f"Struck radio {n.number}: {why}")
    sender = station(clerk, n.sender)
    heard = isinstance(sender, Team) and f"⚠️ It counted as {sender.label}'s check-in: call them."
    return sentences(f"Radio {n.number} is struck.", heard or None)


@command("radio list", "radio list")
def list_traffic(clerk: Clerk) -> Text:
    """Show the latest radio traffic."""
    rows = [shorten(_line(clerk, x), 300) for x in clerk.file.all(Traffic, last=_MOST_LISTED)]
    empty = text("The radio log is empty. Add to it with ", hint("radio FROM TO TEXT"))
    return listing("Latest radio traffic", rows) or empty
