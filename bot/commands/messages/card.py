"""How a message looks."""

from bot.chat.refusal import Refusal
from bot.chat.text import Part, Text, bold, button, facts, item_id, joined, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.tracking import buttons, draw
from bot.commands.overdue import next_step
from bot.commands.phrases import BLUE, GREY, RED, CardPen, named, signed, verb
from bot.ics.messages import ON_THE_CLOCK, Message, MessageStatus

_MOST_BOLD = 200
_STATES = {
    MessageStatus.REVIEW: (RED, "PENDING REVIEW"),
    MessageStatus.RETURNED: (RED, "RETURNED"),
    MessageStatus.PENDING: (RED, "PENDING"),
    MessageStatus.DELIVERED: (BLUE, "DELIVERED"),
    MessageStatus.REPLIED: (BLUE, "REPLIED"),
    MessageStatus.CLOSED: (BLUE, "COMPLETED"),
    MessageStatus.DUPLICATE: (GREY, "DUPLICATE"),
    MessageStatus.CANCELLED: (GREY, "CANCELLED"),
}


def _state(message: Message) -> tuple[str, str]:
    return (RED, "PENDING") if message.unacknowledged_since else _STATES[message.status]


@draw.register
def _draw(message: Message, clerk: Clerk, whole: bool = False) -> Text:
    pen, subject = CardPen(clerk, message, whole), message.subject
    sender = signed(message.author.name, message.from_position)
    if message.relayed_for:
        sender = f"{message.relayed_for} via {sender}"
    return lines(
        pen.banner(*_state(message), f"priority {message.priority}"),
        bold(subject) if len(subject) <= _MOST_BOLD else pen.excerpt(subject),
        pen.excerpt(message.body),
        f"From {sender} to {clerk.chart.label(message.to)}, {pen.created()}",
        _clock(message, pen),
        message.remark and text("Reason: ", pen.excerpt(message.remark, 300)),
        *(
            text(f"Reply from {reply.by}, {pen.time(reply.at)}: ", pen.excerpt(reply.text, 400))
            for reply in (message.replies if whole else message.replies[-1:])
        ),
        pen.latest_note(),
        next_step(message),
    )


def _clock(message: Message, pen: CardPen) -> Part:
    if message.finished_at or message.replies:
        return None
    seen = message.acknowledged_at
    return facts(
        f"Reply due {pen.time(message.due)}" if message.wants_reply else "No reply needed",
        f"acknowledged by {message.acknowledged_by} at {pen.time(seen)}" if seen else None,
    )


@next_step.register
def _next_step(message: Message) -> Text:
    match message.status:
        case MessageStatus.REVIEW:
            return joined(" or ", [verb("pass", message), verb("return", message, "WHY")])
        case MessageStatus.RETURNED:
            return verb("resend", message, "TEXT")
    acknowledge = verb("ack", message) if message.unacknowledged_since else None
    pending = message.status is MessageStatus.PENDING
    return joined(" or ", [acknowledge, verb("reply", message, "TEXT") if pending else None])


@buttons.register
def _buttons(message: Message) -> Text:
    ref, status = message.ref, message.status
    if status is MessageStatus.REVIEW:
        return text(
            button("Pass", f"213 pass {ref}"), button("Return", f"213 return {ref}", form=True)
        )
    if status is MessageStatus.RETURNED:
        return button("Correct", f"213 resend {ref}", form=True)
    pending = status is MessageStatus.PENDING
    unseen = not message.acknowledged_at and (pending or message.unacknowledged_since is not None)
    settled = status in (MessageStatus.DELIVERED, MessageStatus.REPLIED) and not unseen
    return text(
        button("Acknowledge", f"213 ack {ref}") if unseen else None,
        button("Reply", f"213 reply {ref}", form=True) if pending else None,
        button("Extend", f"213 due {ref}", form=True) if pending else None,
        button("File", f"213 close {ref}") if settled else None,
    )


def message_line(clerk: Clerk, message: Message) -> Text:
    colour, state = _state(message)
    due = f"due {clerk.when(message.due)}" if message.status in ON_THE_CLOCK else None
    return facts(
        text(f"{colour} ", named(message)),
        f"priority {message.priority}",
        None if message.restricted else f"from {message.sender}",
        state.lower(),
        due,
    )


def require_status(message: Message, act: str, *allowed: MessageStatus) -> None:
    if message.status not in allowed:
        state = _STATES[message.status][1].lower()
        raise Refusal(text(item_id(message.ref), f" is marked {state}, so it cannot be {act}."))
