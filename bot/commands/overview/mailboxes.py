"""Each section's three boxes of 213s: in, out and completed."""

from bot.chat.text import Text, bold, facts, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.messages.card import message_line
from bot.commands.phrases import listing
from bot.commands.references import ASection
from bot.ics.messages import ON_THE_CLOCK, Message, MessageStatus
from bot.ics.positions import Section
from storage.standing import Standing

_MOST_COMPLETED = 25


@command("inbox", "inbox", "inbox logistics")
def inbox(clerk: Clerk, section: ASection | None = None) -> Text:
    """List the 213s that are in a section's hands, overdue first. Without a name, this section."""
    section = _meant(clerk, section)
    rows = [_line(clerk, x) for x in _unanswered(clerk) if _lies_with(clerk, x) is section]
    return listing(f"Inbox of {section.label}", rows) or text(f"{section.label}'s inbox is empty.")


@command("outbox", "outbox", "outbox ops")
def outbox(clerk: Clerk, section: ASection | None = None) -> Text:
    """List the 213s that a section has sent and that are not yet answered or filed."""
    section = _meant(clerk, section)
    rows = [_line(clerk, each) for each in _unanswered(clerk) if each.from_section is section]
    return listing(f"Outbox of {section.label}", rows) or text(
        f"{section.label}'s outbox is empty."
    )


@command("completed", "completed", "completed planning")
def completed(clerk: Clerk, section: ASection | None = None) -> Text:
    """List the 213s to or from a section that are answered or filed, newest first."""
    section = _meant(clerk, section)
    desks = [section, *(x.code for x in clerk.chart.positions.values() if x.section is section)]
    box = Standing(clerk.store, clerk.incident).completed_box(section, desks, _MOST_COMPLETED + 1)
    return lines(
        listing(f"Completed for {section.label}", [_line(clerk, x) for x in box[:_MOST_COMPLETED]])
        or f"{section.label} has no completed 213.",
        "Older ones are not shown." if len(box) > _MOST_COMPLETED else None,
    )


def _meant(clerk: Clerk, section: Section | None) -> Section:
    return section or clerk.caller.section or clerk.home


def _unanswered(clerk: Clerk) -> list[Message]:
    messages = clerk.file.items(Message, *ON_THE_CLOCK, MessageStatus.DELIVERED)
    return sorted(messages, key=lambda each: (each.status not in ON_THE_CLOCK, each.due))


def _lies_with(clerk: Clerk, message: Message) -> Section:
    holder = message.holder
    return clerk.chart.desk(holder).section if isinstance(holder, str) else message.from_section


def _line(clerk: Clerk, message: Message) -> Text:
    return facts(
        message_line(clerk, message),
        f"to {clerk.chart.label(message.to)}",
        bold("OVERDUE") if message.is_overdue(clerk.now, clerk.timing) else None,
    )
