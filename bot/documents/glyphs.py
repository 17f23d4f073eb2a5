"""The fonts of the forms, and how to show a character that none of them has."""

import logging
import unicodedata
from functools import cache
from importlib.resources import files
from pathlib import Path

import typst
from fontTools.ttLib import TTFont

# It warns of every oddity in the system's fonts.
logging.getLogger("fontTools").setLevel(logging.ERROR)

_OWN_FONTS = Path(str(files("font_roboto"))) / "files"
# Scripts such as Persian and Hindi are spelt with the two joiners.
_KEPT = "\n\u200c\u200d"
# A taller pile of accents on one letter would print over the lines above it.
_MARKS, _MOST_MARKS = ("Mn", "Me", "Cf"), 3
# The two selectors only choose between styles of the character before them.
_PLAINER = str.maketrans({"\t": "    ", "\r": None, "\ufe0e": None, "\ufe0f": None})


@cache
def fonts() -> typst.Fonts:
    return typst.Fonts(include_embedded_fonts=False, font_paths=[_OWN_FONTS])


def legible(words: str, *, system_fonts: bool) -> str:
    """A character that cannot be printed becomes its code point, such as `[U+4E2D]`."""
    if words.isascii() and words.isprintable():
        return words
    composed = unicodedata.normalize("NFC", words.translate(_PLAINER))
    shown, marks = [], 0
    for each in composed:
        marks = marks + 1 if unicodedata.category(each) in _MARKS else 0
        shown.append(_shown(each, system_fonts) if marks <= _MOST_MARKS else _spelt_out(each))
    return "".join(shown)


@cache
def _shown(character: str, system_fonts: bool) -> str:
    point, category = ord(character), unicodedata.category(character)
    if character in _KEPT:
        return character
    # Controls include the marks that reverse what follows, with which a form could be made to lie.
    if not category.startswith("C"):
        if point in _repertoire(str(_OWN_FONTS / "Roboto-Regular.ttf"), 0):
            return character
        if system_fonts and any(point in _repertoire(*each) for each in _system_fonts()):
            return character
    return _spelt_out(character)


def _spelt_out(character: str) -> str:
    name = unicodedata.name(character, "") if unicodedata.category(character) == "So" else ""
    return f"[U+{ord(character):04X}{name and ' '}{name}]"


@cache
def _system_fonts() -> list[tuple[str, int]]:
    # macOS has hidden fonts, one of which draws a box for every character.
    usable = (x for x in fonts().fonts() if not x.family.startswith((".", "LastResort")))
    return list({each.family: (each.path, each.index) for each in usable if each.path}.values())


@cache
def _repertoire(path: str, index: int) -> frozenset[int]:
    try:
        with TTFont(path, fontNumber=index, lazy=True) as font:
            return frozenset(font.getBestCmap() or ())
    except Exception:  # A damaged font can fail in any way, and then it has nothing to offer.
        return frozenset()
