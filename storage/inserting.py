"""Writes one record in a fraction of the time that a flush of the session takes."""

from functools import cache
from typing import Any, TypeVar, cast

from sqlalchemy import insert
from sqlalchemy.orm import Session, make_transient_to_detached

from storage.schema import TABLE_OF

R = TypeVar("R")


@cache
def _insert(kind: type) -> Any:
    return insert(TABLE_OF[kind])


def insert_now(session: Session, record: R, **foreign_keys: int) -> R:
    """For a record whose relatives are written already. The session then tracks it as usual."""
    kind, new = cast(type, type(record)), cast(Any, record)
    for name, key in foreign_keys.items():
        setattr(new, name, key)
    values = {name: value for name, value in vars(new).items() if name in TABLE_OF[kind].c}
    new.id = session.connection().execute(_insert(kind), values).inserted_primary_key[0]  # type: ignore[index]
    make_transient_to_detached(new)
    session.add(new)
    return record
