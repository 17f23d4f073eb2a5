"""Options that were typed amiss and so became text. They stay text, but never silently."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from bot.chat.binding import PUNCTUATION, Binding, reading_of
from bot.chat.declaration import Catalog, Command, Parameter
from bot.chat.ids import read_full_id
from bot.chat.line import Word
from bot.chat.refusal import Refusal, nearest, quoted
from bot.chat.text import Text, hint, items_named, text

_COLON = r"\s?(?:[:：=;]|\bcolon\b)\s?"
_LOOSE = re.compile(
    rf"(?<![^\s|(.,;])([a-z]{{1,10}})(?![a-z])(?=(?:({_COLON})|[\s-]?)([^\s|]+))", re.IGNORECASE
)


@dataclass(frozen=True)
class _Slip:
    option: Parameter
    # From its key to the end of its value, or only its key where any words would be a value.
    typed: str
    value: str | None


def refuse_slip_in_name(binding: Binding) -> None:
    """Unlike text, a name is there for good: `/ics open Mill Creek tz: America/Denver`."""
    line, keys = binding.line, "|".join(each.key for each in binding.command.options)
    loose = re.compile(rf"(?<=\s)({keys})(?:{_COLON}(?=\S)|\s(?=@))", re.IGNORECASE)
    taken = {each.start for each in line.options}
    for parameter, word in binding.given:
        is_bare = not _is_quoted(binding, word)
        if keys and parameter.is_name and is_bare and parameter in binding.command.arguments:
            for found in loose.finditer(line.typed, word.start):
                if found.start() < word.end and found.start() not in taken:
                    key = found[1].lower()
                    raise Refusal(
                        f"The option is typed {key}: with no space, or it is part of the name.",
                        corrections=[line.replacing(*found.span(), f"{key}:")],
                    )


def _is_quoted(binding: Binding, word: Word) -> bool:
    return binding.line.typed.startswith(('"', "“"), word.start)


def warnings(binding: Binding, catalog: Catalog, context: Any, answer: Text) -> Iterator[Text]:
    """To go under the command's answer."""
    for slip in _slips(binding, context):
        right = f"{slip.option.key}:{slip.value or slip.option.kind.label}"
        yield text(
            f"⚠️ “{slip.typed}” was kept as text and set nothing. The option is typed {right}",
            " after a space" if slip.typed.lower() == right.lower() else None,
            _remedy(slip, catalog, answer),
        )
    for option in _cut_short(binding, context):
        several = "A,B" if option.kind.is_list else '"two words"'
        yield text(
            f"⚠️ {option.key}: ends at the space, and what follows was kept as text. ",
            f"For more, type {option.key}:{several}",
        )


def _remedy(slip: _Slip, catalog: Catalog, answer: Text) -> Text:
    """Typing the command again would make a second item."""
    item = read_full_id("".join(items_named(answer)[:1]))
    setters = catalog.item_verbs.get(slip.option.key, ())
    if item and slip.value and any(_sets(each, item.prefix, slip.option) for each in setters):
        return text("\nTo set it now: ", hint(f"!{slip.option.key} {item} {slip.value}"))
    return ()


def _sets(command: Command, prefix: str, option: Parameter) -> bool:
    return command.id_prefix == prefix and command.arguments[-1].kind.label == option.kind.label


def _slips(binding: Binding, context: Any) -> Iterator[_Slip]:
    given = {each.key for each, _ in binding.given}
    unset = {each.key: each for each in binding.command.options if each.key not in given}
    worded = (
        word
        for each, word in binding.given
        if (not _is_quoted(binding, word) if each.is_name else each.kind.free_text)
    )
    prose = " ".join(word.text for word in worded)
    for found in _LOOSE.finditer(prose) if unset else ():
        option = _option_meant(found, unset)
        if option and (slip := _slip(option, found, context)):
            del unset[option.key]
            yield slip


def _option_meant(found: re.Match[str], unset: dict[str, Parameter]) -> Parameter | None:
    typed, has_colon = found[1].lower(), bool(found[2])
    telling = {key: each for key, each in unset.items() if each.kind.telling}
    if not has_colon:
        is_p1 = typed == "p" and found.start(3) == found.end()
        return telling.get("priority" if is_p1 else typed)
    shortened = next((key for key in telling if key.startswith(typed)), "")
    return unset.get(typed) or telling.get(nearest(typed, telling) or shortened)


def _slip(option: Parameter, found: re.Match[str], context: Any) -> _Slip | None:
    kind, prose, has_colon = option.kind, found.string, bool(found[2])
    if not (kind.telling or kind.phrases != kind.spans or list(kind.choices(context))):
        # Its value is not repeated, since the words may be restricted.
        is_key = has_colon and found[2].strip() in ":："
        return _Slip(option, prose[found.start() : found.end(2)].strip(), None) if is_key else None
    phrase = re.compile(rf"{kind.phrases or '(?!)'}(?!\w)").match(prose, found.start(3))
    typed = (phrase[0] if phrase else found[3]).rstrip(PUNCTUATION + ")")
    value = reading_of(option, typed, context, guessing=has_colon)
    whole = prose[found.start() : found.start(3)] + typed
    return _Slip(option, whole, value if phrase else quoted(value)) if value else None


def _cut_short(binding: Binding, context: Any) -> Iterator[Parameter]:
    """`from:Engine 4` and `agency:Red Cross`, where a value's other words have joined the text."""
    line = binding.line
    prose = next((word for each, word in binding.given if each.kind.free_text), None)
    for option, value in binding.given:
        after = line.phrase_after(value.end).split() if line.option(option.key) else []
        if not (prose and after):
            continue
        if option.kind.is_list:
            is_cut = after[0].lower() in ("and", "&")
        else:
            takes_any_words = option.kind.label in ("NAME", "PLACE", "TEXT")
            is_whole = value.quoted or re.search(r"^@|\s|[.,;]$", value.text)
            like_a_name = len(after) <= 2 and all(x.istitle() or x.isdecimal() for x in after)
            is_cut = takes_any_words and not is_whole and (prose.start < value.start or like_a_name)
        if is_cut and not list(option.kind.choices(context)):
            yield option
