"""The board: one pinned card with what is pending and what has just been completed."""

from dataclasses import dataclass
from datetime import timedelta

from bot.chat.text import Text, bold, facts, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.tracking import OVERVIEWS, draw, show_card
from bot.commands.holders import in_hand
from bot.commands.phrases import BLUE, RED, listing, named
from bot.ics.items import Item, shorten
from bot.ics.messages import ON_THE_CLOCK, Message, MessageStatus
from bot.ics.positions import Section
from bot.ics.reports import Report, ReportStatus
from bot.ics.tasks import UNFINISHED, Task, TaskStatus, in_queue_order

_MOST_PENDING = 12
_MOST_COMPLETED = 4


@dataclass(frozen=True)
class Board:
    ref: str = "board"


BOARD = Board()
OVERVIEWS.append(BOARD)


@command("board", "board")
def show_board(clerk: Clerk) -> Text:
    """Pin a board in this section that stays current: pending in red, completed in blue."""
    section = clerk.caller.section or Section.PLANNING
    if section in clerk.tell.sections_with_card(BOARD):
        return draw(BOARD, clerk, True)
    clerk.log(f"Put up the board in {section.label}")
    show_card(clerk, BOARD, section, "board")
    return text(f"The board is up in {section.label}, and stays current.")


@draw.register
def _draw(board: Board, clerk: Clerk, whole: bool = False) -> Text:
    file, since = clerk.file, clerk.now - timedelta(days=1)
    pending: list[Item] = [
        *sorted(file.items(Message, *ON_THE_CLOCK), key=lambda each: each.due),
        *file.items(Report, ReportStatus.OPEN),
        *in_queue_order(file.items(Task, *UNFINISHED)),
    ]
    pending.sort(key=lambda item: not item.is_overdue(clerk.now, clerk.timing))
    ended: list[Item] = [*file.finished_since(Message, since), *file.finished_since(Task, since)]
    ended.sort(key=lambda item: item.finished_at or since, reverse=True)
    completed = [
        *file.items(Message, MessageStatus.REPLIED),
        *(item for item in ended if item.status in (MessageStatus.CLOSED, TaskStatus.DONE)),
    ]
    red = [_pending(clerk, item) for item in pending]
    blue = [text(f"{BLUE} ", named(item)) for item in completed]
    return lines(
        bold(f"Board · {clerk.incident.name}"),
        listing("Pending", red, None if whole else _MOST_PENDING, "board") or "Nothing is pending.",
        listing("Completed", blue, None if whole else _MOST_COMPLETED, "board"),
    )


def _pending(clerk: Clerk, item: Item) -> Text:
    return facts(
        text(f"{RED} ", named(item)),
        shorten(in_hand(clerk, item.holder).label, 60),
        bold("OVERDUE") if item.is_overdue(clerk.now, clerk.timing) else None,
    )
