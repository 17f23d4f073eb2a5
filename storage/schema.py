"""What tables are made of, and how a plain record is tied to one."""

from typing import Any

from sqlalchemy import Column, ForeignKey, Index, Integer, MetaData, Table, Text, UniqueConstraint
from sqlalchemy.orm import registry

from storage.columns import Instant, one_of

metadata = MetaData(
    naming_convention={
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "pk": "pk_%(table_name)s",
    }
)
TABLE_OF: dict[type, Table] = {}
_registry = registry(metadata=metadata)


def required(name: str, *kind: Any, **more: Any) -> Column[Any]:
    return Column(name, *kind, nullable=False, **more)


def table(name: str, *parts: Any, **more: Any) -> Table:
    return Table(name, metadata, Column("id", Integer, primary_key=True), *parts, **more)


def of_incident(name: str, *parts: Any) -> Table:
    return table(name, required("incident_id", ForeignKey("incidents.id")), *parts)


def item_table(name: str, status: Any, *parts: Any) -> Table:
    return of_incident(
        name,
        required("number", Integer),
        required("author_id", ForeignKey("people.id")),
        required("created_at", Instant),
        Column("finished_at", Instant),
        Column("latest_note", Text),
        required("status", one_of(status)),
        *parts,
        UniqueConstraint("incident_id", "number"),
        Index(None, "incident_id", "status", "number"),
        Index(None, "incident_id", "finished_at"),
        Index(None, "incident_id", "status", "finished_at"),
    )


def map_record(record: type, to: Table, **relationships: Any) -> None:
    TABLE_OF[record] = to
    _registry.map_imperatively(record, to, properties=relationships)
