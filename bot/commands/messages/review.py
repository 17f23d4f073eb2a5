"""The Message Unit Leader's review, which exists only while that desk is staffed."""

from bot.chat.refusal import Refusal
from bot.chat.text import Text, item_id, joined, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.handing import hand_to
from bot.commands.holders import in_hand
from bot.commands.messages.card import require_status
from bot.commands.messages.sending import (
    SENDER_OR_MESSAGE_UNIT,
    Letter,
    receipt,
    require_sender,
    route,
    tell_concerned,
    whole,
)
from bot.commands.phrases import named
from bot.commands.references import AMessage
from bot.commands.values import Prose
from bot.ics import logged
from bot.ics.messages import UNFILED, Message, MessageStatus

_MESSAGE_UNIT = "The Message Unit Leader"


@command("213 pass", "213 pass M-3", who=_MESSAGE_UNIT)
def pass_on(clerk: Clerk, message: AMessage) -> Text:
    """Pass a message in review on to its addressee."""
    clerk.require("msgl", "pass a message")
    require_status(message, "passed", MessageStatus.REVIEW)
    clerk.log(logged.PASSED(ref=message.ref, to=clerk.chart.label(message.to)), message)
    _deliver(clerk, message)
    return text(item_id(message.ref), f" passed to {in_hand(clerk, message.to).label}.")


def release_if_unstaffed(clerk: Clerk) -> Text:
    """When the last reviewer leaves, nothing is left lying on their desk."""
    if clerk.staff.at_desk("msgl"):
        return ()
    waiting = clerk.file.items(Message, MessageStatus.REVIEW)
    for message in waiting:
        clerk.log(f"Passed {message.ref} on, as nobody is reviewing", message, by_bot=True)
        _deliver(clerk, message)
    refs = joined(", ", (item_id(message.ref) for message in waiting))
    return refs and text(refs, " went on without review.")


def _deliver(clerk: Clerk, message: Message) -> None:
    message.deliver(clerk.now)
    news = text(named(message), f" is now with {clerk.chart.label(message.to)}.")
    hand_to(clerk, message, news, "message")


@command("213 return", "213 return M-3 One request to a message, please", who=_MESSAGE_UNIT)
def send_back(clerk: Clerk, message: AMessage, why: Prose) -> Text:
    """Return a message in review to its sender for correction. Its clock runs on."""
    clerk.require("msgl", "return a message")
    require_status(message, "returned", MessageStatus.REVIEW)
    message.status, message.remark = MessageStatus.RETURNED, why
    clerk.log(f"Returned {message.ref}: {why}", message)
    news = text(named(message), f" was returned by {clerk.actor.name}: {why}")
    hand_to(clerk, message, news, "returned", message.from_section)
    return text(item_id(message.ref), f" returned to {message.author.name}.")


@command("213 resend", "213 resend M-4 Need 2 pumps | For the clinic", who=SENDER_OR_MESSAGE_UNIT)
def resend(clerk: Clerk, message: AMessage, text_: Letter) -> Text:
    """Correct a returned message and send it again. Text without a | replaces its body, or its
    subject if it has no body."""
    require_sender(clerk, message, "resend")
    require_status(message, "resent", MessageStatus.RETURNED, MessageStatus.REVIEW)
    subject, body = text_
    if body is None and message.body:
        message.body = subject
    else:
        message.subject, message.body = subject, body
    message.remark = None
    route(clerk, message)
    clerk.log(logged.RESENT(ref=message.ref, words=whole(message)), message)
    news = text(item_id(message.ref), f" was corrected by {clerk.actor.name}: {whole(message)}")
    hand_to(clerk, message, news, "message")
    return receipt(clerk, message)


@command("213 duplicate", "213 duplicate M-3 M-1", who=SENDER_OR_MESSAGE_UNIT)
def duplicate(clerk: Clerk, message: AMessage, other: AMessage) -> Text:
    """Strike a message as a copy of another. It stays in the record."""
    require_sender(clerk, message, "strike")
    require_status(message, "marked as a duplicate", *UNFILED)
    if other is message:
        raise Refusal(f"{message.ref} cannot be a duplicate of itself.")
    # Otherwise both would be struck, and the request lost.
    require_status(other, "the one to keep", *UNFILED, MessageStatus.CLOSED)
    news = text(item_id(message.ref), " is struck as a duplicate. Follow ", named(other), ".")
    tell_concerned(clerk, message, news, "duplicate")
    message.finish(MessageStatus.DUPLICATE, clerk.now, f"same as {other.ref}")
    clerk.log(f"Marked {message.ref} as a duplicate of {other.ref}", message)
    return news
