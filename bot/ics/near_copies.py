"""Whether one message repeats another.

Whole-text similarity cannot tell: "20 cots for the gym" and "20 masks for the gym" are nearly the
same string. A copy may add words or misspell them, but it replaces none.
"""

import re
from datetime import timedelta
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA

from bot.ics.messages import Message

LOOK_BACK = timedelta(hours=12)
# The newest open ones, among so many messages before it.
MOST_COMPARED, AMONG = 50, 500

_MOST_WORDS = 60
_LEAST_SHARED = 0.6
_FILLER = re.compile(
    r"a|an|the|to|for|at|of|in|on|and|we|i|is|are|need|needs|needed|please|pls|send|request|again"
)


class Wording(NamedTuple):
    number: int
    subject: str
    body: str | None


def is_near_copy(one: Message | Wording, other: Message | Wording) -> bool:
    fewer, more = sorted(
        (_words(one.subject, one.body), _words(other.subject, other.body)), key=len
    )
    if not fewer:
        return one.subject.casefold() == other.subject.casefold()
    if not all(word.isalpha() and any(_misspells(word, x) for x in more) for word in fewer - more):
        return False
    return len(fewer) >= _LEAST_SHARED * len(more) or _words(one.subject) == _words(other.subject)


@lru_cache(maxsize=4 * MOST_COMPARED)
def _words(subject: str, body: str | None = None) -> set[str]:
    words = re.findall(r"\w+", f"{subject} {body or ''}"[:1000].casefold())[:_MOST_WORDS]
    return {word.removesuffix("s") for word in words if not _FILLER.fullmatch(word)}


def _misspells(one: str, other: str) -> bool:
    if not (one + other).isalpha() or OSA.distance(one, other, score_cutoff=1) > 1:
        return False
    return min(len(one), len(other)) >= 5 or sorted(one) == sorted(other)
