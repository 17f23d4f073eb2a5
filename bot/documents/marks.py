"""How a file says that it belongs to an exercise, or that an item is real in spite of one."""

import re
from collections.abc import Iterator
from typing import Any

from bot.ics.exercises import EXERCISE_MARK, exercise_except

_REF = re.compile(r"\b[A-Z]+-[0-9]+\b")
# A page's mark shares its line with the incident's name.
_MOST_NAMED = 5


def with_mark(mark: str | None, words: str) -> str:
    return f"{mark}: {words}" if mark else words


def without_mark(words: str) -> str:
    return words.removeprefix(with_mark(EXERCISE_MARK, ""))


def page_mark(mark: str | None, sheet: dict[str, Any], real: set[str]) -> str | None:
    """A sheet of an exercise that names real items says which they are."""
    if mark != EXERCISE_MARK or not real:
        return mark
    named = [each for each in dict.fromkeys(_refs_in(sheet)) if each in real]
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED - 1 :] = [f"and {len(named) - _MOST_NAMED + 1} more"]
    return exercise_except(named)


def _refs_in(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield from _REF.findall(value)
    elif isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _refs_in(each)
