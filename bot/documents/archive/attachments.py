"""The files that people posted, as the archive files them."""

from pathlib import PurePosixPath

from bot.documents.archive.naming import keywords_in, slug
from bot.documents.binder import Binder
from bot.documents.tables import Row
from bot.ics.attachments import Attachment, show_size
from bot.ics.restricted import WITHHELD


def attachments(binder: Binder) -> list[Attachment]:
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
