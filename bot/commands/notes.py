"""Notes on an item, whether given by a command or as plain talk in its thread."""

from functools import singledispatch

from bot.chat.events import File
from bot.chat.recognition import MOST_TEXT, too_long
from bot.chat.refusal import Refusal
from bot.chat.text import Text, item_id, text
from bot.clerk.attachments import attach
from bot.clerk.clerk import Clerk
from bot.clerk.restriction import asks_for_restriction
from bot.commands.phrases import speaker
from bot.commands.references import find_item
from bot.ics import logged
from bot.ics.attachments import show_size
from bot.ics.items import Item, shorten


@singledispatch
def noted(item: Item, clerk: Clerk, words: str, relayed_for: str | None) -> None:
    """What else a note means for this kind of item."""


def keep_talk(clerk: Clerk, words: str) -> None:
    """Talk and files in an item's thread, or the files that came with a command."""
    if len(words) > MOST_TEXT:
        raise Refusal(too_long(len(words)))
    changed = (each for each in clerk.changed.values() if isinstance(each, Item))
    item = next(changed, None) or find_item(clerk, clerk.caller.thread or "")
    event = clerk.caller.event
    if item is None:
        for file in event.attachments if clerk.recorded else ():
            _keep_file(clerk, None, file, bool(clerk.sealed))
        return
    hidden = item.restricted or bool(clerk.sealed) or asks_for_restriction(words)
    if words:
        _keep(clerk, item, clerk.seal(words) if hidden else words, None)
    for file in event.attachments:
        _keep_file(clerk, item, file, hidden)


def _keep_file(clerk: Clerk, item: Item | None, file: File, hidden: bool) -> None:
    most = clerk.policy.most_file_bytes
    if file.data is not None and len(file.data) <= most:
        kept = attach(clerk, item, file.name, file.data, restricted=hidden)
        if item and not clerk.caller.event.text:
            item.latest_note = f"{clerk.actor.name}: File: {kept.name}"
            noted(item, clerk, f"sent a file for {item.ref}", None)
        return
    why = file.trouble or f"it is over the limit of {show_size(most)}"
    where = file.name + (f" ({file.link})" if file.link else "")
    if item:
        where = clerk.seal(where) if hidden else where
        _keep(clerk, item, logged.FILE_NOT_KEPT(why=why, name=where), None)
    name = "Your file" if hidden else f"“{shorten(file.name)}”"
    of = text(" of ", item_id(item.ref)) if item else None
    words = text(f"⚠️ {name} is not in the record", of, f", as {why}.")
    clerk.tell_caller(words, "file-not-kept")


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
    clerk.log(logged.NOTE(ref=item.ref, source=source, words=words), item)
    noted(item, clerk, words, relayed_for)
