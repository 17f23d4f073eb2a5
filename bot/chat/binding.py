"""Fits a line's words and options to one command's parameters, and reads their values."""

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from bot.chat.declaration import Command, Parameter
from bot.chat.line import Line, Word
from bot.chat.refusal import BadValue, Refusal, nearest, quoted
from bot.chat.text import Text, hint, text

PUNCTUATION = ".,;"
_COURTESY = re.compile(r"(?:please|pls|thanks|thank you|thx|[ .,!👍🙏\ufe0f🏻-🏿])+", re.IGNORECASE)
# As dictation spells them.
_NUMBERS = {
    word: str(number)
    for words, numbers in (
        ("one two three four five six seven eight nine ten eleven twelve", range(1, 13)),
        ("twenty thirty forty fifty sixty seventy eighty ninety", range(20, 100, 10)),
    )
    for word, number in zip(words.split(), numbers, strict=True)
}


class Misfit(Refusal):
    """The words do not have the command's shape, so they may be another command's."""


class LeftOver(Misfit):
    """The command is whole without its last words."""

    def __init__(self, command: Command, words: list[Word], mended: str) -> None:
        why = f"I did not expect “{words[0].text}”."
        super().__init__(why, _usage(command), corrections=[mended])
        self.command, self.words = command, words


@dataclass(frozen=True)
class Binding:
    command: Command
    line: Line
    given: tuple[tuple[Parameter, Word], ...]

    def unmistakable(self, context: Any) -> bool:
        return any(each.kind.unmistakable(word.text, context) for each, word in self.given[:1])

    def values(self, context: Any) -> dict[str, Any]:
        return {each.name: self._read(each, word, context) for each, word in self.given}

    def _read(self, parameter: Parameter, word: Word, context: Any) -> Any:
        as_typed = word.quoted or (parameter.kind.free_text and not parameter.is_name)
        value = word.text if as_typed else word.text.rstrip(PUNCTUATION) or word.text
        try:
            return parameter.kind.read(value, context)
        except BadValue as bad:
            instead = _instead(parameter, value, bad, context)
            lines = [self.line.replacing(word.start, word.end, quoted(x)) for x in instead]
            raise Refusal(str(bad), corrections=lines) from None


def reading_of(parameter: Parameter, typed: str, context: Any, *, guessing: bool) -> str | None:
    """The value as it must be typed, if it is one."""
    try:
        parameter.kind.read(typed, context)
    except BadValue as bad:
        guesses = bad.instead if guessing else []
        return next(iter(_plainer(parameter, typed, context) or guesses), None)
    return typed


def _instead(parameter: Parameter, typed: str, bad: BadValue, context: Any) -> list[str]:
    return bad.instead or _plainer(parameter, typed, context)


def _plainer(parameter: Parameter, typed: str, context: Any) -> list[str]:
    """`1` for `#1`, `one` or `1🙏`, if that can be read."""
    plain = _NUMBERS.get(typed.lower()) or re.sub(r"^#|[\W_]+$", "", typed)
    with suppress(BadValue):
        if plain and plain != typed:
            parameter.kind.read(plain, context)
            return [plain]
    return []


def with_options_of(line: Line, *commands: Command) -> Line:
    options = [each for command in commands for each in command.options]
    lists = {each.key for each in options if each.kind.is_list}
    spans = {each.key: each.kind.phrases for each in options if each.kind.phrases}
    keys = dict.fromkeys(key for each in options for key in each.keys)
    return line.taking_options(keys, lists, spans)


def bind(
    command: Command, line: Line, context: Any, *, verbs: int = 0, implied: str | None = None
) -> Binding:
    """`verbs` words after the head are passed over. `implied` is the id of the thread's item."""
    line = with_options_of(line, command)
    every_word = line.words()
    words, at = every_word[verbs:], every_word[verbs - 1].end if verbs else line.head.end
    given: list[tuple[Parameter, Word]] = []
    arguments = command.arguments
    if implied:
        given.append((arguments[0], Word(implied, at, at)))
        arguments = arguments[1:]
    for parameter in arguments:
        word, taken = _take(parameter, line, words, at, context)
        if word:
            given.append((parameter, word))
            words, at = words[taken:], word.end
        elif parameter.required:
            raise _missing(command, parameter, line, words, at, context)
    if words and not _COURTESY.fullmatch(" ".join(word.text for word in words)):
        raise _left_over(command, line, words)
    for parameter in command.options:
        for option in filter(None, map(line.option, parameter.keys)):
            given.append((parameter, option.value))
    return Binding(command, line, tuple(given))


def _take(
    parameter: Parameter, line: Line, words: list[Word], at: int, context: Any
) -> tuple[Word | None, int]:
    if not words:
        return None, 0
    if parameter.kind.free_text:
        rest = line.text_from(at)
        return Word(rest, words[0].start, len(line.typed)) if rest.strip("| ") else None, len(words)
    # A value of several words stays on its line, and a quoted one stands alone.
    run = words[:1]
    for word in words[1:]:
        broken = "\n" in line.typed[run[-1].end : word.start] or word.text == "|"
        if broken or ((word.quoted or run[0].quoted) and not parameter.kind.is_list):
            break
        run.append(word)
    taken = parameter.kind.take([word.text for word in run], context)
    if not taken:
        return None, 0
    separator = "," if parameter.kind.is_list else " "
    value = separator.join(word.text for word in run[:taken])
    return Word(value, run[0].start, run[taken - 1].end, run[0].quoted), taken


def _usage(command: Command) -> Text:
    return text("Usage: ", hint(command.usage(options=False)))


def _missing(
    command: Command, parameter: Parameter, line: Line, words: list[Word], at: int, context: Any
) -> Misfit:
    why, instead = f"{parameter.placeholder} is missing.", []
    if words and not parameter.kind.free_text:
        try:
            parameter.kind.read(words[0].text, context)
        except BadValue as bad:
            values = _instead(parameter, words[0].text, bad, context)
            instead = [line.replacing(words[0].start, words[0].end, x) for x in values]
            why = str(bad) if instead or parameter is command.arguments[-1] else why
    if not instead:
        choices = list(parameter.kind.choices(context))
        filler = [quoted(choices[0]) if len(choices) == 1 else _blank(parameter)]
        if not words:
            filler += _template(command, parameter, line)
        instead = [line.replacing(at, at, " " + " ".join(filler))]
    return Misfit(why, _usage(command) if words else None, corrections=instead)


def _blank(parameter: Parameter) -> str:
    return re.sub(r"[][…]|\|none", "", parameter.kind.shape) or parameter.placeholder


def _template(command: Command, missing: Parameter, line: Line) -> list[str]:
    """The rest of the command, to copy and fill in."""
    later = command.arguments[command.arguments.index(missing) + 1 :]
    usual = [each for each in command.options if each.initial and not line.option(each.key)]
    return [*(_blank(x) for x in later if x.required), *(f"{x.key}:{x.initial}" for x in usual)]


def _left_over(command: Command, line: Line, words: list[Word]) -> LeftOver:
    word = words[0]
    key, colon, value = word.text.partition(":")
    meant = nearest(key, [each.key for each in command.options]) if colon else None
    if meant and value:
        mended = line.replacing(word.start, word.start + len(key), meant)
    elif meant:
        mended = line.replacing(word.start, word.end + 1, f"{meant}:")
    else:
        mended = line.replacing(word.start, len(line.typed), "")
    return LeftOver(command, words, mended)
