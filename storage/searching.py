"""Queries on the database's own full-text indexes."""

import re
import unicodedata
from typing import Any, NamedTuple

from sqlalchemy import Table, func, literal_column, select, text

from bot.ics.incident import Incident
from bot.ics.journal import Entry
from bot.ics.restricted import Secret
from storage.kinds.secrets import secrets
from storage.open_work import Shortlist
from storage.store import Store
from storage.tables import journal

_MOST_TERMS = 20
_SIMPLE: Any = literal_column("'simple'")


class Term(NamedTuple):
    """Words that must stand together, as those of `M-4` or of a phrase in quotes."""

    words: list[str]
    # The last may be the start of a longer word.
    open_ended: bool


def terms_of(typed: str) -> list[Term]:
    """Only letters and digits are kept, so nothing that is typed is ever an operator."""
    terms = []
    for phrase, word in re.findall(r'["“]([^"”]*)["”]|(\S+)', unicodedata.normalize("NFC", typed)):
        spaced = (x if unicodedata.category(x)[0] in "LNM" else " " for x in phrase or word)
        if words := "".join(spaced).lower().split():
            open_ended = not phrase and len(words[-1]) > 2 and not words[-1].isdecimal()
            if open_ended and len(words[-1]) > 3:
                # So that "cots" finds "cot".
                words[-1] = words[-1].removesuffix("s")
            terms.append(Term(words, open_ended))
    return terms[:_MOST_TERMS]


class Search:
    def __init__(self, store: Store, incident: Incident, terms: list[Term]) -> None:
        self._session, self._id, self._terms = store._session, incident.id, terms

    def entries(self, most: int) -> Shortlist[Entry]:
        """Newest first."""
        where = self._matching(journal, "text")
        query = select(Entry).where(*where).order_by(journal.c.id.desc()).limit(most)
        first = list(self._session.scalars(query))
        count = select(func.count()).select_from(journal).where(*where)
        return Shortlist(first, (len(first) == most and self._session.scalar(count)) or len(first))

    def secrets(self) -> list[Secret]:
        query = select(Secret).where(*self._matching(secrets, "words"))
        return list(self._session.scalars(query.order_by(secrets.c.id.desc())))

    def _matching(self, table: Table, column: str) -> list[Any]:
        ours = table.c.incident_id == self._id
        if self._session.connection().dialect.name == "sqlite":
            index = f"{table.name}_search"
            match = f"{table.name}.id IN (SELECT rowid FROM {index} WHERE {index} MATCH :wanted)"
            wanted = " ".join(f'"{" ".join(x.words)}"{"*" * x.open_ended}' for x in self._terms)
            return [ours, text(match).bindparams(wanted=wanted)]
        words = func.to_tsvector(_SIMPLE, func.searchable(table.c[column]))
        phrases = (
            func.concat("'", func.searchable(" ".join(x.words)), "':*" if x.open_ended else "'")
            for x in self._terms
        )
        return [ours, *(words.op("@@")(func.to_tsquery(_SIMPLE, each)) for each in phrases)]
