"""Finds telephone numbers and e-mail and chat addresses in what people wrote."""

import re

WITHHELD = "[contact withheld]"

_EMAIL = r"(?<![\w.+'-])[\w.+'-]{1,64}@[\w-]+(?:\.[\w-]+)*…?"
_MATRIX_ID = r"(?<!\w)@[\w.=/-]{1,64}:[\w-]+(?:[.:][\w-]+)*"
_NUMBER = (
    r"(?<![\w.+-])(?:"
    # International, North American, and national with a leading zero.
    r"\+\d(?:[ .()-]{0,2}\d){7,14}"
    r"|(?:1[ .-]?)?(?:\(\d{3}\)|[2-9]\d\d)[ ./-]?\d{3}[ .-]?\d{4}"
    r"|\(?0\d{1,4}\)?[ /-]\d{3,4}[ -]?\d{3,4}(?<!\d{4}[ -]\d{4}[ -]\d{4})|0\d{9,10}"
    # Local, which a frequency such as 146.5200 is not.
    r"|[2-9]\d\d-\d{4}"
    r")(?: ?(?:x|ext\.?) ?\d{1,5})?(?![\w-]|\.\d)"
)
_DETAIL = re.compile(f"{_EMAIL}|{_MATRIX_ID}|{_NUMBER}", re.IGNORECASE)


def without_contacts(words: str) -> str:
    return _DETAIL.sub(WITHHELD, words)
