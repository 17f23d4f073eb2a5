"""What the bot says, as styled spans. No string is ever markup, so users' text stays text."""

import re
from collections.abc import Callable, Iterable
from enum import StrEnum
from typing import NamedTuple, TypeAlias


class Style(StrEnum):
    PLAIN = "plain"
    BOLD = "bold"
    # An item's id. A post is about the items that it names.
    ITEM = "item"
    # A command without its `/` or `!`, which each platform adds in its own way.
    COMMAND = "command"
    # Something to copy as it stands.
    VERBATIM = "verbatim"
    # A link to the channel whose id is `ref`.
    CHANNEL = "channel"
    # Not text but a label, for a button that runs the command `ref` or opens its form.
    BUTTON = "button"
    FORM_BUTTON = "form-button"


BUTTONS = (Style.BUTTON, Style.FORM_BUTTON)


class Span(NamedTuple):
    text: str
    style: Style = Style.PLAIN
    ref: str = ""


Text: TypeAlias = tuple[Span, ...]
# None and "" stand for nothing, so that `condition and "words"` can be a part.
Part: TypeAlias = str | Text | None

# Terminal escapes and other controls, and the marks that reverse the direction of what follows.
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def text(*parts: Part) -> Text:
    spans: list[Span] = []
    for part in filter(None, parts):
        for span in (Span(part),) if isinstance(part, str) else part:
            if spans and span.style is spans[-1].style is Style.PLAIN:
                spans[-1] = Span(spans[-1].text + span.text)
            else:
                spans.append(span)
    return tuple(spans)


def joined(separator: str, parts: Iterable[Part]) -> Text:
    return text(*[each for part in parts if part for each in (separator, part)][1:])


def lines(*parts: Part) -> Text:
    return joined("\n", parts)


def sentences(*parts: Part) -> Text:
    return joined(" ", parts)


def facts(*parts: Part) -> Text:
    return joined(" · ", parts)


def first_line(content: Text) -> Text:
    for place, span in enumerate(content):
        if "\n" in span.text:
            return text(content[:place], (span._replace(text=span.text.partition("\n")[0]),))
    return content


def bold(words: str) -> Text:
    return (Span(words, Style.BOLD),)


def item_id(ref: str) -> Text:
    return (Span(ref, Style.ITEM),)


def items_named(content: Text) -> tuple[str, ...]:
    return tuple(dict.fromkeys(span.text for span in content if span.style is Style.ITEM))


def hint(command: str) -> Text:
    return (Span(command, Style.COMMAND),)


def verbatim(words: str) -> Text:
    return (Span(words, Style.VERBATIM),)


def button(label: str, command: str, *, form: bool = False) -> Text:
    return (Span(label, Style.FORM_BUTTON if form else Style.BUTTON, command),)


def plain(content: Text) -> str:
    return "".join(span.text for span in content if span.style not in BUTTONS)


def spelled(content: Text, spell: Callable[[str], str]) -> Text:
    """Ready for one platform: commands as it spells them, and control characters made visible."""
    return tuple(
        Span(printable(spell(span.text)), Style.VERBATIM)
        if span.style is Style.COMMAND
        else span._replace(text=printable(span.text))
        for span in content
    )


def printable(words: str) -> str:
    return _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), words)


def to_json(content: Text) -> list[list[str]]:
    return [[span.text, span.style.value, span.ref] for span in content]


def from_json(spans: Iterable[list[str]]) -> Text:
    return tuple(Span(words, Style(style), ref) for words, style, ref in spans)
