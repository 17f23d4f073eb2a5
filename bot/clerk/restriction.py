"""Seals a command's words before its handler sees them, so that no handler can leak them."""

import re
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

from bot.chat.declaration import Parameter
from bot.chat.refusal import Refusal, nearest
from bot.chat.text import Text
from bot.clerk.clerk import Clerk
from bot.ics.items import Item

KEY = "restricted"
# The families of commands whose words are restricted without being asked.
ALWAYS_RESTRICTED: set[str] = set()
# Those of which one verb's may be.
SOMETIMES_RESTRICTED: dict[str, str] = {}

# `restricted: yes` and `restriced=yes` are not the option, and would be posted for all to read.
_LOOSE = re.compile(
    r"(?<![^\s|(.,;!–—-])([a-z]{8,11})\s?(?:[:：=;]|\bcolon\b)\s?[\"“]?(?:yes|y|true)\b[\"”]?",
    re.IGNORECASE,
)
_SPACED = re.compile(r"(?<!\S)(restricted)\syes\W*$", re.IGNORECASE)
_ANY_VALUE = re.compile(r"\brestricted:(?![\"“]?(?:no?|false)\b)", re.IGNORECASE)


def _attempt_in(typed: str) -> re.Match[str] | None:
    attempts = (x for x in _LOOSE.finditer(typed) if x[1].lower().startswith("restrict")
                or nearest(x[1], [KEY]))  # fmt: skip
    return next(attempts, None) or _SPACED.search(typed)


def asks_for_restriction(typed: str) -> bool:
    """However badly."""
    return bool(_attempt_in(typed) or _ANY_VALUE.search(typed))


def sealing(
    handler: Callable[..., Text], arguments: Sequence[Parameter], options: Sequence[Parameter]
) -> Callable[..., Text]:
    """Words are sealed if `restricted:yes` is given, or the command names a restricted item."""
    has_option = any(each.key == KEY for each in options)
    acts_on_item = bool(arguments) and arguments[0].kind.id_prefix is not None
    prose = [each.name for each in (*arguments, *options) if each.kind.free_text]
    details = [each.name for each in (*arguments, *options) if each.kind.personal]
    # Who passed on a reply is no secret. Who first called may well be.
    private = [*prose, *(name for name in details if name != "from_" or not acts_on_item)]

    @wraps(handler)
    def guarded(clerk: Any, **values: Any) -> Text:
        if not isinstance(clerk, Clerk):
            return handler(clerk, **values)
        inherited = any(isinstance(x, Item) and x.restricted for x in values.values())
        if values.get(KEY, inherited) or (inherited and acts_on_item):
            values |= {name: _sealed(clerk, values[name]) for name in private if name in values}
        elif KEY not in values and any(_attempt_in(x) for x in _words(values, prose)):
            raise _not_understood(clerk, has_option)
        return handler(clerk, **values)

    return guarded


def _words(values: dict[str, Any], names: list[str]) -> list[str]:
    given = (values.get(name) for name in names)
    parts = (part for each in given for part in (each if isinstance(each, tuple) else [each]))
    return [part for part in parts if isinstance(part, str)]


def _sealed(clerk: Clerk, value: Any) -> Any:
    if type(value) is tuple:
        return tuple(_sealed(clerk, each) for each in value)
    return clerk.seal(value) if isinstance(value, str) else value


def _not_understood(clerk: Clerk, has_option: bool) -> Refusal:
    if not has_option:
        return Refusal(
            "This command cannot be restricted, so nothing was recorded.",
            "A 213, a report, a task, a note, a reply or a result can be.",
        )
    typed = clerk.caller.event.text
    found = _attempt_in(typed)
    before = typed[: found.start()].rstrip(" (") if found else ""
    mended = [f"{before} {KEY}:yes{typed[found.end() :].removeprefix(')')}"] if found else []
    return Refusal(f"To restrict it, type exactly {KEY}:yes.", corrections=mended)
