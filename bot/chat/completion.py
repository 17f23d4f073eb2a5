"""What the last word of a half-typed command could be."""

import re
from collections.abc import Iterable
from typing import Any

from bot.chat.declaration import Catalog, Command, Parameter
from bot.chat.refusal import quoted


def complete(typed: str, catalog: Catalog, context: Any | None) -> list[str]:
    """Without a context there is no incident, so only verbs and keys are offered."""
    if not typed.startswith(("/", "!")):
        return []
    *before, last = re.split(r"\s+", typed[1:])
    if not before:
        offers = [typed[0] + word for word in ("ics", *catalog.first_words)]
        return _starting(typed, offers)
    words = [word.lower() for word in before[before[0].lower() == "ics" :]]
    if not words:
        return _starting(last, catalog.families)
    verbs = catalog.families.get(words[0], {})
    given = [word for word in words[1:] if ":" not in word]
    offers = [] if given else [verb for verb in verbs if verb]
    if given and given[0] in verbs:
        commands = [verbs[given.pop(0)]]
    else:
        commands = [verbs[""]] if "" in verbs else catalog.item_verbs.get(words[0], [])
    for command in commands:
        offers += _for_command(command, len(given), last, context)
    return _starting(last, offers)


def _for_command(command: Command, given: int, last: str, context: Any | None) -> list[str]:
    def choices(parameter: Parameter) -> list[str]:
        return [quoted(each) for each in parameter.kind.choices(context)] if context else []

    for option in command.options:
        if last.lower().startswith(f"{option.key}:"):
            return [f"{option.key}:{each}" for each in choices(option)]
    if given < len(command.arguments) and not command.arguments[given].kind.free_text:
        return choices(command.arguments[given])
    return [f"{option.key}:" for option in command.options]


def _starting(beginning: str, offers: Iterable[str]) -> list[str]:
    return [each for each in dict.fromkeys(offers) if each.lower().startswith(beginning.lower())]
