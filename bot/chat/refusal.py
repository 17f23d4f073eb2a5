"""Saying no, with the likely correction."""

from collections.abc import Collection, Iterable

from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.chat.text import Part, Text, plain, sentences

# What people say for a verb that the bot has under another name.
_OTHER_WORDS = {
    **dict.fromkeys(("complete", "completed", "finish", "finished"), "done"),
    "respond": "reply",
    **dict.fromkeys(("ok", "copy", "roger", "received"), "ack"),
    **dict.fromkeys(("delete", "remove"), "cancel"),
}


class Refusal(Exception):
    """The command changes nothing. `corrections` are whole lines to type instead."""

    def __init__(self, *why: Part, corrections: Iterable[str] = ()) -> None:
        self.why: Text = sentences(*why)
        self.corrections = list(corrections)
        super().__init__(plain(self.why))


class BadValue(ValueError):
    """One value cannot be read. `instead` is what was probably meant."""

    def __init__(self, why: str, *instead: str | None) -> None:
        super().__init__(why)
        self.instead = [each for each in instead if each]

    def with_advice(self) -> str:
        """For where there is no line to correct."""
        return f"{self} Try {self.instead[0]}." if self.instead else str(self)


def nearest(typed: str, known: Iterable[str]) -> str | None:
    """The known spelling that is a slip of the thumb away, ignoring case."""
    slips = 1 if len(typed) <= 6 else 2
    found = process.extractOne(
        typed, list(known), scorer=OSA.distance, processor=str.casefold, score_cutoff=slips
    )
    return found[0] if found else None


def nearest_verb(typed: str, known: Collection[str]) -> str | None:
    same_meaning = _OTHER_WORDS.get(typed.lower())
    return same_meaning if same_meaning in known else nearest(typed, known)


def quoted(value: str) -> str:
    """As it must be typed to be one value."""
    return f'"{value}"' if " " in value and not value.startswith("@") else value
