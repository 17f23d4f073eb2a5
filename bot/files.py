"""Reads a text file as people really save it."""

import codecs
import logging
from pathlib import Path

log = logging.getLogger(__name__)

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class BadFile(Exception):
    """The message names the file and the cause."""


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
        decoded = _decode(data, path)
    except UnicodeDecodeError:
        decoded = "\0"
    if "\0" in decoded:
        raise BadFile(f"{path} is not a text file. Save it as plain text, in UTF-8.")
    return decoded.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")


def unicode_of(data: bytes) -> str:
    """The encoding that it is in if it is Unicode at all."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if marked is None and data[:2].count(0) == 1:
        return "utf-16-le" if data[1:2] == b"\0" else "utf-16-be"
    return marked or "utf-8"


def _decode(data: bytes, path: Path) -> str:
    if unicode_of(data) != "utf-8" or data.startswith(codecs.BOM_UTF8):
        return data.decode(unicode_of(data))
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        decoded = data.decode("cp1252")
        if "\0" not in decoded:
            log.warning(
                "%s is not UTF-8, so it is read as Windows-1252: line %d has “%s”. "
                "If that is wrong, save the file as UTF-8.",
                path,
                decoded.count("\n", 0, error.start) + 1,
                decoded[error.start],
            )
        return decoded
