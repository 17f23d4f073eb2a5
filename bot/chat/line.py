"""A typed line, cut into options and words that remember where they stood."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace

from bot.chat.refusal import Refusal

# Stands where an option was, so that positions in the line stay true.
_GAP = "\0"
# No-break spaces too, which phones put in.
_SPACES = r"[^\S\n]*"
_QUOTES = {**dict.fromkeys('"“”„', '"“”'), **dict.fromkeys("'‘’", "'’"), "«": "»", "»": "«"}
_QUOTED = "|".join(rf"{first}[^\n\0]*?[{last}](?![^\s\0|.,;])" for first, last in _QUOTES.items())


@dataclass(frozen=True)
class Word:
    text: str
    start: int
    end: int
    quoted: bool = False


@dataclass(frozen=True)
class Option:
    key: str
    value: Word
    start: int


@dataclass(frozen=True)
class Line:
    typed: str
    # The first word after the `/`, `!` or `/ics`, in lower case.
    head: Word
    # What is one word though it may hold spaces: mentions, and an id such as `M 1`.
    unbroken: tuple[str, ...] = ()
    options: tuple[Option, ...] = ()

    @property
    def via_ics(self) -> bool:
        return self.head.start > 1

    def taking_options(
        self, keys: Iterable[str], lists: Collection[str] = (), spans: Mapping[str, str] = {}
    ) -> "Line":
        """The line with each `key:value` of these keys set apart from its words."""
        names = "|".join(map(re.escape, keys))
        if not names:
            return self
        key_pattern = re.compile(rf"(?<![^\s\0|])((?ai:{names})):(?=[^\s\0|])")
        single = rf"{_QUOTED}|(?:{self._unbroken}|[^\s\0|])+"
        member = rf"(?:{_QUOTED}|(?:{self._unbroken}|[^\s\0|,])+)"
        rest, options, at = self._masked, list(self.options), self.head.end
        while key := key_pattern.search(rest, at):
            name = key[1].lower()
            several = rf"{member}(?:{_SPACES},{_SPACES}(?!(?i:{names}):){member})*,?"
            pattern = several if name in lists else single
            found = re.compile(pattern).match(rest, key.end())
            if found and name in spans:
                longer = re.compile(rf"{spans[name]}[.,;]?(?![^\s\0|])").match(rest, key.end())
                found = longer if longer and longer.end() > found.end() else found
            at = found.end() if found else key.end()
            if found:
                options.append(Option(name, self._value(name, found, options), key.start()))
        return replace(self, options=tuple(options))

    def _value(self, key: str, found: re.Match[str], earlier: list[Option]) -> Word:
        value = _word(found)
        if not value.quoted and value.text[0] in '"“„' and not re.match(_QUOTED, value.text):
            rest = re.split(r"\s*[|\n]|\s+[a-z]+:\S", self.typed[value.end :], maxsplit=1)[0]
            mended = self.replacing(value.end, value.end + len(rest), f'{rest}"')
            raise Refusal(f"The quote after {key}: is never closed.", corrections=[mended])
        if first := next((each for each in earlier if each.key == key), None):
            raise Refusal(f"{key}: is given twice.", corrections=[self.without(first)])
        return value

    def option(self, key: str) -> Option | None:
        return next((each for each in self.options if each.key == key), None)

    def words(self, most: int = 60) -> list[Word]:
        """The first words after the head. A quoted phrase or a mention is one word."""
        pattern = re.compile(rf"{_QUOTED}|(?:{self._unbroken}|[^\s\0|])+|\|")
        found = pattern.finditer(self._masked, self.head.end)
        return [_word(each) for each, _ in zip(found, range(most), strict=False)]

    def text_from(self, start: int) -> str:
        """The rest as it was typed, less its options."""
        return re.sub(rf" ?{_GAP}+", "", self._masked[start:]).strip()

    def phrase_after(self, end: int) -> str:
        """The text from there to the next option, bar or line break."""
        return re.split(rf"[{_GAP}|\n]", self._masked[end:], maxsplit=1)[0].strip(" \xa0.,;")

    def replacing(self, start: int, end: int, new: str) -> str:
        return (self.typed[:start] + new + self.typed[end:]).strip()

    def without(self, option: Option) -> str:
        return self.replacing(len(self.typed[: option.start].rstrip(" ")), option.value.end, "")

    @property
    def _unbroken(self) -> str:
        longest_first = sorted(self.unbroken, key=len, reverse=True)
        return "|".join(map(re.escape, longest_first)) or "(?!)"

    @property
    def _masked(self) -> str:
        masked = self.typed
        for each in self.options:
            gap = _GAP * (each.value.end - each.start)
            masked = masked[: each.start] + gap + masked[each.value.end :]
        return masked


def _word(found: re.Match[str]) -> Word:
    whole = re.match(_QUOTED, found[0])
    quoted = whole is not None and whole.end() == len(found[0])
    return Word(found[0][1:-1].strip() if quoted else found[0], *found.span(), quoted)


def list_members(value: str) -> list[str]:
    members = (each.strip().strip("".join(_QUOTES)).strip() for each in value.split(","))
    return [each for each in members if each]
