"""Notes on an item, whether given by a command or as plain talk in its thread."""

from functools import singledispatch

from bot.chat.recognition import MOST_TEXT, too_long
from bot.chat.refusal import Refusal
from bot.chat.text import Text, item_id, text
from bot.clerk.clerk import Clerk
from bot.commands.phrases import speaker
from bot.commands.references import find_item
from bot.ics.items import Item


@singledispatch
def noted(item: Item, clerk: Clerk, words: str, relayed_for: str | None) -> None:
    """What else a note means for this kind of item."""


def keep_talk(clerk: Clerk, words: str) -> None:
    """Talk and files in an item's thread, or the files that came with a command."""
    if len(words) > MOST_TEXT:
        raise Refusal(too_long(len(words)))
    changed = (each for each in clerk.changed.values() if isinstance(each, Item))
    item = next(changed, None) or find_item(clerk, clerk.caller.thread or "")
    files = [f"File: {each}" for each in clerk.caller.event.files]
    if item and (words or files):
        _keep(clerk, item, "\n".join(filter(None, [words, *files])), None)


def add_note(clerk: Clerk, item: Item, words: str, relayed_for: str | None = None) -> Text:
    """Kept, and copied to the item's other threads."""
    _keep(clerk, item, words, relayed_for)
    copy = text("Note on ", item_id(item.ref), f" from {speaker(clerk, relayed_for)}: {words}")
    for section in clerk.tell.sections_with_card(item):
        if (section, item.ref) != (clerk.caller.section, clerk.caller.thread):
            clerk.tell.post(section, copy, "note", thread=item.ref)
    return text("Noted on ", item_id(item.ref), ".")


def _keep(clerk: Clerk, item: Item, words: str, relayed_for: str | None) -> None:
    item.latest_note = f"{relayed_for or clerk.actor.name}: {words}"
    source = f" from {relayed_for}" if relayed_for else ""
    clerk.log(f"Note on {item.ref}{source}: {words}", item)
    noted(item, clerk, words, relayed_for)
