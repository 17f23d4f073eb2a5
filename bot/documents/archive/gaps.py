"""What is not in the archive."""

from collections.abc import Iterator

from bot.documents.actions import open_actions
from bot.documents.binder import Binder
from bot.documents.contact_details import without_contacts
from bot.ics import logged
from bot.ics.attachments import Attachment
from bot.ics.clues import Clue, ClueStatus
from bot.ics.items import Item
from bot.ics.journal import Head, first_fault
from bot.ics.messages import Message, MessageStatus
from bot.ics.reports import Report
from bot.ics.restricted import seals_in
from bot.ics.tasks import Task, TaskStatus


def gaps(binder: Binder) -> Iterator[str]:
    """What the record lacks, for whoever must chase it while people still remember."""
    incident = binder.incident
    if fault := first_fault(binder.file.journal(), [Head.of(incident)]):
        yield f"The journal is broken: {fault}."
    if not incident.closed_at:
        yield "The incident is still open, so the record may yet grow."
    for action in open_actions(binder):
        item = action.item
        if isinstance(item, Message):
            silent = "acknowledgement" if item.unacknowledged_since else "delivery"
            lack = "reply" if item.wants_reply else silent
        else:
            lack = "task and was not closed" if isinstance(item, Report) else "result"
        yield f"{item.ref} “{action.words.headline}” has no {lack}. It is with {action.holder}."
    for message in binder.messages:
        if message.status is MessageStatus.REPLIED:
            yield f"{message.ref} was answered, but nobody has filed it."
    for task in binder.file.items(Task, TaskStatus.DONE):
        if task.form and task.form.needs_debrief:
            yield f"{task.ref} was finished without a debrief."
    for clue in binder.file.items(Clue, ClueStatus.OPEN):
        yield f"{clue.ref} has no follow-up."
    for line in binder.journal:
        note = logged.NOTE.read(line.text) if line.item else None
        if note and logged.FILE_NOT_KEPT.fits(note["words"]):
            yield f"{line.item} lacks a file. {note['words']}"
    for person in binder.people:
        if not person.shifts and binder.lines_by(person):
            yield f"{person.name} worked but never signed in, so the 211 has no hours for them."
        elif person.on_duty:
            yield f"{person.name} has not signed out since {binder.stamp(person.shifts[-1].start)}."
        elif person.shifts and person.shifts[-1].end == incident.closed_at:
            yield f"{person.name} did not sign out, so their hours run to the incident's closing."
        if person.shifts and not person.agency:
            yield f"{person.name} gave no agency."


def withheld(binder: Binder) -> Iterator[str]:
    """What a public archive leaves out."""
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
