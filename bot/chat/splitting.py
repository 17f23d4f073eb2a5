"""Parts long text into messages that a platform accepts, losing none of it."""

from collections.abc import Callable, Iterator
from itertools import accumulate

from bot.chat.text import Span, Text, text


def split(content: Text, limit: int, weigh: Callable[[Span], int]) -> list[Text]:
    """Parts of at most `limit` by `weigh`, cut between lines where possible, else between words."""
    parts: list[list[Span]] = [[]]
    room = limit
    for line in _lines(content):
        if parts[-1] and sum(map(weigh, line)) > room > 0 and room < limit // 2:
            room = 0
        for span in line:
            while span.text:
                head = _head(span, room, weigh)
                if head.text:
                    parts[-1].append(head)
                    room -= weigh(head)
                    span = span._replace(text=span.text[len(head.text) :])
                if span.text:
                    parts.append([])
                    room = limit
    return [text(tuple(part)) for part in parts if part]


def _lines(content: Text) -> Iterator[list[Span]]:
    line: list[Span] = []
    for span in content:
        for piece in span.text.splitlines(keepends=True):
            line.append(span._replace(text=piece))
            if piece.endswith("\n"):
                yield line
                line = []
    yield line


def _head(span: Span, room: int, weigh: Callable[[Span], int]) -> Span:
    """As much of the span's beginning as fits."""
    if weigh(span) <= room:
        return span
    room -= weigh(span._replace(text=""))
    totals = accumulate(weigh(Span(letter)) for letter in span.text[: max(room, 0)])
    fits = sum(total <= room for total in totals)
    space = span.text.rfind(" ", 0, fits) + 1
    return span._replace(text=span.text[: space if space > fits // 2 else fits])
