"""A post as the content of a Matrix event."""

import json
import re
from html import escape
from urllib.parse import quote

from bot.adapters.matrix.content import Json
from bot.chat import splitting
from bot.chat.events import Address, Post, User
from bot.chat.spelling import with_bang
from bot.chat.text import Span, Style, Text, plain, printable, spelled

# An event holds about 64,900 bytes, or 48,200 when encrypted.
_MOST_BYTES = 46_000
# Of the text in both its forms, leaving room for the mentions.
_MOST_TEXT_BYTES = 32_000
# Room for the name of the homeserver in a link.
_ANY_SERVER = "x" * 60
_TAGS = {Style.BOLD: "b", Style.ITEM: "b", Style.VERBATIM: "code"}
# Clients that predate `m.mentions` alert the whole room on these letters.
_AT_ROOM = re.compile("@(?=room)", re.IGNORECASE)


def split(content: Text) -> list[Text]:
    def weigh(span: Span) -> int:
        shown = spelled((span,), with_bang)[0] if span.text else span
        return _size(_inert(shown.text) + _html(shown, _ANY_SERVER)) - 2

    return splitting.split(content, _MOST_TEXT_BYTES, weigh)


def _size(value: object) -> int:
    return len(json.dumps(value, ensure_ascii=False).encode())


def reply_to(event_id: str, *, in_thread: bool) -> str:
    """What `message` needs in order to answer this event."""
    return json.dumps({"event": event_id, "in_thread": in_thread})


def message(post: Post, server: str) -> Json:
    content = _shown(post, server)
    thread = post.to.thread if isinstance(post.to, Address) else None
    command = json.loads(post.answer.reply_to) if post.answer and post.answer.reply_to else None
    relation: Json = {}
    if thread and (command is None or command["in_thread"]):
        relation = {"rel_type": "m.thread", "event_id": thread, "is_falling_back": not command}
    if target := command["event"] if command else thread:
        content["m.relates_to"] = {**relation, "m.in_reply_to": {"event_id": target}}
    return content


def edit(event_id: str, post: Post, server: str) -> Json:
    new = _shown(post, server)
    return {
        "msgtype": new["msgtype"],
        # For clients that cannot apply edits. The whole text again could pass the size limit.
        "body": "* " + new["body"].partition("\n")[0][:200],
        "m.mentions": {},
        "m.new_content": new,
        "m.relates_to": {"rel_type": "m.replace", "event_id": event_id},
    }


def _shown(post: Post, server: str) -> Json:
    spans = spelled(post.text, with_bang)
    body, html = plain(spans), "".join(_html(span, server) for span in spans)
    if post.alerts:
        body = ", ".join(printable(user.name) for user in post.alerts) + f":\n{body}"
        html = (
            " ".join(_link(user.id, printable(user.name)) for user in post.alerts) + f"<br>{html}"
        )
    alerted = (post.to,) if isinstance(post.to, User) else post.alerts
    content = {
        # The default push rules silence a notice, even one that mentions its reader.
        "msgtype": "m.text" if alerted else "m.notice",
        "body": _inert(body),
        "m.mentions": {"user_ids": [user.id for user in alerted]} if alerted else {},
    }
    formatted = {**content, "format": "org.matrix.custom.html", "formatted_body": html}
    # A card cannot be split, and its words matter more than their style.
    return formatted if _size(formatted) <= _MOST_BYTES else content


def _inert(words: str) -> str:
    return _AT_ROOM.sub("@\u2060", words)


def _escaped(words: str) -> str:
    return escape(_inert(words), quote=False).replace("\n", "<br>")


def _link(matrix_id: str, label: str, query: str = "") -> str:
    target = f"https://matrix.to/#/{quote(matrix_id, safe='@:!')}{query}"
    return f'<a href="{target}">{_escaped(label)}</a>'


def _html(span: Span, server: str) -> str:
    if span.style is Style.CHANNEL:
        return _link(span.ref, span.text, f"?via={quote(server)}")
    tag = _TAGS.get(span.style)
    return f"<{tag}>{_escaped(span.text)}</{tag}>" if tag else _escaped(span.text)
