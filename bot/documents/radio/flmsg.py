"""flmsg's `.213` file."""

import re

from bot.documents.radio.blocks import Blocks, tidied

# The release whose layout this follows.
_HEAD = b"<flmsg>4.0.24\n<ics213>\n"
# flmsg looks for a field's tag, a form's name or a wrapper's mark anywhere in the file, even within
# a value. A space before its last character makes each mere text.
_MISLEADING = re.compile(
    r":(?:inc|to|fm|sb|mg|rp|p[1-4]|[dts][12]|hdr_(?:fm|ed))(?=:)"
    r"|<\w+(?=>)"
    r"|\[(?:WRAP|b64|b128|b256)(?=:)"
)


def flmsg_213(blocks: Blocks) -> bytes:
    replied = blocks.replied_at
    fields = {
        "inc": blocks.incident,
        "to": blocks.to.name,
        "p1": blocks.to.position,
        "fm": blocks.sender.name,
        "p2": blocks.sender.position,
        "d1": f"{blocks.at:%Y-%m-%d}",
        "t1": f"{blocks.at:%H%M}L",
        "sb": blocks.subject,
        "s1": blocks.approver.name,
        "p3": blocks.approver.position,
        "s2": blocks.replier.name,
        "p4": blocks.replier.position,
        "d2": f"{replied:%Y-%m-%d}" if replied else "",
        "t2": f"{replied:%H%M}L" if replied else "",
        "mg": blocks.message,
        "rp": blocks.reply,
    }
    return _HEAD + b"".join(_field(tag, value) for tag, value in tidied(fields).items() if value)


def _field(tag: str, value: str) -> bytes:
    data = _MISLEADING.sub(r"\g<0> ", value).encode()
    return b":%s:%d %s\n" % (tag.encode(), len(data), data)
