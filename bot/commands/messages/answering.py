"""What the addressee does with a 213, and filing it."""

from bot.chat.refusal import Refusal
from bot.chat.text import Text, hint, item_id, lines, sentences, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.handing import hand_to
from bot.commands.holders import in_hand
from bot.commands.lateness import When, require_after
from bot.commands.messages.card import require_status
from bot.commands.notes import add_note
from bot.commands.phrases import named, speaker, verb
from bot.commands.references import Addressee, AMessage
from bot.commands.values import Prose, RelayedFor, Restricted
from bot.ics import logged
from bot.ics.messages import ON_THE_CLOCK, UNDELIVERED, UNFILED, Message, MessageStatus, Reply
from bot.ics.positions import Section
from bot.ics.restricted import Secret


def _talking_to_self(clerk: Clerk, message: Message, relayed_for: str | None) -> bool:
    own = clerk.actor is message.author
    return own and not relayed_for and not clerk.staff.covers(clerk.actor, message.to)


@command("213 ack", "213 ack M-1", also=["213 acknowledge"])
def acknowledge(clerk: Clerk, message: AMessage, *, from_: RelayedFor | None = None) -> Text:
    """Say that a message has been seen. Its clock runs on until there is a reply."""
    require_status(
        message,
        "acknowledged",
        MessageStatus.PENDING,
        MessageStatus.DELIVERED,
        MessageStatus.REPLIED,
    )
    if _talking_to_self(clerk, message, from_):
        raise Refusal(
            f"You sent {message.ref}; {clerk.chart.label(message.to)} must acknowledge it.",
            "If they told you so, name them.",
            corrections=[f"{clerk.caller.event.text} from:NAME"],
        )
    if message.acknowledged_at:
        when = f"{message.acknowledged_by} at {clerk.when(message.acknowledged_at)}"
        return text(item_id(message.ref), f" was already acknowledged by {when}.")
    message.acknowledged_at, message.acknowledged_by = clerk.now, from_ or clerk.actor.name
    clerk.log(f"Acknowledged {message.ref}{f' for {from_}' if from_ else ''}", message)
    waiting = message.status is MessageStatus.PENDING
    return sentences(
        text(item_id(message.ref), " acknowledged."),
        f"A reply is still due at {clerk.when(message.due)}." if waiting else None,
    )


@command("213 reply", "213 reply M-1 20 cots arrive at 0900", also=["213 answer"], title="Reply")
def reply(
    clerk: Clerk,
    message: AMessage,
    text_: Prose,
    *,
    from_: RelayedFor | None = None,
    when: When | None = None,
    restricted: Restricted | None = None,
) -> Text:
    """Answer a message, which stops its clock. from: names someone you are relaying."""
    require_status(message, "answered", *UNFILED)
    if _talking_to_self(clerk, message, from_):
        add_note(clerk, message, text_)
        return text(
            "You sent ",
            item_id(message.ref),
            ", so that is kept as a note, not as the reply. To relay their answer, add from:NAME.",
        )
    require_after(clerk, message, when)
    position = None if from_ else clerk.actor_position
    answer = Reply(text=text_, by=from_ or clerk.actor.name, position=position, at=clerk.happened)
    record_reply(clerk, message, answer, from_)
    if not message.author.has_chat:
        return text("Reply to ", named(message), " is recorded, to go back by radio.")
    return text("Reply to ", named(message), f" sent to {message.author.name}.")


def record_reply(clerk: Clerk, message: Message, answer: Reply, relayed_for: str | None) -> None:
    first, source = not message.replies, f" for {relayed_for}" if relayed_for else ""
    message.answer(answer)
    clerk.log(logged.REPLIED(ref=message.ref, source=source, words=answer.text), message)
    filers = clerk.staff.at_desk("docl")
    by_radio = not message.author.has_chat and clerk.actor.has_chat
    news = lines(
        text("Reply to ", named(message), f" from {speaker(clerk, relayed_for)}:"),
        answer.text,
        text("To send it by radio: ", hint(f"form winlink {message.ref}")) if by_radio else None,
        None if filers else text("If that settles it: ", verb("close", message)),
    )
    sender = in_hand(clerk, message.author)
    # A sender who has gone off duty still hears, and so does whoever now has their work.
    cover = clerk.staff.alerted(message.from_position) if message.from_position else sender.people
    alert = [message.author, *(cover if message.author.signed_out else [])]
    alert = clerk.others(clerk.staff.alerted("msgl") if by_radio else alert)
    urgent = message.priority == 1
    clerk.tell.post(
        message.from_section, news, "reply", alert=alert, thread=message.ref, urgent=urgent
    )
    if first and (filers := clerk.others(filers)):
        ready = text(named(message), " is answered. To file it: ", verb("close", message))
        clerk.tell.post(Section.PLANNING, ready, "to-file", alert=filers, thread=message.ref)


@command("213 note", "213 note M-1 Use the north door")
def note(
    clerk: Clerk,
    message: AMessage,
    text_: Prose,
    *,
    from_: RelayedFor | None = None,
    when: When | None = None,
    restricted: Restricted | None = None,
) -> Text:
    """Add a note to a message without answering it."""
    return add_note(clerk, message, text_, from_)


@command("213 forward", "213 forward M-1 finance")
def forward(clerk: Clerk, message: AMessage, to: Addressee) -> Text:
    """Hand a message to another section or position. Its clock runs on."""
    require_status(message, "forwarded", *ON_THE_CLOCK, MessageStatus.DELIVERED)
    label, readers = clerk.chart.label(to), clerk.safe.readers
    # The new addressee can read whatever is restricted on it.
    if clerk.file.one(Secret, item=message.ref) and clerk.actor not in readers(message):
        raise Refusal(f"{message.ref} has restricted text, so only its readers may forward it.")
    if to == message.to:
        raise Refusal(f"{message.ref} is already addressed to {label}.")
    message.to = to
    clerk.log(logged.FORWARDED(ref=message.ref, to=label), message)
    if message.status in UNDELIVERED:
        return text(item_id(message.ref), f" will go to {label} once it has passed review.")
    message.deliver(clerk.now)
    news = text(named(message), f" was forwarded to {label} by {clerk.actor.name}.")
    hand_to(clerk, message, news, "forwarded")
    return text(item_id(message.ref), f" forwarded to {in_hand(clerk, to).label}.")


@command(
    "213 close",
    "213 close M-2",
    also=["213 file"],
    who="The Documentation Unit Leader; where there is none, also its sender",
)
def close(clerk: Clerk, message: AMessage) -> Text:
    """File a message as completed. One that wants a reply must have it first."""
    if clerk.staff.at_desk("docl"):
        clerk.require("docl", "file a message")
    elif clerk.actor is not message.author:
        clerk.require("docl", f"file {message.ref}", or_else=f"its sender, {message.author.name},")
    if message.status in ON_THE_CLOCK or message.unacknowledged_since:
        lacking = "reply" if message.wants_reply else "acknowledgement"
        raise Refusal(
            text(item_id(message.ref), f" has no {lacking} yet, so it cannot be filed."),
            text("If it is no longer needed: ", verb("cancel", message, "WHY")),
        )
    require_status(message, "filed", *UNFILED)
    message.finish(MessageStatus.CLOSED, clerk.now)
    clerk.log(f"Filed {message.ref} as completed", message)
    return text(item_id(message.ref), " is filed as completed.")
