"""What the record lacks, for whoever must chase it while people still remember."""

from collections.abc import Iterator

from bot.documents.actions import open_actions
from bot.documents.binder import Binder
from bot.ics import logged
from bot.ics.clues import Clue, ClueStatus
from bot.ics.journal import Head, first_fault
from bot.ics.messages import Message, MessageStatus
from bot.ics.reports import Report
from bot.ics.tasks import Task, TaskStatus


def gaps(binder: Binder) -> Iterator[str]:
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
