"""The columns of an item that needs approval."""

from typing import Any

from sqlalchemy import JSON, Column, Text

from storage.columns import Instant
from storage.schema import required


def approval_columns() -> list[Column[Any]]:
    return [
        Column("awaiting", Text),
        Column("awaiting_since", Instant),
        required("signatures", JSON),
        Column("remark", Text),
    ]
