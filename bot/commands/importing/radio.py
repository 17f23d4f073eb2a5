"""A 213 from a radio operator becomes a numbered message, or the reply to one."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta

from bot.chat.recognition import MOST_TEXT
from bot.chat.text import Text, item_id, lines, text
from bot.clerk.attachments import attach
from bot.clerk.clerk import Clerk
from bot.clerk.importing import Arrival, importer
from bot.clerk.safe import item_called
from bot.clerk.tracking import show_card
from bot.commands.handing import hand_to
from bot.commands.messages.answering import record_reply
from bot.commands.messages.sending import receipt, route, whole
from bot.commands.phrases import named
from bot.commands.references import people_called
from bot.documents.incoming.flmsg import read_flmsg
from bot.documents.incoming.radiogram import Radiogram
from bot.documents.incoming.winlink import read_b2f, read_save_data, read_xml
from bot.documents.marks import with_mark, without_mark
from bot.documents.radio.blocks import Party
from bot.files import BadFile
from bot.ics.attachments import Attachment
from bot.ics.exercises import EXERCISE_MARK, is_exercise
from bot.ics.items import shorten
from bot.ics.messages import UNFILED, Message, MessageStatus, Reply
from storage.kinds.imports import messages_around

_READERS: dict[bytes, Callable[[bytes], Radiogram]] = {
    rb"(?s)\A(?:\[WRAP:beg\].{0,300})?<flmsg>": read_flmsg,
    rb"(?ms)\A[\w-]+: (?=.*^Body: *\d)(?:(?<=^Mid: )|(?=.*^Mid: ))": read_b2f,
    rb"(?s)\A<(?:.*<)?RMS_Express_Form\b": read_xml,
    rb'(?s)\A\{.*"(?:subjectline|fm_name|to_name)"\s*:': read_save_data,
}
_PARTS = re.compile(r"\s*(?:[,;()]|\s[-–]\s|/)\s*")
_ROUTINE = 3
_MOST_NAME = 120


def _reader(file: Arrival) -> Callable[[bytes], Radiogram] | None:
    marks = (mark for mark in _READERS if re.search(mark, file.head, re.IGNORECASE))
    return _READERS.get(next(marks, b""))


@importer("a radio 213", fits=lambda x: bool(_reader(x)), most_bytes=2**20, can_restrict=True)
def _enter(clerk: Clerk, file: Arrival) -> Text:
    read = _reader(file)
    assert read
    form = _checked(read(file.data))
    if is_exercise(clerk.incident):
        # Going out again it is marked again.
        form = replace(form, subject=without_mark(form.subject), message=without_mark(form.message))
    elif form.is_exercise:
        # Somebody's drill must not pass for real traffic.
        form = replace(form, subject=with_mark(EXERCISE_MARK, without_mark(form.subject)))
    file.guessed = form.guessed
    sent = form.moment(form.written, clerk.now, clerk.incident.zone)
    nearby = messages_around(clerk.file, sent, timedelta(minutes=1)) if sent else []
    for kept in clerk.file.all(Attachment, sha256=hashlib.sha256(file.data).hexdigest()):
        # It may only have been posted in some other item's thread.
        item = item_called(clerk.file, kept.item)
        if isinstance(item, Message):
            nearby.append(item)
    message = next((each for each in nearby if _says_the_same(clerk, each, form)), None)
    if message and not _new_reply(clerk, message, form):
        return _known(message)
    if message:
        answer = text("It is the reply to ", named(message), ".")
    else:
        message, answer = _new_message(clerk, form, sent, file.restricted)
    if form.reply:
        _reply(clerk, message, form, file.restricted or message.restricted)
    attach(clerk, message, file.name, file.data, restricted=file.restricted)
    return answer


def _checked(form: Radiogram) -> Radiogram:
    if not (form.subject or form.message):
        raise BadFile("its subject and its message are both empty.")
    for block, words in (
        ("subject", form.subject),
        ("message", form.message),
        ("reply", form.reply),
    ):
        if len(words) > MOST_TEXT:
            raise BadFile(f"its {block} is {len(words):,} characters; the limit is {MOST_TEXT:,}.")

    def brief(party: Party) -> Party:
        return Party(shorten(party.name, _MOST_NAME), shorten(party.position, _MOST_NAME))

    return replace(
        form,
        subject=form.subject or shorten(form.message.partition("\n")[0]),
        written=shorten(form.written, 40),
        to=brief(form.to),
        sender=brief(form.sender),
        approver=brief(form.approver),
        replier=brief(form.replier),
    )


def _known(message: Message) -> Text:
    return text("That 213 is already ", named(message), ", so nothing was added.")


def _letters(clerk: Clerk, words: str | None) -> str:
    """What survives the journey out and back."""
    return "".join(clerk.safe.read(words or "", None).split())


def _says_the_same(clerk: Clerk, message: Message, form: Radiogram) -> bool:
    ours = (message.body or message.subject, message.sender, message.subject)
    body, sender, subject = (_letters(clerk, each) for each in ours)
    return (
        body == _letters(clerk, form.message or form.subject)
        and (not message.body or subject == _letters(clerk, form.subject))
        and _letters(clerk, _sender(form)).startswith(sender)
    )


def _new_reply(clerk: Clerk, message: Message, form: Radiogram) -> bool:
    had, reply = [_letters(clerk, x.text) for x in message.replies], _letters(clerk, form.reply)
    # Several replies are exported as one.
    return bool(reply) and reply not in had and not (had[1:] and all(x in reply for x in had))


def _sender(form: Radiogram) -> str:
    return form.sender.name or form.sender.position or "an unnamed station"


def _addressee(clerk: Clerk, to: Party) -> str | None:
    """A name and a position may share one field, in either order."""
    whole_fields = [to.name, to.position]
    spellings = [*whole_fields, *(part for each in whole_fields for part in _PARTS.split(each))]
    # A short part such as “So” is a name, unless it is in capitals.
    desks = [
        desk
        for each in spellings
        if (len(each) > 3 or each.isupper() or each in whole_fields)
        and (desk := clerk.chart.find(each))
    ]
    if desks:
        return desks[0] if len({clerk.chart.desk(each) for each in desks}) == 1 else None
    people = [] if to.position else people_called(clerk, to.name)
    held = clerk.staff.positions_of(people[0]) if len(people) == 1 else []
    return held[0].code if held else None


def _new_message(
    clerk: Clerk, form: Radiogram, sent: datetime | None, restricted: bool
) -> tuple[Message, Text]:
    def kept(words: str) -> str:
        return clerk.seal(words) if restricted else words

    to = _addressee(clerk, form.to)
    message = Message(
        incident_id=clerk.incident.id,
        number=clerk.file.next_number(Message),
        author=clerk.actor,
        created_at=sent or form.stamp or clerk.now,
        to=to or "msgl",
        subject=kept(form.subject),
        body=kept(form.message) if form.message not in ("", form.subject) else None,
        priority=_ROUTINE,
        status=MessageStatus.REVIEW,
        from_section=clerk.home,
        from_position=clerk.actor_position,
        relayed_for=kept(_sender(form)),
        due=clerk.now + clerk.timing.reply_within(_ROUTINE),
        due_set_at=clerk.now,
    )
    if to and not form.reply:
        route(clerk, message)
    else:
        message.deliver(clerk.now)
    clerk.store.add(message)
    label = clerk.chart.label(message.to)
    clerk.log(f"Sent {message.ref} for {message.sender} to {label}: {whole(message)}", message)
    blocks = {
        "to": form.to,
        "from": form.sender,
        "dated": form.written,
        "approved by": form.approver,
    }
    heading = kept("; ".join(f"{name} {x}" for name, x in blocks.items() if str(x)) or "no heading")
    clerk.log(f"{message.ref} came by {form.program}: {heading}", message)
    message.latest_note = f"by {form.program}: {heading}"
    if form.reply:
        show_card(clerk, message, clerk.chart.desk(message.to).section, "message")
        where = text(item_id(message.ref), " came with its reply, so it waits for none.")
    else:
        hand_to(clerk, message, (), "message")
        where = receipt(clerk, message)
    show_card(clerk, message, message.from_section, "message")
    when = f"{message.created_at.astimezone(clerk.incident.zone):%Y-%m-%d %H%M}"
    unknown = "Its addressee" if restricted or not str(form.to) else f"“{form.to}”"
    return message, lines(
        text(f"Read a {form.program} 213: ", named(message), f" from {message.sender}, {when}."),
        None if to else f"{unknown} is no section or position, so it goes to the {label}.",
        None if sent else _undated(form),
        where,
    )


def _undated(form: Radiogram) -> str:
    instead = f"when {form.program} sent it" if form.stamp else "the time of import"
    return f"Its date and time, “{form.written}”, are not clear, so it has {instead}."


def _reply(clerk: Clerk, message: Message, form: Radiogram, restricted: bool) -> None:
    words = clerk.seal(form.reply) if restricted else form.reply
    by = str(form.replier) or "an unnamed station"
    if message.status not in UNFILED:
        raise BadFile(f"it is a reply to {message.ref}, which is already marked {message.status}.")
    at = form.moment(form.reply_written, clerk.now, clerk.incident.zone) or form.stamp or clerk.now
    record_reply(clerk, message, Reply(text=words, by=by, position=None, at=at), by)
