"""Tells a command, and a near miss of one, from ordinary talk."""

import re
from collections.abc import Iterable

from bot.chat.declaration import Catalog
from bot.chat.line import Line, Word
from bot.chat.refusal import Refusal, nearest
from bot.chat.spelling import SLASH_COMMANDS
from bot.chat.text import hint, text

MOST_TEXT = 10_000
# Room for a subject and a body of the greatest length, and their options.
_MOST_TYPED = 2 * MOST_TEXT + 1000

_START = re.compile(r"[/!](?P<ics>ics(?:\s+|$)[/!]?)?(?P<space> *)(?P<head>[^\s|]*)", re.IGNORECASE)


def too_long(length: int) -> str:
    return (
        f"That is {length:,} characters, and the limit is {MOST_TEXT:,}. "
        "Nothing was recorded; send it in parts."
    )


def recognise(typed: str, catalog: Catalog, mentions: Iterable[str] = ()) -> Line | None:
    """None for ordinary talk. A near miss is refused with its correction."""
    found = _START.match(typed)
    if not found:
        return None
    head = Word(found["head"].lower().rstrip(".,:;"), *found.span("head"))
    if found["ics"] and not head.text:
        return Line(typed, Word("help", len(typed), len(typed)))
    line = Line(typed, head, tuple(mentions))
    if found["space"] and not found["ics"]:
        # Phone keyboards put a space after "!".
        if head.text not in SLASH_COMMANDS:
            return None
        mended = line.replacing(1, head.start, "")
        raise Refusal(f"There is a space after the {typed[0]}.", corrections=[mended])
    if head.text not in catalog.first_words:
        _refuse_near_miss(line, catalog)
        return None
    if len(typed) > _MOST_TYPED:
        raise Refusal(too_long(len(typed)))
    if typed[head.end :].strip().lower() in ("help", "?") and head.text in SLASH_COMMANDS:
        return Line(f"/help {head.text}", Word("help", 1, 5))
    return line


def _refuse_near_miss(line: Line, catalog: Catalog) -> None:
    head, known = line.head, [*catalog.first_words, "ics"]
    why = f"There is no command “{head.text[:40]}”."
    for second in line.words(most=1):
        if (together := head.text + second.text.lower()) in known:
            raise Refusal(why, corrections=[line.replacing(head.start, second.end, together)])
    meant = nearest(head.text, known)
    if meant and (line.via_ics or _hardly_a_word(head.text, meant)):
        raise Refusal(why, corrections=[line.replacing(head.start, head.end, meant)])
    if line.via_ics:
        raise Refusal(why, text("See ", hint("help"), "."))


def _hardly_a_word(typed: str, meant: str) -> bool:
    """Whether a miss is likelier than talk such as "!fine" (mine) or "!nope" (note)."""
    if sorted(typed) == sorted(meant):
        return True
    same_start = typed[:1] == meant[:1]
    if meant in SLASH_COMMANDS or len(meant) > 4:
        return same_start and len(typed) > 1
    return same_start and typed.isalpha() and set(typed) <= set(meant) and len(typed) > 2
