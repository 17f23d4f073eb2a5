"""Tells a command, and a near miss of one, from ordinary talk."""

import re
from collections.abc import Iterable

from bot.chat.declaration import Catalog
from bot.chat.ids import read_full_id
from bot.chat.line import Line, Word
from bot.chat.refusal import Refusal, nearest, nearest_verb
from bot.chat.spelling import SLASH_COMMANDS
from bot.chat.text import hint, text

MOST_TEXT = 10_000
# Room for a subject and a body of the greatest length, and their options.
_MOST_TYPED = 2 * MOST_TEXT + 1000

_START = re.compile(
    r"[/!](?P<ics>ics[.,:]?(?:\s+|$)[/!]?)?(?P<stray>!?[^\S\n]*)(?P<head>[^\s|]*)", re.IGNORECASE
)

# What a newcomer calls a command. Only after `ics`, since without it these are ordinary talk.
_OTHER_NAMES = {
    **dict.fromkeys(("message", "msg", "send"), "213"),
    **dict.fromkeys(("print", "export", "pdf"), "form"),
    **dict.fromkeys(("who", "roles", "positions", "overdue"), "status"),
    **dict.fromkeys(("inject", "injects"), "exercise"),
    "meeting": "230 add",
    "meetings": "230",
    "aar": "form aar",
    "startex": "exercise start",
    "pause": "exercise pause",
    "endex": "exercise end",
    "real": "emergency real:yes",
}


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
    head = Word(found["head"].lower().rstrip(".,:;!"), *found.span("head"))
    if found["ics"] and not head.text:
        return Line(typed, Word("help", len(typed), len(typed)))
    line = Line(typed, head, tuple(mentions))
    if found["stray"] and not found["ics"]:
        _refuse_stray_start(line, catalog)
        return None
    if head.text not in catalog.first_words:
        if meant := _near_miss(line, catalog):
            raise Refusal(_no_such(head), corrections=[meant])
        if line.via_ics:
            raise Refusal(_no_such(head), text("See ", hint("help"), "."))
        return None
    if len(typed) > _MOST_TYPED:
        raise Refusal(too_long(len(typed)))
    if typed[head.end :].strip().lower() in ("help", "?") and head.text in SLASH_COMMANDS:
        return Line(f"/help {head.text}", Word("help", 1, 5))
    return line


def refuse_unmarked(typed: str, catalog: Catalog) -> None:
    """For a direct message, where `help` or `213 logistics …` can only be meant for the bot."""
    first = "".join(typed.lower().split()[:1]).rstrip(".,:;!?")
    if (first == "ics" or first in catalog.first_words) and len(typed) <= MOST_TEXT:
        mended = f"!{first}" if len(typed.split()) == 1 else f"!{typed}"
        raise Refusal("Nothing was recorded: a command begins with !.", corrections=[mended])


def _no_such(head: Word) -> str:
    return f"There is no command “{head.text[:40]}”."


def _refuse_stray_start(line: Line, catalog: Catalog) -> None:
    """Phone keyboards put a space after "!", and thumbs double it."""
    head, sign = line.head, line.typed[0]
    closed_up = Line(
        line.replacing(1, head.start, ""), Word(head.text, 1, 1 + head.end - head.start)
    )
    is_known = head.text == "ics" or head.text in catalog.first_words
    if mended := closed_up.typed if is_known else _near_miss(closed_up, catalog):
        stray = "a space" if line.typed[1].isspace() else f"another {line.typed[1]}"
        raise Refusal(f"There is {stray} after the {sign}.", corrections=[mended])


def _near_miss(line: Line, catalog: Catalog) -> str | None:
    """The line as it was probably meant, where its first word is no command."""
    head, known = line.head, [*catalog.first_words, "ics"]
    second = next(iter(line.words(most=1)), None)

    def beginning(words: str, end: int = head.end) -> str:
        return line.replacing(head.start, end, words)

    if second and (together := head.text + second.text.lower().rstrip(".,")) in known:
        return beginning(together, second.end)
    if item := read_full_id(head.text):
        verb = second and second.text.lower().rstrip(".,:")
        if second and verb in catalog.item_verbs:
            return beginning(f"{verb} {item}", second.end)
        return None if second else beginning(f"show {item}")
    if (
        second
        and read_full_id(second.text)
        and (verb := nearest_verb(head.text, catalog.item_verbs))
    ):
        return beginning(verb)
    if not second and "list" in catalog.families.get(head.text.removesuffix("s"), {}):
        return beginning(f"{head.text.removesuffix('s')} list")
    if line.via_ics and head.text in _OTHER_NAMES:
        return beginning(_OTHER_NAMES[head.text])
    meant = nearest(head.text, known)
    if meant and (line.via_ics or _hardly_a_word(head.text, meant)):
        return beginning(meant)
    run_on = re.fullmatch(r"(ics|\d{3})([a-z]+)", head.text)
    if run_on and run_on[1] in known and (run_on[1] != "ics" or run_on[2] in known):
        return beginning(" ".join(run_on.groups()))
    return None


def _hardly_a_word(typed: str, meant: str) -> bool:
    """Whether a miss is likelier than talk such as "!fine" (mine) or "!nope" (note)."""
    if sorted(typed) == sorted(meant):
        return True
    same_start = typed[:1] == meant[:1]
    if meant in SLASH_COMMANDS or len(meant) > 4:
        return same_start and len(typed) > 1
    return same_start and typed.isalpha() and set(typed) <= set(meant) and len(typed) > 2
