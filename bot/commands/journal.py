"""Searching the journal, and striking an entry of it."""

import re
from collections.abc import Sequence
from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue, Refusal
from bot.chat.text import Text, facts, hint, item_id, joined, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.confiding import confide
from bot.clerk.registry import command
from bot.clerk.safe import item_called
from bot.commands.phrases import listing, signed
from bot.commands.values import Prose, YesOrNo
from bot.ics import logged
from bot.ics.items import shorten
from bot.ics.journal import Entry, Strike, as_it_stands
from bot.ics.restricted import WITHHELD, Secret, seals_in, veiled
from storage.kinds.strikes import struck_entries
from storage.searching import Search, Term, terms_of

_MOST_FOUND, _MOST_IN_ALL = 10, 200
_MOST_RESTRICTED = 8
_AROUND = 160
_LATE_SECONDS = 60


def entry_lines(clerk: Clerk, entries: Sequence[Entry], *, signing: bool = True) -> list[str]:
    """Each ends with its number, by which it can be struck."""
    struck = struck_entries(clerk.file) if entries else {}
    return [_line(clerk, x, as_it_stands(x.text, struck.get(x.number)), signing) for x in entries]


def _line(clerk: Clerk, entry: Entry, words: str, signing: bool = True) -> str:
    who = f"{signed(entry.by, entry.position)}: " if signing else ""
    is_late = (entry.recorded_at - entry.at).total_seconds() >= _LATE_SECONDS
    late = f", recorded {clerk.when(entry.recorded_at)}" if is_late else ""
    return f"{clerk.when(entry.at)} {who}{words} [#{entry.number}{late}]"


@command("search", "search cots", 'search "north door" all:yes', title="Search the record")
def search(clerk: Clerk, words: Prose, *, all: YesOrNo = False) -> Text:
    """Find the entries of the record that have all of these words, newest first. A word also finds
    those that begin with it, and quotes find a phrase."""
    terms = terms_of(words)
    if not terms:
        raise Refusal("Give a word or a number to look for.")
    found, most = Search(clerk.store, clerk.incident, terms), _MOST_IN_ALL if all else _MOST_FOUND
    hits, struck = found.entries(most), struck_entries(clerk.file)
    rows = list(dict.fromkeys(_hit(clerk, x, terms, struck.get(x.number)) for x in hits.first))
    readable = [each for each in found.secrets() if clerk.safe.may_read(clerk.actor, each)]
    own = [facts(x.item and item_id(x.item), _excerpt(x.words, terms)) for x in readable[:most]]
    private = listing("Found in restricted text", own)
    is_direct = clerk.caller.event.direct
    if private and not is_direct:
        confide(clerk, clerk.actor, private)
    older = hits.total - len(hits.first)
    return lines(
        listing("Found", rows)
        or (None if private and is_direct else "Nothing that can be shown here has those words."),
        f"… and {older} older. Add a word{'' if all else ', or all:yes'}." if older else None,
        private if is_direct else None,
        _restricted_items(clerk),
    )


def _hit(clerk: Clerk, entry: Entry, terms: list[Term], struck_by: int | None) -> Text:
    item = item_called(clerk.file, entry.item)
    if item and item.restricted:
        return text(item_id(item.ref), f" {WITHHELD} · {item.status}")
    words = as_it_stands(_excerpt(veiled(entry.text), terms), struck_by)
    return facts(
        text(item_id(item.ref), f" {item.status}") if item else None, _line(clerk, entry, words)
    )


def _excerpt(words: str, terms: list[Term]) -> str:
    found = re.search(re.escape(terms[0].words[0]), words, re.IGNORECASE)
    start = found.start() - _AROUND // 4 if found and found.end() > _AROUND else 0
    return "…" * (start > 0) + shorten(words[max(start, 0) :], _AROUND)


def _restricted_items(clerk: Clerk) -> Text:
    """The same whatever was asked, since a match alone would tell what one of them says."""
    secrets = clerk.file.all(Secret, last=10 * _MOST_RESTRICTED)
    refs = list(dict.fromkeys(each.item for each in reversed(secrets) if each.item))
    items = [x for ref in refs[:_MOST_RESTRICTED] if (x := item_called(clerk.file, ref))]
    if clerk.caller.event.direct:
        items = [each for each in items if clerk.actor not in clerk.safe.readers(each)]
    states = joined(", ", (text(item_id(each.ref), f" {each.status}") for each in items))
    return states and text("🔒 Restricted text is found only for its readers, in private: ", states)


def _read_entry(typed: str, clerk: Clerk) -> Entry:
    if typed.lower() == "last":
        entry = clerk.file.one(Entry, person_id=clerk.actor.id)
    else:
        found = re.fullmatch(r"\[?#?([0-9]{1,9})\]?", typed)
        entry = clerk.file.one(Entry, number=int(found[1])) if found else None
    if entry is None:
        raise BadValue(f"There is no entry “{typed}”. Each line of a history ends with its number.")
    return entry


@command(
    "strike",
    "strike last That was meant for another incident",
    title="Strike an entry",
    who="Whoever wrote it, or the Documentation Unit Leader",
)
def strike(
    clerk: Clerk, entry: Annotated[Entry, Kind("N", _read_entry, shape="N|last")], why: Prose
) -> Text:
    """Strike an entry of the journal, by the number that show, search and 214 give it. It stays
    legible, marked as struck."""
    number, item = entry.number, item_called(clerk.file, entry.item)
    if entry.person_id != clerk.actor.id:
        clerk.require("docl", f"strike entry {number}", or_else=f"its author, {entry.by},")
    struck = struck_entries(clerk.file)
    if number in struck:
        raise Refusal(f"Entry {number} is already struck, by entry {struck[number]}.")
    if number in struck.values():
        raise Refusal(f"Entry {number} strikes another. To restore those words, enter them again.")
    if item and clerk.file.entries_on(item)[0] is entry:
        raise Refusal(
            text(f"Entry {number} is ", item_id(item.ref), " itself, which would go on waiting."),
            text("Cancel or close it instead: ", hint(f"show {item.ref}")),
        )
    hidden = seals_in(entry.text) or (item and item.restricted)
    clerk.log(f"Struck entry {number}: {clerk.seal(why) if hidden else why}", item)
    by_entry = clerk.incident.journal_length
    clerk.store.add(Strike(incident_id=clerk.incident.id, entry=number, by_entry=by_entry))
    note = logged.NOTE.read(entry.text)
    if item and note and (item.latest_note or "").endswith(note["words"]):
        item.latest_note = None
    unchanged = text(item_id(item.ref), f" is still {item.status}.") if item and not note else None
    return lines(f"Entry {number} is struck: {shorten(entry.text)}", unchanged)
