"""Reads flmsg's `.213`, with new tags or old."""

import re
from collections.abc import Iterator
from contextlib import suppress

from bot.decoding import decoded, unicode_of
from bot.documents.incoming.radiogram import Radiogram, stamp_of
from bot.documents.radio.blocks import Party
from bot.files import BadFile

_PART = re.compile(rb"\s*(?:<flmsg>.*|<(?P<form>\w+)>|[:<](?P<tag>\w+):(?P<length>\d{1,9}) ?)")
_END_OF_FIELD = re.compile(rb"[ \t]*(?:\n|\Z)")
_WRAPPED = re.compile(rb"\[WRAP:fn [^]]*\](.*)\[WRAP:chksum", re.DOTALL)
_COMPRESSED = re.compile(rb"^\[b(?:64|128|256):start\]", re.MULTILINE)


def read_flmsg(data: bytes) -> Radiogram:
    faults = []
    for candidate in _as_first_saved(data):
        try:
            fields, guessed = _fields(candidate)
            break
        except BadFile as bad:
            faults.append(bad)
    else:
        if _COMPRESSED.search(data):
            raise BadFile("it is compressed. Open it in flmsg, and save it without compression.")
        raise faults[0]

    def said(tag: str) -> str:
        return fields.get(tag, "").strip()

    # The stamp's order is year, day, month.
    stamps = re.findall(r"\b\d{14}\b", said("hdr_fm") or said("hdr_ed"))
    return Radiogram(
        program="flmsg",
        to=Party(said("to"), said("p1")),
        sender=Party(said("fm") or "".join(said("hdr_fm").split()[:1]), said("p2")),
        subject=said("sb"),
        message=said("mg"),
        written=f"{said('d1')} {said('t1')}".strip(),
        approver=Party(said("s1"), said("p3")),
        reply=said("rp"),
        replier=Party(said("s2"), said("p4")),
        reply_written=f"{said('d2')} {said('t2')}".strip(),
        stamp=stamp_of(stamps[-1], "%Y%d%m%H%M%S") if stamps else None,
        guessed=guessed,
    )


def _as_first_saved(data: bytes) -> Iterator[bytes]:
    """Lengths count bytes, and an editor may since have changed the encoding but not them."""
    if unicode_of(data) == "utf-8" and b"\n" in data:
        yield data.removeprefix(b"\xef\xbb\xbf").replace(b"\r", b"")
    text = decoded(data).text
    yield text.encode()
    with suppress(UnicodeError):
        yield text.encode("cp1252")


def _fields(data: bytes) -> tuple[dict[str, str], str | None]:
    """In order, so that a tag within a value stays text."""
    if data.lstrip().startswith(b"[WRAP:") and (wrapped := _WRAPPED.search(data)):
        data = wrapped[1]
    data, at, values = data.rstrip(b"\x1a"), 0, dict[str, bytes]()
    while part := _PART.match(data, at):
        at = part.end()
        if part["form"] and part["form"].lower() != b"ics213":
            raise BadFile(f"it is flmsg's form “{part['form'].decode()[:30]}”, not an ICS 213.")
        if part["tag"]:
            tag, start, at = part["tag"].decode()[:20], at, at + int(part["length"])
            if at > len(data) or not _END_OF_FIELD.match(data, at):
                why = f"the field “{tag}” is not of its stated length, {int(part['length'])}"
                raise BadFile(f"line {_line(data, start)}: {why}. It is damaged or cut short.")
            values.setdefault(tag, data[start:at])
    if rest := data[at:].lstrip():
        line = _line(data, len(data) - len(rest))
        raise BadFile(f"line {line} is not a field. It is damaged or cut short.")
    # Together, since a code page cannot be told from a word or two.
    whole = decoded(b"\n".join(values.values()))
    lines, fields = iter(whole.text.split("\n")), {}
    for tag, value in values.items():
        fields[tag] = "\n".join(next(lines, "") for _ in range(value.count(b"\n") + 1))
    return fields, whole.guessed


def _line(data: bytes, at: int) -> int:
    return data.count(b"\n", 0, at) + 1
