"""Sending a 213, and what its sender can change afterwards."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Any

from bot.chat.declaration import Kind
from bot.chat.text import Text, hint, item_id, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.tracking import show_card
from bot.commands.checkins.contact import heard_from_actor
from bot.commands.handing import hand_to
from bot.commands.holders import in_hand
from bot.commands.lateness import When
from bot.commands.messages.card import message_line, require_status
from bot.commands.phrases import listing, named, verb
from bot.commands.references import Addressee, AMessage
from bot.commands.values import (
    YES_OR_NO,
    FutureTime,
    Priority,
    Prose,
    RelayedFor,
    Restricted,
    read_text,
)
from bot.ics import near_copies
from bot.ics.messages import ON_THE_CLOCK, UNFILED, Message, MessageStatus
from bot.ics.positions import Section

SENDER_OR_MESSAGE_UNIT = "Its sender, or the Message Unit Leader"


def _read_letter(typed: str, context: Any) -> tuple[str, str | None]:
    subject, *body = (part.strip() for part in re.split(r"[|\n]", typed.lstrip("| \n"), maxsplit=1))
    return read_text(subject), read_text("".join(body)) or None


Letter = Annotated[
    tuple[str, str | None],
    Kind(
        "TEXT",
        _read_letter,
        shape="SUBJECT [| BODY]",
        free_text=True,
        heading="Subject",
        caption="Message",
    ),
]


@command(
    "213 send",
    "213 logistics Need 40 blankets | For the gym, north door. priority:2",
    '213 psc Road report due:1400 from:"County EOC"',
    "213 sofr A volunteer is hurt | Chest pain, taken to County General. restricted:yes",
    "213 logistics Need a generator when:0540 from:Shelter",
    "213 send finance Time sheets are in reply:no",
    also=["213"],
    title="General Message (213)",
)
def send(
    clerk: Clerk,
    to: Addressee,
    subject: Letter,
    *,
    priority: Priority = 3,
    due: FutureTime | None = None,
    reply: Annotated[bool, replace(YES_OR_NO, caption="Reply needed")] = True,
    from_: RelayedFor | None = None,
    when: When | None = None,
    restricted: Restricted | None = None,
) -> Text:
    """Send a General Message to a section or position. from: names someone you are relaying."""
    message = Message(
        incident_id=clerk.incident.id,
        number=clerk.file.next_number(Message),
        author=clerk.actor,
        created_at=clerk.happened,
        to=to,
        subject=subject[0],
        body=subject[1],
        priority=priority,
        status=MessageStatus.REVIEW,
        from_section=clerk.home,
        from_position=clerk.actor_position,
        relayed_for=from_,
        wants_reply=reply,
        due=due or clerk.now + clerk.timing.reply_within(priority),
        due_set_at=clerk.now,
    )
    warning = () if message.restricted else _near_copy_warning(clerk, message)
    route(clerk, message)
    clerk.store.add(message)
    relayed = f" for {from_}" if from_ else ""
    clerk.log(f"Sent {message.ref}{relayed} to {clerk.chart.label(to)}: {whole(message)}", message)
    hand_to(clerk, message, (), "message")
    show_card(clerk, message, message.from_section, "message")
    heard_from_actor(clerk, f"sent {message.ref}")
    return lines(receipt(clerk, message), warning)


def whole(message: Message) -> str:
    return f"{message.subject} | {message.body}" if message.body else message.subject


def route(clerk: Clerk, message: Message) -> None:
    """To review where that desk is staffed, unless priority 1, restricted or the reviewer's."""
    reviewers = [] if message.restricted else clerk.staff.at_desk("msgl")
    if reviewers and message.priority > 1 and message.author not in reviewers:
        message.status = MessageStatus.REVIEW
    else:
        message.deliver(clerk.now)


def receipt(clerk: Clerk, message: Message) -> Text:
    where = f"sent to {in_hand(clerk, message.to).label}"
    if message.status is MessageStatus.REVIEW:
        where = f"for {clerk.chart.label(message.to)} is in review with the Message Unit Leader"
    clock = f"Reply due {clerk.when(message.due)}." if message.wants_reply else "No reply needed."
    return text(item_id(message.ref), f" {where}. {clock}")


def _near_copy_warning(clerk: Clerk, message: Message) -> Text:
    oldest, since = message.number - near_copies.AMONG, clerk.now - near_copies.LOOK_BACK
    for each in clerk.file.open.wordings(UNFILED, oldest, since, near_copies.MOST_COMPARED):
        alike = near_copies.is_near_copy(message, each)
        if alike and (earlier := clerk.file.item(Message, each.number)) and not earlier.restricted:
            sent = f", sent by {earlier.sender} at {clerk.when(earlier.created_at)}."
            strike = text("If it is the same: ", verb("duplicate", message, earlier.ref))
            return sentences(text("⚠️ It looks like ", named(earlier), sent), strike)
    return ()


def require_sender(clerk: Clerk, message: Message, act: str) -> None:
    if clerk.actor is not message.author:
        clerk.require("msgl", f"{act} {message.ref}", or_else=f"its sender, {message.author.name},")


def tell_concerned(clerk: Clerk, message: Message, news: Text, event: str) -> None:
    """Tell whoever has it in hand and its sender, unless they are the one who typed."""
    holder = in_hand(clerk, message.holder)
    audiences = {message.from_section: [message.author]}
    if message.status in ON_THE_CLOCK or message.unacknowledged_since:
        audiences.setdefault(holder.section, []).extend(holder.people)
    for section, people in audiences.items():
        if alert := clerk.others(people):
            clerk.tell.post(section, news, event, alert=alert, thread=message.ref)


@command("213 due", "213 due M-1 +2h", title="New time for the reply", who=SENDER_OR_MESSAGE_UNIT)
def retime(clerk: Clerk, message: AMessage, time: FutureTime) -> Text:
    """Give a message a new time for its reply."""
    require_sender(clerk, message, "re-time")
    require_status(message, "given a new time", *ON_THE_CLOCK)
    sooner = time < message.due
    message.due, message.due_set_at = time, clerk.now
    clerk.log(f"Set {message.ref} due at {clerk.when(time)}", message)
    news = text(named(message), f" is now due at {clerk.when(time)}.")
    if sooner:
        tell_concerned(clerk, message, news, "retimed")
    return news


@command("213 priority", "213 priority M-1 1", who=SENDER_OR_MESSAGE_UNIT)
def reprioritise(clerk: Clerk, message: AMessage, n: Priority) -> Text:
    """Change a message's priority. A higher one brings its due time forward."""
    require_sender(clerk, message, "change the priority of")
    require_status(message, "given a new priority", *ON_THE_CLOCK, MessageStatus.DELIVERED)
    raised, message.priority = n < message.priority, n
    clerk.log(f"Set {message.ref} to priority {n}", message)
    news = text(named(message), f" is now priority {n}.")
    if raised:
        due = clerk.now + clerk.timing.reply_within(n)
        if due < message.due:
            message.due, message.due_set_at = due, clerk.now
        if n == 1:
            message.deliver(clerk.now)
        hand_to(clerk, message, news, "message")
    return sentences(news, f"Reply due {clerk.when(message.due)}." if message.wants_reply else None)


@command("213 cancel", "213 cancel M-1 The shelter has enough", who=SENDER_OR_MESSAGE_UNIT)
def cancel(clerk: Clerk, message: AMessage, why: Prose) -> Text:
    """Strike a message. It stays in the record."""
    require_sender(clerk, message, "cancel")
    require_status(message, "cancelled", *UNFILED)
    news = text(named(message), f" is cancelled by {clerk.actor.name}: {why}")
    tell_concerned(clerk, message, news, "cancelled")
    message.finish(MessageStatus.CANCELLED, clerk.now, why)
    clerk.log(f"Cancelled {message.ref}: {why}", message)
    return text(named(message), " is cancelled.")


def by_section(clerk: Clerk, statuses: Sequence[MessageStatus], most: int | None = None) -> Text:
    """Most pressing first under each section addressed."""
    counts, lists = clerk.file.open.addressees(statuses), []
    for section in Section:
        if desks := [each for each in counts if clerk.chart.desk(each).section is section]:
            messages = clerk.file.open.messages(statuses, desks, most)
            messages.sort(key=lambda each: each.status not in ON_THE_CLOCK)
            rows, total = [message_line(clerk, x) for x in messages], sum(counts[x] for x in desks)
            lists.append(listing(f"213s to {section.label}", rows, most, "213 list", total=total))
    return lines(*lists)


@command("213 list", "213 list")
def list_messages(clerk: Clerk) -> Text:
    """List the messages that are not yet filed, by section."""
    listed = by_section(clerk, UNFILED)
    return listed or text("No message is open. Send one with ", hint("213 TO SUBJECT"))
