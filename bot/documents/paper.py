"""The sizes that forms are printed in."""

from enum import StrEnum


class Paper(StrEnum):
    LETTER = "letter"
    A4 = "a4"
