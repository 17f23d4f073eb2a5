"""The files that people posted, and what a public archive leaves out."""

from collections.abc import Iterator
from pathlib import PurePosixPath

from bot.documents.archive.naming import keywords_in, slug
from bot.documents.binder import Binder
from bot.documents.contact_details import without_contacts
from bot.documents.tables import Row
from bot.ics.attachments import Attachment, show_size
from bot.ics.items import Item
from bot.ics.restricted import WITHHELD, seals_in


def enclosures(binder: Binder) -> list[Attachment]:
    """Nothing can take contact details out of a photograph, so the public gets none."""
    kept = [] if binder.public else binder.file.all(Attachment)
    return [each for each in kept if not each.restricted or binder.read(each.name) != WITHHELD]


def path_of(binder: Binder, attachment: Attachment) -> str:
    name = PurePosixPath(binder.read(attachment.name))
    stem = "_".join(filter(None, [f"{attachment.number:04}", slug(name.stem)]))
    suffix = slug(name.suffix)[:10]
    return f"attachments/{attachment.item or 'imported'}/{stem}{suffix and '.'}{suffix}"


def index_row(binder: Binder, each: Attachment) -> Row:
    notes = [each.item and f"On {each.item}", show_size(each.size), f"SHA-256 {each.sha256}"]
    about = ", ".join(filter(None, ["Restricted" if each.restricted else None, *notes]))
    keywords = keywords_in(f"attachment {binder.read(each.name)}")
    number = f"File {each.number}"
    return [each.at, each.by, "", each.name, keywords, about, number, path_of(binder, each)]


def withheld(binder: Binder) -> Iterator[str]:
    items = [each for kind in Item.__subclasses__() for each in binder.file.all(kind)]
    restricted = {each.ref: None for each in items if each.restricted}
    for ref in restricted:
        yield f"{ref} is restricted: its form and its text."
    for line in binder.journal:
        where = f"Journal entry {line.number}{f', on {line.item}' if line.item else ''}"
        if seals_in(line.text) and line.item not in restricted:
            yield f"{where}: restricted text."
        if without_contacts(f"{line.by} {line.text}") != f"{line.by} {line.text}":
            yield f"{where}: contact details, there and wherever its words are repeated."
    for each in binder.file.all(Attachment):
        why = "restricted" if each.restricted else "a file cannot be searched for contact details"
        yield f"File {each.number}{f', on {each.item}' if each.item else ''}: {why}."
