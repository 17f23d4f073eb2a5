"""Text from bytes, in whichever encoding another program saved them."""

import codecs
import re
import unicodedata
from contextlib import suppress
from typing import NamedTuple

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Likeliest first. A general detector misreads a short list of names, where these few do not.
_CODE_PAGES = {
    "cp1252": "Windows-1252",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "mac_roman": "Mac Roman",
    "cp850": "DOS code page 850",
}
_SAMPLE = 100_000
_STRAY = re.compile("[\udc80-\udcff]")
_LATIN, _CYRILLIC = "A-Za-zÀ-ÖØ-öø-ž", "Ѐ-џ"
_ODD = re.compile(
    # A sign within or against a word, a capital after a small letter, a run of accents, two
    # alphabets in one word.
    rf"(?<=[{_LATIN}{_CYRILLIC}])[‚ƒ„†‡ˆ‰‹˜¡-©¬-­¯±¶¸¹¼-¾×÷ˇ˘-˝─-▓]"
    rf"|[‚ƒ†‡ˆ‰‹˜¢-©¬¯¶¸¹³ˇ˘-˝─-▓](?=[{_LATIN}])"
    rf"|(?<=[a-z])[–•](?=[a-z])|(?<=[a-z])[À-ÖØ-ÞŒŠŽŸŚŹŤ]|[À-ÖØ-öø-ž](?=[À-ÖØ-öø-ž]{{2}})"
    rf"|[A-Za-z][{_CYRILLIC}]|[{_CYRILLIC}](?=[A-Za-z])"
)


class BadFile(Exception):
    """The message names the cause."""


class Decoded(NamedTuple):
    text: str
    # The code page that was assumed, if the file neither is Unicode nor says what it is.
    guessed: str | None = None


def decoded(data: bytes, declared: str | None = None) -> Decoded:
    """With `\\n` at the end of each line. Bytes that are good UTF-8 are hardly anything else."""
    found = _decode(data, declared)
    text = found.text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")
    text = text.rstrip("\x1a\0")
    if "\0" in text:
        raise BadFile("it is not a text file.")
    return Decoded(text, found.guessed)


def unicode_of(data: bytes) -> str:
    """The encoding that it is in if it is Unicode at all."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if marked is None and data[:2].count(0) == 1:
        return "utf-16-le" if data[1:2] == b"\0" else "utf-16-be"
    return marked or "utf-8"


def _decode(data: bytes, declared: str | None) -> Decoded:
    if declared and declared.lower() in ("iso-8859-1", "latin1", "latin-1"):
        # Programs that say so write Windows' quotation marks all the same.
        declared = "cp1252"
    single_byte = declared if declared and not declared.lower().startswith("utf") else None
    for encoding in filter(None, [unicode_of(data), single_byte]):
        with suppress(UnicodeError, LookupError):
            return Decoded(data.decode(encoding))
    if unicode_of(data) != "utf-8" or data.startswith(codecs.BOM_UTF8):
        raise BadFile("its Unicode text is damaged or cut short.")
    mixed = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(mixed))
    # A file in UTF-8 to which some other program has added.
    if sum(not each.isascii() for each in mixed) >= 2 * strays:
        mended = _STRAY.sub(lambda x: bytes([ord(x[0]) & 0xFF]).decode("cp1252", "replace"), mixed)
        return Decoded(mended, "UTF-8 mixed with Windows-1252")
    readings = []
    for encoding, name in _CODE_PAGES.items():
        with suppress(UnicodeError):
            readings.append(Decoded(data.decode(encoding), name))
    return min(readings, key=lambda each: len(_ODD.findall(each.text[:_SAMPLE])))


def one_line(words: str) -> str:
    """As it would be typed: composed, with single plain spaces and nothing invisible."""
    visible = re.sub("[\u200b\u2060\ufeff\0]", "", words)
    return " ".join(unicodedata.normalize("NFC", visible).split())
