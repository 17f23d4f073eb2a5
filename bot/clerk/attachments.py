"""Keeps a file as part of the record."""

import hashlib

from bot.clerk.clerk import Clerk
from bot.ics.attachments import Attachment, show_size
from bot.ics.items import Item, shorten
from storage.kinds.attachments import put_content

_MOST_NAME = 200


def attach(
    clerk: Clerk, item: Item | None, name: str, data: bytes, *, restricted: bool = False
) -> Attachment:
    """The journal has its hash. A restricted item's files are restricted too."""
    name, last = shorten(name, _MOST_NAME) or "file", clerk.file.one(Attachment)
    hidden = restricted or (item is not None and item.restricted)
    attachment = Attachment(
        incident_id=clerk.incident.id,
        number=last.number + 1 if last else 1,
        item=item.ref if item else None,
        name=clerk.seal(name) if hidden else name,
        size=len(data),
        sha256=hashlib.sha256(data).hexdigest(),
        by=clerk.actor.name,
        at=clerk.now,
    )
    facts = f"{attachment.name} ({show_size(len(data))}, SHA-256 {attachment.sha256})"
    clerk.log(f"Kept file {attachment.number}{f' on {item.ref}' if item else ''}: {facts}", item)
    put_content(clerk.store, attachment.sha256, data)
    return clerk.store.add(attachment)
