"""Reads a text file as people really save it."""

import logging
from pathlib import Path

from bot.decoding import BadFile, decoded

__all__ = ["BadFile", "read_text"]

log = logging.getLogger(__name__)


def read_text(path: Path, most_bytes: int) -> str:
    """With `\\n` at the end of each line, whatever the encoding and line endings were."""
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except OSError as error:
        raise BadFile(f"Cannot read {path}: {error.strerror}.") from None
    if len(data) > most_bytes:
        raise BadFile(f"{path} is over the limit of {most_bytes // 2**20} MB.")
    try:
        text, guessed = decoded(data)
    except BadFile:
        raise BadFile(f"{path} is not a text file. Save it as plain text, in UTF-8.") from None
    if guessed:
        doubtful = next((n for n, x in enumerate(text.split("\n"), start=1) if not x.isascii()), 1)
        log.warning(
            "%s is not UTF-8, so it is read as %s: check the accents from line %d on. "
            "If they are wrong, save the file as UTF-8.",
            *(path, guessed, doubtful),
        )
    return text
