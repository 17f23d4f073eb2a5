"""Finds the mentions in a message's HTML, since its plain body holds only display names."""

import re
from html.parser import HTMLParser
from typing import NamedTuple
from urllib.parse import unquote

from bot.chat.events import User

_USER_LINK = re.compile(r"https://matrix\.to/#/(@[^/?\s]+:[^/?\s]+)|matrix:u/([^/?\s]+:[^/?\s]+)")
_ROOM_LINK = re.compile(r"https://matrix\.to/#/([!#][^/?\s]+)(?:\?|$)")
_BLOCKS = ("p", "div", "li", "blockquote", "pre", "h1", "h2", "h3", "h4", "h5", "h6")


class RoomPill(NamedTuple):
    # An alias or an id.
    address: str


Piece = str | User | RoomPill


def pieces(html: str) -> list[Piece]:
    """The text, less any quoted reply, with a `User` or a `RoomPill` in place of each pill."""
    reader = _Reader()
    reader.feed(html)
    reader.close()
    return reader.pieces


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[Piece] = []
        self._link: str | None = None
        self._label = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "a":
            self._link, self._label = dict(attrs).get("href") or "", ""
        elif tag == "br":
            self.pieces.append("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag == "mx-reply":
            self.pieces.clear()
        elif tag == "a" and self._link is not None:
            self.pieces.append(self._linked(self._link, self._label))
            self._link = None
        elif tag in _BLOCKS:
            self.pieces.append("\n")

    def handle_data(self, data: str) -> None:
        if self._link is not None:
            self._label += data
        elif self.pieces[-1:] == ["\n"]:
            self.pieces.append(data.removeprefix("\n"))
        else:
            self.pieces.append(data)

    @staticmethod
    def _linked(link: str, label: str) -> Piece:
        if user := _USER_LINK.match(unquote(link)):
            return User(user[1] or f"@{user[2]}", label)
        if room := _ROOM_LINK.match(unquote(link)):
            return RoomPill(room[1])
        return label if label in link else f"{label} ({link})"
