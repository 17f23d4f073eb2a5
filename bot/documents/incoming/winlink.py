"""Reads Winlink's ICS 213: the viewer's XML, Save Data, and a whole `.b2f` message."""

import json
import re
from dataclasses import replace
from email.errors import HeaderParseError
from email.header import decode_header, make_header
from xml.etree.ElementTree import ParseError, fromstring

from bot.decoding import decoded
from bot.documents.incoming.radiogram import Radiogram, stamp_of
from bot.documents.radio.blocks import Party
from bot.files import BadFile

_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*\?>")
_ENCODING = re.compile(rb"<\?xml[^>]*encoding=[\"']([\w.-]{1,30})")
_CHARSET = re.compile(r"charset=\"?([\w.-]{1,30})", re.IGNORECASE)
_CUT_SHORT = "It is damaged or cut short."


def read_xml(data: bytes) -> Radiogram:
    declared = _ENCODING.search(data[:200])
    text, guessed = decoded(data, declared[1].decode() if declared else None)
    # Entities can be declared nowhere else, so none is ever expanded.
    if "<!DOCTYPE" in text:
        raise BadFile("it has a DOCTYPE, which no Winlink form has. Entities are never expanded.")
    try:
        root = fromstring(_DECLARATION.sub("", text))
    except ParseError as error:
        cause = str(error).partition(":")[0]
        raise BadFile(f"line {error.position[0]}: {cause} in its XML. {_CUT_SHORT}") from None
    fields = {field.tag: field.text or "" for part in root for field in part}
    return _radiogram(fields, guessed)


def read_save_data(data: bytes) -> Radiogram:
    text, guessed = decoded(data)
    try:
        saved = json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        raise BadFile(f"line {error.lineno}: {error.msg.lower()}. {_CUT_SHORT}") from None
    except (RecursionError, ValueError):
        raise BadFile("it is not the Save Data of a Winlink form.") from None
    return _radiogram({key: x for key, x in saved.items() if isinstance(x, str)}, guessed)


def _radiogram(given: dict[str, str], guessed: str | None) -> Radiogram:
    fields = {name.lower(): value for name, value in given.items()}

    def said(*names: str) -> str:
        value = next(filter(None, (fields.get(name, "").strip() for name in names)), "")
        return re.sub("[\0\ud800-\udfff]", "\ufffd", re.sub(r"\r\n?", "\n", value))

    form = said("display_form")
    if form and not re.search(r"213(?![_ -]?rr)", form, re.IGNORECASE):
        raise BadFile(f"it is Winlink's form “{form[:60]}”, not an ICS 213.")
    return Radiogram(
        program="Winlink",
        to=Party(said("to_name", "toname")),
        sender=Party(said("fm_name", "from_name", "senders_callsign", "msgsender")),
        subject=said("subjectline", "subject"),
        message=said("message", "message2"),
        written=said("datetime") or f"{said('mdate')} {said('mtime')}".strip(),
        approver=Party(said("approved_name"), said("approved_postitle")),
        reply=said("reply"),
        replier=Party(said("rply_by"), said("rply_position")),
        reply_written=said("rply_dtm"),
        stamp=stamp_of(said("submission_datetime"), "%Y%m%d%H%M%S"),
        guessed=guessed,
        is_exercise=bool(said("isexercise")),
    )


def read_b2f(data: bytes) -> Radiogram:
    """Its form if it has one, and otherwise its own subject and text."""
    data = data.removeprefix(b"\xef\xbb\xbf").lstrip()
    gap = re.search(rb"\r?\n\r?\n", data)
    lines = decoded(data[: gap.start()]).text.split("\n") if gap else []
    pairs = [(name.lower(), value.strip()) for name, _, value in (x.partition(":") for x in lines)]
    headers = dict(reversed(pairs))
    sizes = [headers.get("body", ""), *(x.partition(" ")[0] for name, x in pairs if name == "file")]
    if gap is None or not all(re.fullmatch(r"[0-9]{1,9}", size) for size in sizes):
        raise BadFile(f"its headers do not give the size of each part. {_CUT_SHORT}")
    parts, at = [], gap.end()
    for size in map(int, sizes):
        parts.append(data[at : at + size])
        if len(parts[-1]) < size or data[at + size : at + size + 2] not in (b"", b"\r\n"):
            raise BadFile(f"part {len(parts)} is not of its stated {size} bytes. {_CUT_SHORT}")
        at += size + 2
    stamp = stamp_of(headers.get("date", ""), "%Y/%m/%d %H:%M")
    if form := next((part for part in parts[1:] if b"<RMS_Express_Form" in part[:1000]), None):
        found = read_xml(form)
        sender = found.sender if found.sender.name else Party(headers.get("from", ""))
        return replace(found, sender=sender, stamp=found.stamp or stamp)
    charset = _CHARSET.search(headers.get("content-type", ""))
    body = decoded(parts[0], charset[1] if charset else None)
    return Radiogram(
        program="Winlink",
        to=Party(headers.get("to", "")),
        sender=Party(headers.get("from", "")),
        subject=_unquoted(headers.get("subject", "")),
        message=body.text.strip(),
        written=f"{stamp:%Y-%m-%d %H:%M} UTC" if stamp else "",
        approver=Party(),
        stamp=stamp,
        guessed=body.guessed,
    )


def _unquoted(header: str) -> str:
    try:
        return str(make_header(decode_header(header))).replace("\0", "")
    except (HeaderParseError, LookupError, UnicodeError):
        return header
