"""Shows the local chat to a person, or as JSON lines to a program."""

import json
from datetime import date, datetime
from hashlib import sha256

from rich.console import Console
from rich.padding import Padding
from rich.text import Text as Rich

from bot.adapters.local.chat import Said
from bot.chat.text import Style, plain, printable

_STYLES = {Style.BOLD: "bold", Style.ITEM: "bold", Style.VERBATIM: "cyan"}


def as_json(said: Said) -> str:
    fields = {
        "at": said.at.isoformat(timespec="seconds"),
        "to": said.to,
        "thread": said.thread,
        "kind": said.kind,
        "ok": said.ok,
        "event": said.event,
        "items": said.items,
        "mentions": said.mentions,
        "text": plain(said.text),
    }
    if said.file:
        data = said.file.data or b""
        about = {"name": said.file.name, "size": len(data), "sha256": sha256(data).hexdigest()}
        return json.dumps({**fields, "file": about})
    return json.dumps(fields)


class Transcript:
    def __init__(self) -> None:
        self._console = Console(markup=False, highlight=False, emoji=False)
        self._day: date | None = None

    def typed(self, at: datetime, person: str, place: str, words: str) -> None:
        self._line(Rich())
        heading = Rich.assemble(self._clock(at), (printable(f"{person} {place}> "), "bold green"))
        self._line(heading + printable(words))

    def said(self, said: Said) -> None:
        where = printable(said.to + (f"/{said.thread}" if said.thread else ""))
        body = Rich.assemble(*((span.text, _STYLES.get(span.style, "")) for span in said.text))
        if said.file:
            body.append(printable(f"\n📎 {said.file.name}, {len(said.file.data or b''):,} bytes"))
        heading = Rich.assemble(self._clock(said.at), (f"icsbot {where}", "magenta"))
        if said.kind == "edit":
            self._line(heading + Rich(f" (card edited) {body.split()[0]}", "dim"))
            return
        if said.to.startswith("#") and said.mentions:
            heading.append(printable(" @" + " @".join(said.mentions)), "bold yellow")
        self._line(heading)
        if self._console.is_terminal:
            self._console.print(Padding(body, (0, 0, 0, 5), expand=False))
        else:
            for line in body.split():
                self._line(Rich("     ") + line)

    def aside(self, words: str, style: str = "dim") -> None:
        self._line(Rich(printable(words), style))

    def _clock(self, at: datetime) -> Rich:
        if at.date() != self._day:
            self._day = at.date()
            self.aside(f"── {at:%A} {at.day} {at:%B %Y} ──")
        return Rich(f"{at:%H%M} ", "dim")

    def _line(self, line: Rich) -> None:
        self._console.print(line, soft_wrap=True)
