"""How a file says that it belongs to an exercise, or that an item is real in spite of one."""

from bot.ics.exercises import EXERCISE_MARK


def with_mark(mark: str | None, words: str) -> str:
    return f"{mark}: {words}" if mark else words


def without_mark(words: str) -> str:
    return words.removeprefix(with_mark(EXERCISE_MARK, ""))
