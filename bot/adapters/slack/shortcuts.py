"""The entries in a message's menu, which start a form from that message."""

from dataclasses import replace
from textwrap import shorten
from typing import NamedTuple

from bot.chat.events import Form

_MOST_IN_SUBJECT = 80


class Shortcut(NamedTuple):
    name: str
    description: str
    command: str
    # The field that says whose words they are, when they are someone else's.
    source: str
    # The Home tab opens the same form, empty.
    button: str


SHORTCUTS = {
    "make_213": Shortcut(
        "Send as a 213", "Send this text as a General Message", "/213", "from", "Send a 213"
    ),
    "make_task": Shortcut(
        "Raise as a task", "Raise a task with this text", "/task", "source", "Raise a task"
    ),
    "make_report": Shortcut(
        "Log as a report", "Report this text to Operations", "/ics report", "from", "Report"
    ),
}


def started_from(shortcut: Shortcut, words: str, author: str | None, form: Form) -> Form:
    """The words go in the main text. Where that has a subject, it is their first line."""
    initial = {shortcut.source: author}
    for before, field in zip((None, *form.fields), form.fields, strict=False):
        if field.long:
            initial[field.name] = words
            if before and before.required and not (before.choices or field.required):
                first, _, rest = words.partition("\n")
                subject = shorten(first, _MOST_IN_SUBJECT, placeholder="…")
                initial |= {before.name: subject, field.name: rest if subject == first else words}
    fields = [replace(x, initial=initial.get(x.name) or x.initial) for x in form.fields]
    return replace(form, fields=tuple(fields))
