"""File names and keywords, made from users' text."""

import re
import unicodedata

_MOST_KEYWORDS = 12
_COMMON = re.compile(
    r"the|and|for|with|from|that|this|are|was|were|has|have|had|will|can|our|you|your|its|not|but"
    r"|all|any|into|about|there|their|they|them|need|needs|please"
)


def slug(words: str) -> str:
    """Safe as a file's name on any system."""
    letters = unicodedata.normalize("NFKD", words).encode("ascii", "ignore").decode()
    return "-".join(re.findall(r"[a-z0-9]+", letters.lower()))[:40].rstrip("-")


def keywords_in(words: str) -> str:
    found = dict.fromkeys(re.findall(r"\b[^\W\d_]{3,30}\b", words.casefold()))
    return ", ".join([each for each in found if not _COMMON.fullmatch(each)][:_MOST_KEYWORDS])
