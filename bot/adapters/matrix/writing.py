"""A post as the content of a Matrix event."""

import json
import re
from html import escape
from typing import Any
from urllib.parse import quote

from bot.chat import splitting
from bot.chat.events import Address, Post, User
from bot.chat.spelling import with_bang
from bot.chat.text import Span, Style, Text, printable, spelled

Content = dict[str, Any]

# An event holds about 64,900 bytes, or 48,200 when encrypted.
_MOST_BYTES = 24_000
_TAGS = {Style.BOLD: "b", Style.ITEM: "b", Style.VERBATIM: "code"}
# Clients that predate `m.mentions` alert the whole room on these letters.
_AT_ROOM = re.compile("@(?=room)", re.IGNORECASE)


def split(content: Text) -> list[Text]:
    def weigh(span: Span) -> int:
        shown = spelled((span,), with_bang)[0] if span.text else span
        return len(json.dumps(_inert(shown.text) + _html(shown), ensure_ascii=False).encode()) - 2

    return splitting.split(content, _MOST_BYTES, weigh)


def message(post: Post) -> Content:
    content = _shown(post)
    thread = post.to.thread if isinstance(post.to, Address) else None
    command = json.loads(post.answer.reply_to) if post.answer and post.answer.reply_to else None
    relation: Content = {}
    if thread and (command is None or command["in_thread"]):
        relation = {"rel_type": "m.thread", "event_id": thread, "is_falling_back": not command}
    if target := command["event"] if command else thread:
        content["m.relates_to"] = {**relation, "m.in_reply_to": {"event_id": target}}
    return content


def edit(event_id: str, post: Post) -> Content:
    new = _shown(post)
    return {
        "msgtype": new["msgtype"],
        # For clients that cannot apply edits. The whole text again could pass the size limit.
        "body": "* " + new["body"].partition("\n")[0],
        "m.mentions": {},
        "m.new_content": new,
        "m.relates_to": {"rel_type": "m.replace", "event_id": event_id},
    }


def _shown(post: Post) -> Content:
    spans = spelled(post.text, with_bang)
    body, html = "".join(span.text for span in spans), "".join(map(_html, spans))
    if post.alerts:
        body = ", ".join(printable(user.name) for user in post.alerts) + f":\n{body}"
        html = (
            " ".join(_link(user.id, printable(user.name)) for user in post.alerts) + f"<br>{html}"
        )
    alerted = (post.to,) if isinstance(post.to, User) else post.alerts
    return {
        # The default push rules silence a notice, even one that mentions its reader.
        "msgtype": "m.text" if alerted else "m.notice",
        "body": _inert(body),
        "format": "org.matrix.custom.html",
        "formatted_body": html,
        "m.mentions": {"user_ids": [user.id for user in alerted]} if alerted else {},
    }


def _inert(words: str) -> str:
    return _AT_ROOM.sub("@\u2060", words)


def _escaped(words: str) -> str:
    return escape(_inert(words), quote=False).replace("\n", "<br>")


def _link(matrix_id: str, label: str) -> str:
    return f'<a href="https://matrix.to/#/{quote(matrix_id, safe="@:!")}">{_escaped(label)}</a>'


def _html(span: Span) -> str:
    if span.style is Style.CHANNEL:
        return _link(span.ref, span.text)
    tag = _TAGS.get(span.style)
    return f"<{tag}>{_escaped(span.text)}</{tag}>" if tag else _escaped(span.text)
