"""Lays TOML files over one another, checking each key and remembering which file set it."""

import re
import tomllib
from difflib import get_close_matches
from typing import Any

from bot.files import BadFile

Key = tuple[str, ...]

# In a shape, the key that stands for any name.
ANY = "*"
_MORE = "more_"
_NAME = re.compile(r"[a-z0-9][a-z0-9-]{0,23}")
_MOST_TEXT, _MOST_LINES, _MOST_MINUTES = 300, 50, 7 * 24 * 60
_WANTED = {
    str: f"text in quotes, of 1 to {_MOST_TEXT} characters",
    list: f"a list of up to {_MOST_LINES} texts in quotes, each of 1 to {_MOST_TEXT} characters",
    int: f"a whole number of minutes from 0 to {_MOST_MINUTES}",
    bool: "true or false",
}


class Layers:
    def __init__(self, shape: dict[str, Any]) -> None:
        self._shape = shape
        self.values: dict[str, Any] = {}
        self._files: dict[Key, str] = {}

    def add(self, file: str, text: str) -> None:
        """A later value replaces an earlier, except that `more_KEY` adds to the list `KEY`."""
        try:
            document = tomllib.loads(text)
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise BadFile(f"{file} is not valid TOML: {error}.") from None
        self._merge(file, (), document, self._shape, self.values)

    def fault(self, key: Key, why: str) -> BadFile:
        known = next(key[:n] for n in range(len(key), 0, -1) if key[:n] in self._files)
        return BadFile(f"{self._files[known]}: {'.'.join(key)}: {why}")

    def latest(self, *keys: Key) -> Key:
        """Of keys that are at odds, the one set last is the one to mend."""
        order = list(self._files)
        return max(keys, key=lambda key: order.index(key) if key in self._files else -1)

    def _merge(
        self, file: str, path: Key, table: Any, shape: dict[str, Any], into: dict[str, Any]
    ) -> None:
        for typed in sorted(table, key=lambda each: each.startswith(_MORE)):
            value, name = table[typed], typed.lower()
            adding = name.startswith(_MORE) and shape.get(name.removeprefix(_MORE)) is list
            name = name.removeprefix(_MORE) if adding else name
            key, wanted = (*path, name), shape.get(name, shape.get(ANY))
            self._files.pop(key, None)
            self._files[key] = self._files[(*path, typed)] = file
            if wanted is None:
                meant = get_close_matches(name, shape, n=1)
                advice = f"Try {meant[0]}." if meant else f"The keys are {', '.join(shape)}."
                raise self.fault((*path, typed), f"there is no such key. {advice}")
            if ANY in shape and not _NAME.fullmatch(name):
                raise self.fault(key, "a name is up to 24 letters, digits and hyphens.")
            if isinstance(wanted, dict):
                if not isinstance(value, dict):
                    raise self.fault(key, f"it must be a table, such as [{'.'.join(key)}].")
                self._merge(file, key, value, wanted, into.setdefault(name, {}))
            elif not _is(value, wanted):
                raise self.fault((*path, typed), f"it must be {_WANTED[wanted]}.")
            else:
                into[name] = [*into.get(name, []), *_tidy(value)] if adding else _tidy(value)


def _is(value: Any, wanted: type) -> bool:
    if type(value) is not wanted:
        return False
    if isinstance(value, list):
        return len(value) <= _MOST_LINES and all(_is(each, str) for each in value)
    if isinstance(value, str):
        return 0 < len(value.strip()) <= _MOST_TEXT and "\0" not in value
    return isinstance(value, int) and 0 <= value <= _MOST_MINUTES


def _tidy(value: Any) -> Any:
    if isinstance(value, list):
        return [_tidy(each) for each in value]
    return " ".join(value.split()) if isinstance(value, str) else value
