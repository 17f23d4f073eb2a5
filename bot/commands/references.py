"""The kinds of value that name something in the incident: an item, a position, a person, a team."""

from collections.abc import Callable, Collection, Iterable, Sequence
from enum import StrEnum
from typing import Annotated, Any

from bot.chat.declaration import Kind
from bot.chat.ids import read_full_id, read_id
from bot.chat.line import list_members
from bot.chat.refusal import BadValue, nearest
from bot.clerk.clerk import Clerk
from bot.clerk.safe import item_called
from bot.ics.items import Item
from bot.ics.meetings import Meeting, MeetingStatus
from bot.ics.messages import UNFILED, Message
from bot.ics.people import Person, Team
from bot.ics.positions import Position, Section, fold
from bot.ics.reports import Report, ReportStatus
from bot.ics.tasks import UNFINISHED, Task

OPEN_STATUSES: dict[type[Item], Sequence[StrEnum]] = {
    Message: UNFILED,
    Task: UNFINISHED,
    Report: (ReportStatus.OPEN,),
    Meeting: (MeetingStatus.SCHEDULED,),
}
_MOST_WORDS_IN_A_NAME = 6
_MOST_OFFERED = 20


def find_item(clerk: Clerk, ref: str) -> Item | None:
    return item_called(clerk.file, ref)


def every_open_item(clerk: Clerk) -> list[Item]:
    return [
        x for kind, statuses in OPEN_STATUSES.items() for x in clerk.file.items(kind, *statuses)
    ]


def _open_items(clerk: Clerk, *kinds: type[Item]) -> list[Item]:
    """Newest first."""
    return [
        item
        for kind in kinds
        for item in reversed(clerk.file.items(kind, *OPEN_STATUSES[kind], last=_MOST_OFFERED))
    ]


def _open_ids(clerk: Clerk, *kinds: type[Item]) -> list[str]:
    return [item.ref for item in _open_items(clerk, *kinds)]


def _read_item(typed: str, clerk: Clerk, kinds: Collection[type[Item]]) -> Item:
    found, only = read_id(typed), next(iter(kinds))
    if found is None:
        raise BadValue(f"“{typed}” is not an id such as {only.PREFIX}-1.")
    fitting = [kind for kind in kinds if found.prefix in ("", kind.PREFIX)]
    if len(fitting) == 1 and (item := clerk.file.item(fitting[0], found.number)):
        return item
    same_number = [item for kind in kinds if (item := clerk.file.item(kind, found.number))]
    meant = [item for item in same_number if type(item) in fitting]
    if len(meant) == 1:
        return meant[0]
    refs = [item.ref for item in same_number]
    if meant:
        raise BadValue(f"“{typed}” could be {' or '.join(refs)}.", *refs)
    if not fitting and len(kinds) == 1:
        raise BadValue(f"{found} is not a {only.NOUN}.", *refs)
    if len(fitting) != 1:
        raise BadValue(f"There is no {found}.")
    kind = fitting[0]
    last = clerk.file.next_number(kind) - 1
    newest = f"The last is {kind.PREFIX}-{last}." if last else f"There are no {kind.NOUN}s yet."
    raise BadValue(
        f"There is no {kind.PREFIX}-{found.number}. {newest}", *_open_ids(clerk, kind)[:1]
    )


def item_kind(kind: type[Item], *open_statuses: StrEnum) -> Kind:
    """Also makes a new kind of item known to `show`, to `cards` and to closing."""
    OPEN_STATUSES[kind] = open_statuses
    return _item_kind(kind)


def numbered(clerk: Clerk, kind: type[Item]) -> dict[str, Any]:
    """What a new item of such a kind starts with. Henceforth `mine` and the boards look for it."""
    clerk.incident.take_up(kind.PREFIX)
    return {
        "incident_id": clerk.incident.id,
        "number": clerk.file.next_number(kind),
        "author": clerk.actor,
        "created_at": clerk.now,
    }


def _item_kind(only: type[Item] | None = None) -> Kind:
    kinds: Collection[type[Item]] = [only] if only else OPEN_STATUSES
    return Kind(
        "ID",
        lambda typed, clerk: _read_item(typed, clerk, kinds),
        take=lambda words, clerk: int(read_id(words[0]) is not None),
        unmistakable=lambda typed, clerk: read_full_id(typed) is not None,
        choices=lambda clerk: _open_ids(clerk, *kinds),
        menu=lambda clerk: [(x.ref, f"{x.ref} {x.headline}") for x in _open_items(clerk, *kinds)],
        id_prefix=only.PREFIX if only else "",
    )


def _longest(words: Sequence[str], is_known: Callable[[str], object]) -> int:
    """How many words make the longest known name; one, if none does."""
    counts = range(min(len(words), _MOST_WORDS_IN_A_NAME), 1, -1)
    return next((count for count in counts if is_known(" ".join(words[:count]))), 1)


def read_addressee(typed: str, clerk: Clerk) -> str:
    if addressee := clerk.chart.find(typed):
        return addressee
    why = f"“{typed}” is not a section or position."
    users = clerk.caller.event.mentions.get(typed)
    if people := [clerk.person_for(users[0])] if users else people_called(clerk, typed):
        held = clerk.staff.positions_of(people[0])
        raise BadValue(f"{why} Work goes to desks, not to people.", *(each.code for each in held))
    meant = nearest(fold(typed), clerk.chart.spellings)
    sections = f"The sections are {', '.join(Section)}."
    raise BadValue(why if meant else f"{why} {sections}", meant and clerk.chart.spellings[meant])


def _take_addressee(words: Sequence[str], clerk: Clerk) -> int:
    return _longest(words, clerk.chart.find)


def _labelled(clerk: Clerk, addressees: Iterable[str]) -> list[tuple[str, str]]:
    return [(str(each), clerk.chart.label(each)) for each in addressees]


def people_called(clerk: Clerk, name: str) -> list[Person]:
    wanted = name.removeprefix("@").casefold()
    return [person for person in clerk.file.people() if person.name.casefold() == wanted]


def read_account(typed: str, clerk: Clerk) -> Person:
    """A mention, which the platform has tied to a user id."""
    users = clerk.caller.event.mentions.get(typed, ())
    if len(users) == 1:
        return clerk.person_for(users[0])
    if users:
        ids = [f"@{user.id.removeprefix('@')}" for user in users]
        raise BadValue(f"More than one person is called {typed}.", *ids)
    # Someone on the other platform cannot be mentioned from this one.
    elsewhere = [
        person
        for person in people_called(clerk, typed)
        if person.has_chat and person.platform != clerk.caller.event.platform
    ]
    if len(elsewhere) == 1 and typed.startswith("@"):
        return elsewhere[0]
    if typed.lower() == "me":
        return clerk.actor
    names = [person.name for person in clerk.file.people() if person.has_chat]
    meant = nearest(typed.removeprefix("@"), names)
    if typed.startswith("@"):
        why = f"I cannot find {typed}. Pick them from the list that appears as you type @."
        raise BadValue(why, f"@{meant}" if meant and f"@{meant}" != typed else None)
    raise BadValue(f"Mention the person with @, not as “{typed}”.", f"@{meant or typed}")


def read_person(typed: str, clerk: Clerk) -> Person:
    """A mention, or the name of someone who is on the incident, with chat or without."""
    known = [] if typed in clerk.caller.event.mentions else people_called(clerk, typed)
    if len(known) == 1:
        return known[0]
    if typed.startswith("@"):
        return read_account(typed, clerk)
    if known:
        raise BadValue(f"More than one person is called {typed}; mention them.", f"@{typed}")
    meant = nearest(typed, [person.name for person in clerk.file.people()])
    raise BadValue(
        f"Nobody called “{typed}” has signed in. Mention them with @.", meant or f"@{typed}"
    )


def _read_people(typed: str, clerk: Clerk) -> list[Person]:
    members = [each for each in list_members(typed) if each.lower() != "and"]
    return list(dict.fromkeys(read_person(each, clerk) for each in members))


def find_team(clerk: Clerk, name: str) -> Team | None:
    def bare(words: str) -> str:
        return words.casefold().rstrip(".,:;").removeprefix("team ")

    return next((team for team in clerk.file.teams() if bare(team.name) == bare(name)), None)


def _team_names(clerk: Clerk) -> list[str]:
    return [team.name for team in clerk.file.teams()]


def _read_team(typed: str, clerk: Clerk) -> Team:
    if team := find_team(clerk, typed):
        return team
    names = _team_names(clerk)
    known = f"The teams are {', '.join(names)}." if names else "Recon makes one with !team add."
    raise BadValue(f"There is no team “{typed}”. {known}", nearest(typed, names))


AnyItem = Annotated[Item, _item_kind()]
AMessage = Annotated[Message, _item_kind(Message)]
ATask = Annotated[Task, _item_kind(Task)]
AReport = Annotated[Report, _item_kind(Report)]
AMeeting = Annotated[Meeting, _item_kind(Meeting)]
Addressee = Annotated[
    str,
    Kind(
        "TO",
        read_addressee,
        take=_take_addressee,
        unmistakable=lambda typed, clerk: clerk.chart.find(typed) is not None,
        choices=lambda clerk: [*Section, *clerk.chart.positions],
        menu=lambda clerk: _labelled(clerk, [*Section, *clerk.chart.positions]),
    ),
]
APosition = Annotated[
    Position,
    Kind(
        "POSITION",
        lambda typed, clerk: clerk.chart.desk(read_addressee(typed, clerk)),
        take=_take_addressee,
        choices=lambda clerk: clerk.chart.positions,
        menu=lambda clerk: _labelled(clerk, clerk.chart.positions),
    ),
]
ASection = Annotated[
    Section,
    Kind(
        "SECTION",
        lambda typed, clerk: clerk.chart.desk(read_addressee(typed, clerk)).section,
        choices=lambda clerk: Section,
        menu=lambda clerk: _labelled(clerk, Section),
    ),
]
APerson = Annotated[Person, Kind("@person", read_person)]
People = Annotated[
    list[Person],
    Kind(
        "@person",
        _read_people,
        take=lambda words, clerk: len(words),
        shape="@person…",
        is_list=True,
    ),
]
ATeam = Annotated[
    Team,
    Kind(
        "NAME",
        _read_team,
        take=lambda words, clerk: _longest(words, lambda name: find_team(clerk, name)),
        unmistakable=lambda typed, clerk: find_team(clerk, typed) is not None,
        choices=_team_names,
        spans=r"(?i:team) [^\s\0|]+",
        menu=lambda clerk: [(name, name) for name in _team_names(clerk)],
    ),
]
