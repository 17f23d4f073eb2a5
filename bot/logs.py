"""The log, on standard error, as text or JSON lines. No token or password gets through it."""

import json
import logging
import re
from collections.abc import Iterable
from datetime import UTC, datetime

_HIDDEN = "[hidden]"
# Hiding a shorter one would blot out ordinary words, and so give it away.
_SHORTEST_SECRET = 6
_LOOKS_SECRET = re.compile(
    r"""
    \b(?:xox[a-z]|xapp)-[\w-]+ | \b(?:syt|syr|mct|mat)_\w+
    | (?<=access_token=)[^&\s'"]+ | (?<=ticket=)[^&\s'"]+ | (?<=password=)[^&\s'"]+
    | (?<=Bearer\ )[^\s'"]+ | (?<=hooks\.slack\.com/)[^\s'"]+
    """,
    re.VERBOSE,
)
_PASSWORD_IN_URL = re.compile(r"(://[^\s:/@]*:)[^\s/]+(?=@)")

_secrets: set[str] = set()


def keep_secret(secrets: Iterable[str | None]) -> None:
    _secrets.update(each for each in secrets if each and len(each) >= _SHORTEST_SECRET)


def redacted(words: str) -> str:
    for secret in sorted(_secrets, key=len, reverse=True):
        words = words.replace(secret, _HIDDEN).replace(repr(secret)[1:-1], _HIDDEN)
    return _PASSWORD_IN_URL.sub(rf"\1{_HIDDEN}", _LOOKS_SECRET.sub(_HIDDEN, words))


class _Text(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return redacted(super().format(record))


class _Json(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "at": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "source": record.name,
            "message": redacted(record.getMessage()),
        }
        if record.exc_info:
            entry["traceback"] = redacted(self.formatException(record.exc_info))
        return json.dumps(entry)


def start_logging(*, as_json: bool = False) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Json() if as_json else _Text("%(asctime)s %(levelname)s %(message)s"))
    logging.basicConfig(handlers=[handler], force=True)
    logging.captureWarnings(True)
    logging.getLogger("bot").setLevel(logging.INFO)
    # It warns of every error response, which the adapter reports itself.
    logging.getLogger("nio").setLevel(logging.ERROR)
