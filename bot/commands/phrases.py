"""Turns of phrase that every family shares, so that the bot speaks with one voice."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from bot.chat.spelling import BANG
from bot.chat.text import Part, Text, bold, facts, hint, item_id, lines, text
from bot.chat.times import show_time
from bot.clerk.clerk import Clerk
from bot.clerk.confiding import confide
from bot.clerk.safe import veil
from bot.ics.items import Item, shorten
from bot.ics.people import Person
from bot.ics.restricted import WITHHELD, seals_in

RED, BLUE, GREY = "🔴", "🔵", "⚪"
NOT_A_READER = (
    "🔒 Restricted text is for its sender, its addressee and the command and general staff."
)


def named(item: Item) -> Text:
    return text(item_id(item.ref), f" {WITHHELD}" if item.restricted else f" “{item.headline}”")


def discreetly(clerk: Clerk, content: Text, in_the_open: Text | None = None) -> Text:
    """An answer that may hold seals. Asked in a channel, the asker's own words go to them alone."""
    sealed = any(seals_in(span.text) for span in content)
    if not sealed or clerk.caller.event.direct:
        return content
    if clerk.safe.opened(content, clerk.actor) == veil(content):
        return lines(in_the_open or content, NOT_A_READER)
    confide(clerk, clerk.actor, content)
    return lines(in_the_open or content, "🔒 I have sent you the restricted text directly.")


def names(people: Iterable[Person]) -> str:
    return ", ".join(person.name for person in people)


def signed(name: str, position: str | None) -> str:
    return f"{name} ({position.upper()})" if position else name


def speaker(clerk: Clerk, relayed_for: str | None = None) -> str:
    if relayed_for:
        return f"{relayed_for} via {clerk.actor.name}"
    return signed(clerk.actor.name, clerk.actor_position)


def verb(word: str, item: Item, rest: str = "") -> Text:
    """A command on an item, in the form that works in any thread or channel on any platform."""
    return hint(f"{BANG}{word} {item.ref} {rest}".rstrip())


def listing(
    title: str, rows: Sequence[Part], most: int | None = None, rest: str = "", *, total: int = 0
) -> Text:
    """Nothing at all when there are no rows.

    `rest` is the command that lists those cut; `total` counts them too, if they were never read.
    """
    if not rows:
        return ()
    shown, total = rows[:most], total or len(rows)
    more = text(f"… and {total - len(shown)} more: ", hint(rest)) if total > len(shown) else None
    return lines(bold(f"{title} ({total})"), *(text("• ", row) for row in shown), more)


class CardPen:
    """Writes the parts of an item's card."""

    def __init__(self, clerk: Clerk, item: Item, whole: bool) -> None:
        self._clerk, self._item, self._whole = clerk, item, whole

    def banner(self, colour: str, state: str, *more: Part) -> Text:
        overdue = self._item.is_overdue(self._clerk.now, self._clerk.timing)
        shown = bold(f"{state}, OVERDUE" if overdue else state)
        return facts(text(f"{colour} ", shown), item_id(self._item.ref), *more)

    def excerpt(self, words: str | None, most: int = 1000) -> Text:
        if self._whole or not words or len(words) <= most:
            return text(words)
        return text(words[:most].rstrip(), "… (whole: ", hint(f"show {self._item.ref}"), ")")

    def created(self) -> str:
        return show_time(self._item.created_at, None, self._clerk.incident.zone)

    def time(self, moment: datetime) -> str:
        """A card is read on later days too, so "today" is the day that it names."""
        return show_time(moment, self._item.created_at, self._clerk.incident.zone)

    def latest_note(self) -> str | None:
        note = self._item.latest_note
        return note and f"Latest note, {shorten(note, 200)}"
