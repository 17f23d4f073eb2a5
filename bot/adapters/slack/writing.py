"""A post as a Slack message."""

import re
from html import escape

from bot.adapters.slack.api import Json
from bot.chat import splitting
from bot.chat.events import Post
from bot.chat.spelling import with_slash
from bot.chat.text import Span, Style, Text, spelled

# Slack's limits are 3,000 characters for a section and 4,000 for the text of an update.
_MOST_IN_SECTION = 2900
_MOST_IN_TEXT = 3900
_MARKS = {Style.BOLD: "*", Style.ITEM: "*", Style.VERBATIM: "`"}
# mrkdwn has no way to escape these, so text that holds one is sent as plain text.
_FORMATS = re.compile(r"[*_~`]|^\s*>", re.MULTILINE)


def split(content: Text) -> list[Text]:
    return _sections(spelled(content, with_slash))


def _sections(spans: Text) -> list[Text]:
    def weigh(span: Span) -> int:
        markup = 0 if span.style is Style.PLAIN else len(span.ref) + 4
        return len(_escaped(span.text).encode("utf-16-le")) // 2 + markup

    return splitting.split(spans, _MOST_IN_SECTION, weigh)


def message(post: Post) -> Json:
    spans = spelled(post.text, with_slash)
    mentions = " ".join(f"<@{user.id}>" for user in post.alerts)
    blocks = [_block(part) for part in _sections(spans) if "".join(x.text for x in part).strip()]
    if mentions:
        blocks.insert(0, _section({"type": "mrkdwn", "text": mentions, "verbatim": True}))
    # The blocks are the message. `text` is what a notification shows.
    preview = f"{mentions} {''.join(map(_plain, spans))}".strip()
    if len(preview) > _MOST_IN_TEXT:
        preview = re.sub(r"&\w*$", "", preview[:_MOST_IN_TEXT]) + "…"
    return {"text": preview, "blocks": blocks}


def _section(content: Json) -> Json:
    return {"type": "section", "text": content, "expand": True}


def _block(spans: Text) -> Json:
    if any(_FORMATS.search(span.text) for span in spans if span.style is not Style.CHANNEL):
        return _section({"type": "plain_text", "text": "".join(map(_plain, spans))})
    # `verbatim` stops Slack from turning "@here" and "#general" into links and alerts.
    return _section({"type": "mrkdwn", "text": "".join(map(_mrkdwn, spans)), "verbatim": True})


def _escaped(words: str) -> str:
    return escape(words, quote=False)


def _plain(span: Span) -> str:
    return ("#" if span.style is Style.CHANNEL else "") + _escaped(span.text)


def _mrkdwn(span: Span) -> str:
    if span.style is Style.CHANNEL:
        return f"<#{span.ref}|{_escaped(span.text)}>"
    mark = _MARKS.get(span.style)
    # A mark holds only within a line, and only next to a letter.
    marked = rf"{mark}\g<0>{mark}" if mark else r"\g<0>"
    return re.sub(r"\S(?:.*\S)?", marked, _escaped(span.text))
