"""Attachments. Their bytes are in the database, so that a backup and a second host have them."""

from sqlalchemy import Column, Index, Integer, LargeBinary, Table, Text, UniqueConstraint, select
from sqlalchemy.dialects import postgresql, sqlite

from bot.ics.attachments import Attachment
from storage.columns import Instant
from storage.schema import map_record, metadata, of_incident, required
from storage.store import Store
from storage.tables import journal

attachments = of_incident(
    "attachments",
    required("number", Integer),
    Column("item", Text),
    required("name", Text),
    required("size", Integer),
    required("sha256", Text),
    required("by", Text),
    required("at", Instant),
    UniqueConstraint("incident_id", "number"),
    Index(None, "incident_id", "item"),
    Index(None, "incident_id", "sha256"),
)
# However often a file is posted, its bytes are kept once.
contents = Table(
    "contents", metadata, Column("sha256", Text, primary_key=True), required("data", LargeBinary)
)
map_record(Attachment, attachments)


def put_content(store: Store, sha256: str, data: bytes) -> None:
    connection = store._session.connection()
    insert = sqlite.insert if connection.dialect.name == "sqlite" else postgresql.insert
    connection.execute(insert(contents).on_conflict_do_nothing(), {"sha256": sha256, "data": data})


def content_of(store: Store, attachment: Attachment) -> bytes:
    query = select(contents.c.data).filter_by(sha256=attachment.sha256)
    return bytes(store._session.scalar(query) or b"")


def hash_in_journal(store: Store, attachment: Attachment) -> bool:
    there = (journal.c.incident_id == attachment.incident_id) & (journal.c.item == attachment.item)
    query = select(journal.c.id).where(there, journal.c.text.contains(attachment.sha256))
    return store._session.scalar(query.limit(1)) is not None
