"""Text on its way into another program's file."""

import re

from bot.chat.text import printable

_NOT_IN_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")


def portable(words: str) -> str:
    """With one kind of line break, and no control characters."""
    return _NOT_IN_XML.sub("\ufffd", printable(re.sub(r"\r\n?", "\n", words)))
