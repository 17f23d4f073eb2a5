"""`/ics form` and `/ics fetch`: the paperwork, and the files on an item, uploaded into the chat."""

from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.ids import read_full_id
from bot.chat.refusal import BadValue, Refusal
from bot.chat.text import Text, bold, facts, hint, item_id, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.letters import Document
from bot.clerk.registry import command
from bot.clerk.safe import item_called
from bot.commands.phrases import NOT_A_READER, discreetly, listing
from bot.commands.references import AnyItem
from bot.commands.values import YesOrNo, one_of, read_phrase
from bot.documents.archive.naming import slug
from bot.documents.binder import Binder, CannotExport
from bot.documents.paper import Paper
from bot.ics.attachments import Attachment, show_size
from bot.ics.items import Item
from bot.ics.restricted import WITHHELD, Secret

_ACRONYMS = ("aar", "iap", "taf", "csv", "xlsx", "json", "gpx", "kml")
_FORM_OF = {"M": "213", "T": "taf", "R": "report", "RR": "213rr", "DM": "221", "MTG": "231"}


def _forms(clerk: Clerk) -> list[str]:
    from bot.documents.exports import all_exports

    return list(all_exports())


def _read_form(typed: str, clerk: Clerk) -> str:
    from bot.documents.exports import export_named

    if read_full_id(typed):
        return typed
    try:
        return export_named(typed).name
    except CannotExport as error:
        raise BadValue(str(error).replace("no export", "no form")) from None


AForm = Annotated[str, Kind("FORM", _read_form, choices=_forms, shape="FORM")]
Which = Annotated[
    str, Kind("ID", read_phrase, take=lambda words, clerk: len(words), shape="ID|NAME")
]
APaper = Annotated[Paper, one_of({each.value: each for each in Paper})]
APeriod = Annotated[str, Kind("now|TIME", read_phrase, hint="now, or such as 2027-04-12T06:00")]


@command(
    "form",
    "form 213 M-1",
    "form 214 psc period:now",
    "form 211 blank:yes paper:a4",
    "form xlsx",
    title="Print a form",
)
def form(
    clerk: Clerk,
    name: AForm,
    which: Which | None = None,
    *,
    period: APeriod | None = None,
    paper: APaper = Paper.LETTER,
    blank: YesOrNo = False,
) -> Text:
    """Upload a form as a PDF: 213 M-1, taf T-1, 211, 214, 230, 233, 203, 207, summary. Also a
    table, the calendar, the archive, or a 213 for Winlink or flmsg."""
    from bot.documents.exports import export_named
    from bot.documents.forms import all_forms

    if ref := read_full_id(name):
        if ref.prefix not in _FORM_OF or which:
            raise Refusal(text("Say which form first, such as ", hint("form 213 M-1")))
        name, which = _FORM_OF[ref.prefix], str(ref)
    wanted, binder = (
        export_named(name),
        Binder(clerk.store, clerk.policy, clerk.incident, clerk.now),
    )
    if name in ("archive", "json") and not clerk.staff.in_command_or_general_staff(clerk.actor):
        clerk.require("docl", "have the whole record", or_else="the command and general staff")
    if blank and (name not in all_forms() or which or period):
        raise Refusal(f"A blank form takes no id or period. There are: {', '.join(all_forms())}.")
    try:
        wanted.check(which, period)
        item = None if blank else _item(clerk, binder, wanted.subject, which)
        start = period and binder.period_named(period).start.isoformat()
    except CannotExport as error:
        raise Refusal(str(error)) from None
    which = item.ref if item else which
    parts = ["blank" if blank else slug(clerk.incident.name), name, slug(which or "")]
    file_name = "-".join(filter(None, parts)) + wanted.suffix
    document = Document(file_name, name, which, start, paper, blank)
    caption = sentences(_title(name), item_id(item.ref) if item else which)
    return _send(clerk, document, caption, item)


def _title(name: str) -> str:
    if name[0].isdecimal():
        return f"ICS {name.upper()}"
    return name.upper() if name in _ACRONYMS else name.capitalize()


def _item(clerk: Clerk, binder: Binder, example: str, which: str | None) -> Item | None:
    """For a form that is about one item. In that item's thread its id is implied."""
    shape = read_full_id(example)
    kind = next((x for x in Item.__subclasses__() if shape and shape.prefix == x.PREFIX), None)
    implied = clerk.caller.thread if item_called(clerk.file, clerk.caller.thread) else None
    return binder.item(kind, which or implied) if kind else None


def _send(clerk: Clerk, document: Document, caption: Text, item: Item | None) -> Text:
    is_reader = item is not None and clerk.actor in clerk.safe.readers(item)
    if item and item.restricted and not is_reader:
        raise Refusal(text(item_id(item.ref), " is restricted."), NOT_A_READER)
    has_secrets = item and is_reader and clerk.file.one(Secret, item=item.ref)
    if has_secrets and not clerk.caller.event.direct:
        clerk.tell.upload(clerk.actor, document, text("🔒 ", caption))
        return text("It has restricted text, so I am sending it to you directly.")
    clerk.upload(document, caption)
    return text(f"{document.name} is on its way.")


@command("files", "files M-1")
def files(clerk: Clerk, item: AnyItem) -> Text:
    """List the files that are kept on an item. To add one, post it in the item's thread."""
    rows = [
        facts(bold(str(x.number)), x.name, show_size(x.size), f"{x.by}, {clerk.when(x.at)}")
        for x in clerk.file.all(Attachment, item=item.ref)
    ]
    if not rows:
        return text(item_id(item.ref), " has no files. Post one in its thread to keep it.")
    listed = lines(listing(f"Files on {item.ref}", rows), text("To have one: ", hint("fetch N")))
    return discreetly(
        clerk, listed, text(item_id(item.ref), " has files.") if item.restricted else None
    )


def _read_file(typed: str, clerk: Clerk) -> Attachment:
    number = int(typed) if typed.isascii() and typed.isdecimal() and len(typed) < 10 else 0
    if found := clerk.file.one(Attachment, number=number):
        return found
    raise BadValue(f"There is no file “{typed}”. To see an item's, with their numbers: files ID")


@command("fetch", "fetch 1")
def get_file(clerk: Clerk, n: Annotated[Attachment, Kind("N", _read_file)]) -> Text:
    """Upload again a file that is in the record, even if the chat has deleted it."""
    name = clerk.safe.read(n.name, clerk.actor)
    if n.restricted and name == WITHHELD:
        raise Refusal(f"File {n.number} is restricted.", NOT_A_READER)
    document = Document(f"file {n.number}", attachment=n.id)
    caption = text(f"File {n.number}, from {n.by} at {clerk.when(n.at)}")
    if n.restricted and not clerk.caller.event.direct:
        clerk.tell.upload(clerk.actor, document, text("🔒 ", caption))
        return text("It is restricted, so I am sending it to you directly.")
    clerk.upload(document, caption)
    return text(f"File {n.number} is on its way.")
