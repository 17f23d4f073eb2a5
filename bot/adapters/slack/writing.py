"""What the bot says, as Slack's blocks."""

import re
from html import escape
from urllib.parse import quote

from bot.adapters.slack.api import Json
from bot.chat import splitting
from bot.chat.events import Button, Post
from bot.chat.ids import read_full_id
from bot.chat.spelling import with_slash
from bot.chat.text import Span, Style, Text, hint, items_named, plain, spelled, text

RUN, OPEN_FORM = "run", "form"

_HEADS = "|"
_SECTION_LIMIT = 3000
# The rest is room for the marks round links.
_MOST_IN_SECTION = 2900
# Slack does not document this one, but refuses a message of about 13,000 characters.
_MOST_IN_MESSAGE = 12_000
_MOST_IN_HOME = 50_000
# An update's text may be 4,000 long.
_MOST_PREVIEW_BYTES = 3900
_MENTIONS_IN_SECTION = 150
_MOST_BUTTONS = 25
_MOST_IN_LABEL = 75
_MARKS = {Style.BOLD: "*", Style.ITEM: "*", Style.VERBATIM: "`"}
# mrkdwn has no way to escape these, so text that holds one is sent as plain text.
# An underscore inside a word formats nothing.
_FORMATS = re.compile(r"[*~`]|(?<![^\W_])_|_(?![^\W_])|^\s*>", re.MULTILINE)
_URL = re.compile(r"(https?://[^\s<>|]*[\w/=])")


def length(words: str) -> int:
    """An emoji may count as two."""
    return len(words.encode("utf-16-le")) // 2


def label(words: str, most: int) -> Json:
    """For a button or a form, where nothing is markup and room is short."""
    if length(words) > most:
        words = words.encode("utf-16-le")[: 2 * (most - 1)].decode("utf-16-le", "ignore") + "…"
    return {"type": "plain_text", "text": words}


def split(content: Text) -> list[Text]:
    return splitting.split(spelled(content, with_slash), _MOST_IN_SECTION, _weight)


def message(post: Post) -> Json:
    mentions = [f"<@{user.id}>" for user in post.alerts]
    blocks = [
        _mrkdwn_section(" ".join(mentions[start : start + _MENTIONS_IN_SECTION]))
        for start in range(0, len(mentions), _MENTIONS_IN_SECTION)
    ]
    subject = next(iter(items_named(post.text)), None)
    room = _MOST_IN_MESSAGE - len(" ".join(mentions))
    blocks += sections(post.text, room, f"show {subject}" if subject else "status")
    blocks = [*blocks, *_actions(post.buttons)] or [_mrkdwn_section("…")]
    # Slack has no idempotency key. By this, a message whose sending was in doubt is found again.
    blocks[0]["block_id"] = f"{post.key}{_HEADS}{post.heads}" if post.heads else post.key
    return {"text": _preview(mentions, post.text), "blocks": blocks}


def _tag(sent: Json) -> tuple[str, str, str]:
    first: Json = next(iter(sent.get("blocks") or ()), {})
    return str(first.get("block_id", "")).partition(_HEADS)


def key_of(sent: Json) -> str:
    """The key of the post that became this message."""
    return _tag(sent)[0]


def item_of(sent: Json) -> str | None:
    """The id of the item whose card it is."""
    item = read_full_id(_tag(sent)[2])
    return str(item) if item else None


def home(content: Text, buttons: tuple[Button, ...]) -> Json:
    blocks = [*_actions(buttons), *sections(content, _MOST_IN_HOME, "mine")]
    return {"type": "home", "blocks": blocks}


def sections(content: Text, room: int, whole_by: str) -> list[Json]:
    """A card or a view cannot be sent in parts, so one that is too long says how to see it all."""
    blocks: list[Json] = []
    for part in split(content):
        if (room := room - sum(map(_weight, part))) < 0:
            rest = text("… Too long for Slack to show here. All of it: ", hint(whole_by))
            return [*blocks, _section(spelled(rest, with_slash))]
        if plain(part).strip():
            blocks.append(_section(part))
    return blocks


def _preview(mentions: list[str], content: Text) -> str:
    """What a notification shows."""
    words = " ".join([*mentions, "".join(map(_plain, spelled(content, with_slash)))]).strip()
    if len(words.encode()) <= _MOST_PREVIEW_BYTES:
        return words
    head = words.encode()[:_MOST_PREVIEW_BYTES].decode(errors="ignore")
    return re.sub(r"(&\w*|<@?\w*)$", "", head) + "…"


def _actions(buttons: tuple[Button, ...]) -> list[Json]:
    elements = [_button(*each) for each in enumerate(buttons[:_MOST_BUTTONS])]
    return [{"type": "actions", "elements": elements}] if elements else []


def _button(number: int, button: Button) -> Json:
    return {
        "type": "button",
        "action_id": f"{OPEN_FORM if button.opens_form else RUN}-{number}",
        "text": label(button.label, _MOST_IN_LABEL),
        # So that it comes back the same, whatever Slack escapes.
        "value": quote(button.command, safe='/! :"'),
    }


def _weight(span: Span) -> int:
    markup = 0 if span.style is Style.PLAIN else len(span.ref) + 4
    return length(_escaped(span.text)) + markup


def _section(spans: Text) -> Json:
    marked = "".join(map(_mrkdwn, spans)).strip("\n")
    formats = any(_FORMATS.search(span.text) for span in spans if span.style is not Style.CHANNEL)
    if formats or length(marked) > _SECTION_LIMIT:
        content = {"type": "plain_text", "text": "".join(map(_plain, spans)), "emoji": True}
        return {"type": "section", "text": content, "expand": True}
    return _mrkdwn_section(marked)


def _mrkdwn_section(marked: str) -> Json:
    # `verbatim` stops Slack from turning "@here" and "#general" into alerts and links.
    content = {"type": "mrkdwn", "text": marked, "verbatim": True}
    return {"type": "section", "text": content, "expand": True}


def _escaped(words: str) -> str:
    return escape(words, quote=False)


def _plain(span: Span) -> str:
    return ("#" if span.style is Style.CHANNEL else "") + _escaped(span.text)


def _mrkdwn(span: Span) -> str:
    if span.style is Style.CHANNEL:
        return f"<#{span.ref}|{_escaped(span.text)}>" if span.text else f"<#{span.ref}>"
    if mark := _MARKS.get(span.style):
        # A mark holds only within a line, and only next to a letter.
        return re.sub(r"\S(?:.*\S)?", rf"{mark}\g<0>{mark}", _escaped(span.text))
    pieces = enumerate(map(_escaped, _URL.split(span.text)))
    return "".join(f"<{piece}>" if number % 2 else piece for number, piece in pieces)
