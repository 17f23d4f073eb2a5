"""Keeps restricted words out of the answers that a channel sees."""

import re

from bot.chat.events import Event
from bot.chat.ids import read_full_id
from bot.chat.refusal import Refusal, nearest
from bot.chat.text import Text, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.restriction import ALWAYS_RESTRICTED, SOMETIMES_RESTRICTED, asks_for_restriction
from bot.clerk.safe import item_called
from bot.commands import catalog
from bot.engine.whereabouts import candidates
from storage.store import Store

_QUOTED = re.compile(r"“.*”|(?<!\S)@\S+", re.DOTALL)
_MOST_IDS = 5
_IN_THE_OPEN = (
    "⚠️ Others can read what you typed here, so delete it. "
    "Send restricted text to me in a direct message."
)


def may_be_restricted(store: Store, event: Event) -> bool:
    """Whether a command that was refused may hold words that a channel must not be handed."""
    if asks_for_restriction(event.text):
        return True
    words = event.text.split()
    # A slip in the command's name must not hand its words to the channel either.
    head = re.match(r"(?i)[/!] ?(?:ics\s+[/!]?)?(\w+)\W+\w", event.text)
    if head and _family_meant(head[1].lower()) in ALWAYS_RESTRICTED:
        return True
    if head and _may_be_that_verb(
        _family_meant(head[1].lower()), event.text[head.end(1) :].split()
    ):
        return True
    if len(words) < 2 or (len(words) < 4 and read_full_id(words[-1])):
        return False
    named = [str(ref) for word in words if (ref := read_full_id(word.rpartition(":")[2]))]
    # After a verb, a bare number is an id too.
    numbers = [word for word in words[1:4] if word.isdecimal()]
    named = [*named[:_MOST_IDS], *(f"{kind}-{n}" for n in numbers for kind in "MTR")]
    for place in candidates(store, event):
        items = (item_called(store.file(place.incident), ref) for ref in [place.thread, *named])
        if any(item and item.restricted for item in items):
            return True
    return False


def _may_be_that_verb(family: str | None, rest: list[str]) -> bool:
    """It may be misspelt, or left out."""
    if family not in SOMETIMES_RESTRICTED or len(rest) < 3:
        return False
    verb = rest[0].lower()
    return verb == SOMETIMES_RESTRICTED[family] or verb not in catalog().families[family]


def _family_meant(typed: str) -> str | None:
    return (
        typed
        if typed in catalog().first_words
        else nearest(typed, [*ALWAYS_RESTRICTED, *SOMETIMES_RESTRICTED])
    )


def without_words(refusal: Refusal) -> Text:
    """Why, less whatever it quotes."""
    return text("⚠️ ", tuple(x._replace(text=_QUOTED.sub("“…”", x.text)) for x in refusal.why))


def warning(event: Event) -> str | None:
    unseen = event.direct or event.traceless or event.fields is not None
    return None if unseen else _IN_THE_OPEN


def for_the_asker(clerk: Clerk, answer: Text) -> Text:
    """Only in a direct message are seals opened."""
    event = clerk.caller.event
    if event.direct and any("[restricted " in span.text for span in answer):
        return clerk.safe.opened(answer, clerk.actor)
    return lines(answer, warning(event)) if clerk.sealed else answer
