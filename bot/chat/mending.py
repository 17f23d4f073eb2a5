"""Reads a command, and where it must be refused looks for a line like it that would be taken."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any

from bot.chat.binding import Binding, LeftOver, Misfit, with_options_of
from bot.chat.declaration import Catalog, Parameter
from bot.chat.ids import read_full_id
from bot.chat.line import Line, Word
from bot.chat.parser import parse
from bot.chat.recognition import recognise
from bot.chat.refusal import BadValue, Refusal, quoted
from bot.chat.slips import refuse_slip_in_name

# Those of a spoken sentence: `forward M-1 to finance`, `add at 1400`.
_FILLERS = ("to", "at", "as", "for", "is", "on", "by")
_MOST_FILLER_PLACE = 5
_MOST_MOVED = 3
_MOST_WORDS = 200


def understand(
    line: Line, catalog: Catalog, context: Any, thread: str | None = None
) -> tuple[Binding, dict[str, Any]]:
    """The command and its values. Trying other lines may write, so roll a refusal back."""
    try:
        binding = parse(line, catalog, context, thread)
        refuse_slip_in_name(binding)
        return binding, binding.values(context)
    except Refusal as refusal:
        with suppress(Refusal):
            if mended := _Mender(line, catalog, context, thread).mend(refusal):
                refusal.corrections = mended
        raise


class _Mender:
    def __init__(self, line: Line, catalog: Catalog, context: Any, thread: str | None) -> None:
        self.line, self.catalog, self.context, self.thread = line, catalog, context, thread
        self.verbs = catalog.families.get(line.head.text, {})
        commands = (*self.verbs.values(), *catalog.item_verbs.get(line.head.text, ()))
        self.keys = {option.key for each in commands for option in each.options}
        words = with_options_of(line, *commands).words(_MOST_WORDS)
        self.has_verb = bool(words) and words[0].text.lower() in self.verbs
        self.words = words[self.has_verb :]

    def mend(self, refusal: Refusal) -> list[str]:
        """Nothing, where the refusal's own corrections are as good as any."""
        # Nobody was mentioned, so this one cannot be tried.
        if spaced := next((each for each in self.words[:-1] if each.text == "@"), None):
            return [self.line.typed[: spaced.end] + self.line.typed[spaced.end :].lstrip()]
        if isinstance(refusal, LeftOver) and (found := self._one_at_a_time(refusal)):
            return found
        if found := self._first_taken(self._tidied(refusal)):
            return found
        if not isinstance(refusal, Misfit) and self._first_taken(refusal.corrections):
            return []
        return list(self._reordered())[:1]

    def _taken(self, typed: str) -> Binding | None:
        with suppress(Refusal):
            if line := recognise(typed, self.catalog, self.line.unbroken):
                line = line.taking_options(each.key for each in self.line.options)
                binding = parse(line, self.catalog, self.context, self.thread)
                binding.values(self.context)
                return binding
        return None

    def _first_taken(self, lines: Iterable[str]) -> list[str]:
        return next(([each] for each in lines if self._taken(each)), [])

    def _one_at_a_time(self, refusal: LeftOver) -> list[str]:
        """`!ack M-1 M-2`."""
        ids = [each for each in self.words if each.text.lower() not in ("and", "&")]
        if len(refusal.command.arguments) != 1 or not all(read_full_id(x.text) for x in ids):
            return []
        start, end = ids[0].start, ids[-1].end
        return [self.line.replacing(start, end, str(read_full_id(x.text))) for x in ids[:5]]

    def _tidied(self, refusal: Refusal) -> Iterator[str]:
        line, words = self.line, self.words
        run_on = re.sub(rf"(?i)(:[^\s,;]+)[,;](?=(?:{'|'.join(self.keys)}):)", r"\1 ", line.typed)
        if self.keys and run_on != line.typed:
            yield run_on
        if isinstance(refusal, LeftOver):
            yield from self._as_an_option(refusal)
        # Of a value that is refused in the first place, a word further on is not the cause.
        reach = _MOST_FILLER_PLACE if isinstance(refusal, Misfit) else 2
        for word, following in pairwise(words[: reach + 1]):
            if word.text.lower().rstrip(":") in _FILLERS:
                yield line.replacing(word.start, following.start, "")
        for first in words[:1]:
            if first.text.lower().startswith("to:"):
                yield line.replacing(first.start, first.start + len("to:"), "")
            if "priority" in self.keys and re.fullmatch(r"[pP][1-4]", first.text):
                yield line.replacing(first.start, first.end, f"priority:{first.text[1]}")
            has_verb = self.has_verb or any(x.text.lower() in self.verbs for x in words[1:2])
            if "reply" in self.verbs and not has_verb and read_full_id(first.text):
                yield line.replacing(first.start, first.start, "reply ")

    def _as_an_option(self, refusal: LeftOver) -> Iterator[str]:
        """`/checkout Ann Lee` means name:. Without those words it signs out the wrong person."""
        start, end = refusal.words[0].start, refusal.words[-1].end
        first, *rest = words = [each.text for each in refusal.words]
        for option in refusal.command.options:
            is_named = first.lower().rstrip(":") == option.key
            if rest if is_named else self._is_particular(option):
                value = " ".join(rest if is_named else words)
                yield self.line.replacing(start, end, f"{option.key}:{quoted(value)}")

    def _is_particular(self, option: Parameter) -> bool:
        """Not one such as from:, which would take any words."""
        try:
            option.kind.read("¿any words?", self.context)
        except (BadValue, Refusal):
            return True
        return False

    def _reordered(self) -> Iterator[str]:
        """With the last words first: `role @paul psc`, `add Tactics at 1400`."""
        for count in range(min(_MOST_MOVED, len(self.words) - 1), 0, -1):
            before, moved = self.words[:-count], self.words[-count:]
            if len(before) > 1 and before[-1].text.lower() in _FILLERS:
                before.pop()
            typed, first = self.line.typed, self._as_typed(moved).rstrip(".,")
            swapped = f"{first} {self._as_typed(before)}"
            mended = typed[: before[0].start] + swapped + typed[moved[-1].end :]
            binding = self._taken(mended)
            if not (binding and binding.given and binding.given[0][1].text == first):
                continue
            # `!reply Sending 2` is not about M-2.
            if binding.command.id_prefix is None or read_full_id(first):
                yield mended

    def _as_typed(self, words: list[Word]) -> str:
        return self.line.typed[words[0].start : words[-1].end]
