"""How paper and radio traffic say that they belong to an exercise, or are real in spite of it."""

from bot.documents.binder import Binder
from bot.documents.pdf import Sheet
from bot.ics.exercises import EXERCISE_MARK, REAL_MARK, is_exercise
from storage.kinds.exercises import real_items


def mark_of(binder: Binder, ref: str | None) -> str | None:
    if not is_exercise(binder.incident):
        return None
    return REAL_MARK if ref in real_items(binder.incident, binder.file) else EXERCISE_MARK


def marked_sheets(binder: Binder, sheets: list[Sheet]) -> list[Sheet]:
    return [x | {"mark": mark} if (mark := mark_of(binder, x.get("ref"))) else x for x in sheets]


def with_mark(mark: str | None, words: str) -> str:
    return f"{mark}: {words}" if mark else words


def without_mark(words: str) -> str:
    return words.removeprefix(with_mark(EXERCISE_MARK, ""))
