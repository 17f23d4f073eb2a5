"""Which commands matter most to whom. Help and the cheat sheet take the words from declarations."""

import re
from collections.abc import Iterable

from bot.chat.declaration import Catalog, Command
from bot.chat.spelling import BANG
from bot.ics.items import shorten
from bot.ics.positions import Chart, Position

EVERYONE = ("mine", "213", "213 reply", "report", "emergency", "checkin", "status", "230", "214")
FIELD_TEAM = ("task ack", "task done", "checkin", "task note")
CONTROLLER = ("exercise", "exercise load", "exercise start", "exercise pause", "exercise next")
# What each desk needs first. The rest of its commands are those that name it under `who`.
DESKS = {
    "ic": ("status", "role", "objective add", "iap approve", "handover", "close"),
    "osc": ("task", "task assign", "team add", "task list", "report close"),
    "recon": ("task", "task assign", "task next", "team add", "task list"),
    "psc": ("230 add", "230 cycle", "iap", "sitrep", "board", "form"),
    "sitl": ("sitrep", "sitrep post", "board", "map", "230 add"),
    "resl": ("resource", "resource add", "resource status", "order list", "order fill"),
    "lsc": ("inbox", "order list", "order fill", "order place", "resource add"),
    "fsc": ("inbox", "costs", "form"),
    "sofr": ("safety stop", "hazard add", "emergency ack", "par"),
    "pio": ("release", "summary", "inbox"),
    "docl": ("213 close", "form", "search", "strike"),
    "msgl": ("213 pass", "213 return", "213 duplicate", "213 list"),
}
_MOST_PURPOSE = 64
_BETWEEN_NAMES = re.compile(r"(?:[,;]? or |[,;] |^)(?:[Tt]he )?")


def called(catalog: Catalog, names: Iterable[str]) -> list[Command]:
    parts = (name.partition(" ") for name in names)
    return [catalog.families[family][verb] for family, _, verb in parts]


def families(catalog: Catalog) -> list[str]:
    """Without their other spellings."""
    return sorted({each.family for each in catalog.commands})


def of_position(catalog: Catalog, chart: Chart, position: Position) -> list[Command]:
    """Most needed first. A new command is among them without being listed here."""

    def names_it(who: str) -> bool:
        named = (chart.find(each) for each in _BETWEEN_NAMES.split(who) if each)
        return position.title in who or any(x and chart.desk(x) == position for x in named)

    first = called(catalog, DESKS.get(position.code, ()))
    rest = [each for each in catalog.commands if each not in first and names_it(each.who)]
    return first + sorted(rest, key=lambda each: position.title not in each.who)


def shortest_usage(catalog: Catalog, command: Command) -> str:
    """A verb on an item is given bare where that is unmistakable, since it works in threads too."""
    usage, verb = command.usage(options=False), command.name.partition(" ")[2]
    is_bare = command.id_prefix and command.arguments[0].required and verb not in catalog.families
    if is_bare and command in catalog.item_verbs.get(verb, ()):
        return BANG + usage.partition(" ")[2].replace("ID", f"{command.id_prefix}-1", 1)
    return usage


def purpose(command: Command) -> str:
    """The first sentence of its summary, or as many of its clauses as are short."""
    words = re.split(r"\.(?:\s|$)|[:;] ", command.summary)[0]
    if words.endswith(tuple(f"with {each.key}" for each in command.options)):
        words = words.rpartition(", ")[0] or words
    while len(words) > _MOST_PURPOSE and ", " in words:
        words = words.rpartition(", ")[0]
    return shorten(words, _MOST_PURPOSE + 16)
