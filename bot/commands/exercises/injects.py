"""An inject falls due, and arrives as an ordinary report or 213."""

import re

from bot.chat.text import Text, facts, hint, item_id, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.confiding import confide
from bot.clerk.registry import on_timer
from bot.clerk.tracking import Watch, show_card, watches
from bot.commands.exercises.controllers import controllers, exercise_of
from bot.commands.handing import hand_to
from bot.commands.holders import in_hand
from bot.commands.messages.sending import route, whole
from bot.commands.phrases import named
from bot.ics.exercises import Exercise, Inject, InjectStatus, in_order, show_offset
from bot.ics.items import Item, shorten
from bot.ics.messages import Message, MessageStatus
from bot.ics.people import Person
from bot.ics.reports import Report
from storage.bookkeeping import Timer
from storage.kinds.exercises import people_now

_INJECT = "inject"
_MOST_SUBJECT = 120


def to_come(clerk: Clerk) -> list[Inject]:
    return in_order(clerk.file.all(Inject, status=InjectStatus.WAITING))


def inject_line(clerk: Clerk, exercise: Exercise, inject: Inject) -> Text:
    """For a controller's eyes only."""
    if due := exercise.due(inject):
        when = clerk.when(due)
    elif inject.by_clock:
        when = f"{inject.after.seconds // 3600:02}{inject.after.seconds // 60 % 60:02}"
    else:
        when = show_offset(inject.after)
    route = f"213 from {inject.sender} to {clerk.chart.label(inject.to)}" if inject.to else None
    return facts(
        f"#{inject.number} {when}",
        route or f"report from {inject.sender}",
        shorten(inject.subject or inject.text, 120),
        inject.expected and f"Expected: {shorten(inject.expected, 120)}",
    )


@watches.register
def _watches(exercise: Exercise, clerk: Clerk) -> list[Watch]:
    coming = to_come(clerk) if exercise.since else []
    due = exercise.due(coming[0]) if coming else None
    return [Watch(_INJECT, due, due, str(coming[0].id))] if due else []


@on_timer(_INJECT)
def _send(clerk: Clerk, timer: Timer) -> None:
    exercise = exercise_of(clerk)
    inject, *later = to_come(clerk)
    assert exercise.voice_id
    (voice,) = people_now(clerk.file, [exercise.voice_id])
    item = _message(clerk, inject, inject.to, voice) if inject.to else _report(clerk, inject, voice)
    inject.status, inject.sent_at, inject.item = InjectStatus.SENT, clerk.now, item.ref
    clerk.touch(exercise)
    news = lines(
        text(f"Inject {inject.number} went as ", named(item), "."),
        inject.expected and f"Expected: {inject.expected}",
        None if later else text("That was the last. When play is over: ", hint("exercise end")),
    )
    for person in controllers(clerk, exercise):
        confide(clerk, person, news)
    if not (later or exercise.controllers):
        last = text(item_id(item.ref), " was the last inject. To finish: ", hint("exercise end"))
        confide(clerk, voice, last)


def _report(clerk: Clerk, inject: Inject, voice: Person) -> Item:
    report = Report(
        incident_id=clerk.incident.id,
        number=clerk.file.next_number(Report),
        author=voice,
        created_at=clerk.now,
        text=f"{inject.subject}\n{inject.text}" if inject.subject else inject.text,
        place=inject.place,
        relayed_for=inject.sender,
    )
    clerk.store.add(report)
    where = f" at {inject.place}" if inject.place else ""
    clerk.log(f"Reported {report.ref} from {inject.sender}{where}: {report.text}", report)
    holder = in_hand(clerk, report.holder)
    show_card(clerk, report, holder.section, "report", alert=holder.people)
    return report


def _letter(inject: Inject) -> tuple[str, str]:
    if inject.subject:
        return inject.subject, inject.text
    subject, *body = (part.strip() for part in re.split(r"[|\n]", inject.text, maxsplit=1))
    if subject and len(subject) <= _MOST_SUBJECT:
        return subject, "".join(body)
    return shorten(inject.text), inject.text


def _message(clerk: Clerk, inject: Inject, to: str, voice: Person) -> Item:
    subject, body = _letter(inject)
    message = Message(
        incident_id=clerk.incident.id,
        number=clerk.file.next_number(Message),
        author=voice,
        created_at=clerk.now,
        to=to,
        subject=subject,
        body="\n".join(filter(None, [body, inject.place and f"At {inject.place}"])) or None,
        priority=inject.priority,
        status=MessageStatus.REVIEW,
        # Its sender has no channel, so the reply goes under the addressee's own card.
        from_section=clerk.chart.desk(to).section,
        from_position=None,
        relayed_for=inject.sender,
        due=clerk.now + clerk.timing.reply_within(inject.priority),
        due_set_at=clerk.now,
    )
    route(clerk, message)
    clerk.store.add(message)
    label = clerk.chart.label(to)
    clerk.log(f"Sent {message.ref} for {inject.sender} to {label}: {whole(message)}", message)
    hand_to(clerk, message, (), "message")
    return message
