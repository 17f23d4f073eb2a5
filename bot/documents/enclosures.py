"""Puts the files that were entered as parts of a plan at the end of its PDF."""

import json
from datetime import datetime
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import typst
from pypdf import PageObject, PdfReader, PdfWriter, Transformation

from bot.documents.binder import Binder
from bot.documents.glyphs import fonts
from bot.documents.paper import Paper
from bot.documents.pdf import typeset
from bot.ics.attachments import Attachment
from storage.kinds.attachments import content_of

_MOST_PAGES = 100
_STAMP_MARGIN = 18
_PICTURES = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpg", b"GIF8": "gif", b"RIFF": "webp"}
_PAGE = """#let given = json(bytes(sys.inputs.given))
#set page(given.paper, margin: 36pt)
#image(given.file, width: 100%, height: 100%, fit: "contain")"""


def with_enclosures(
    pdf: bytes, binder: Binder, digests: list[str], paper: Paper, made: datetime
) -> bytes:
    """PDFs and pictures become pages. Any other file, or one that is damaged, is attached."""
    writer = PdfWriter(clone_from=BytesIO(pdf))
    # Other people's pages may not be PDF/A, so the whole must not claim to be.
    writer.xmp_metadata = None
    mark = binder.mark()
    stamp = PdfReader(BytesIO(typeset("stamp", [{"mark": mark}], paper, made))) if mark else None
    for digest in dict.fromkeys(digests):
        # Never under a restricted name that the same bytes may also have.
        kept = next(
            (x for x in binder.file.all(Attachment, sha256=digest) if not x.restricted), None
        )
        if kept is None:
            continue
        data = content_of(binder.store, kept)
        try:
            first = len(writer.pages)
            writer.append(_pages(data, paper, made), import_outline=False)
            if stamp:
                for page in writer.pages[first:]:
                    _stamp(page, stamp.pages[0])
        except Exception:
            writer.add_attachment(kept.name, data)
    out = BytesIO()
    writer.write(out)
    return out.getvalue()


def _stamp(page: PageObject, stamp: PageObject) -> None:
    """In its top right corner."""
    page.transfer_rotation_to_content()
    x = page.cropbox.right - stamp.mediabox.width - _STAMP_MARGIN
    y = page.cropbox.top - stamp.mediabox.height - _STAMP_MARGIN
    page.merge_transformed_page(stamp, Transformation().translate(x, y))


def _pages(data: bytes, paper: Paper, made: datetime) -> PdfReader:
    if suffix := next((x for start, x in _PICTURES.items() if data.startswith(start)), None):
        with TemporaryDirectory() as folder:
            Path(folder, f"picture.{suffix}").write_bytes(data)
            Path(folder, "page.typ").write_text(_PAGE)
            given = {
                "paper": "a4" if paper is Paper.A4 else "us-letter",
                "file": f"picture.{suffix}",
            }
            page = typst.Compiler(Path(folder, "page.typ"), Path(folder), fonts()).compile(
                sys_inputs={"given": json.dumps(given)}, timestamp=int(made.timestamp())
            )
        assert isinstance(page, bytes)
        data = page
    if b"%PDF" not in data[:1024]:
        raise ValueError("it is no PDF")
    reader = PdfReader(BytesIO(data))
    if not 0 < len(reader.pages) <= _MOST_PAGES:
        raise ValueError("it has too many pages")
    return reader
