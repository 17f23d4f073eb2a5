"""The board: one pinned card with what is pending and what has just been completed."""

from dataclasses import dataclass
from datetime import timedelta

from bot.chat.text import Text, bold, facts, hint, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.clerk.tracking import OVERVIEWS, draw, show_card
from bot.commands.holders import in_hand
from bot.commands.overdue import overdue_items
from bot.commands.overview.summary import next_meetings
from bot.commands.phrases import BLUE, RED, listing, named, names
from bot.commands.teams import team_listing
from bot.ics.items import Item, shorten
from bot.ics.positions import Section
from bot.ics.safety import safety_first
from bot.ics.subjects import Find
from storage.standing import Standing

_MOST_PENDING = 12
_MOST_COMPLETED = 4
_MOST_COMPLETED_IN_ALL = 20


@dataclass(frozen=True)
class Board:
    ref: str = "board"


BOARD = Board()
OVERVIEWS.append(BOARD)


@command("board", "board")
def show_board(clerk: Clerk) -> Text:
    """Show what the wall board shows, and pin a card in this section that stays current: pending
    in red, completed in blue."""
    section, closed = clerk.caller.section or Section.PLANNING, clerk.incident.closed_at
    pinning = not closed and section not in clerk.tell.sections_with_card(BOARD)
    if pinning:
        clerk.log(f"Put up the board in {section.label}")
        show_card(clerk, BOARD, section, "board")
    return lines(
        f"The board is up in {section.label}, and stays current." if pinning else None,
        draw(BOARD, clerk, True),
        team_listing(clerk),
        listing("Check-ins due", [] if closed else _check_ins(clerk)),
        next_meetings(clerk),
        listing("Positions", _at_desks(clerk)),
        text("For a big screen: ", hint("board link")) if clerk.policy.web_url else None,
    )


@draw.register
def _draw(board: Board, clerk: Clerk, whole: bool = False) -> Text:
    standing = Standing(clerk.store, clerk.incident)
    shown = None if whole else _MOST_PENDING
    pending = standing.pending(shown)
    # A find is for no board.
    late = [item for item in overdue_items(clerk, shown) if not isinstance(item, Find)]
    most = _MOST_COMPLETED_IN_ALL if whole else _MOST_COMPLETED
    completed = standing.completed(clerk.now - timedelta(days=1), most)
    red = [_pending(clerk, x) for x in safety_first(dict.fromkeys([*late, *pending.first]))[:shown]]
    return lines(
        bold(f"Board · {clerk.incident.name}"),
        listing("Pending", red, shown, "board", total=pending.total) or "Nothing is pending.",
        listing("Latest completed", [text(f"{BLUE} ", named(item)) for item in completed]),
    )


def _check_ins(clerk: Clerk) -> list[Text]:
    expected = sorted((each.due, each.label) for each in clerk.file.contacts() if each.due)
    return [
        facts(label, clerk.when(due), bold("MISSED") if due <= clerk.now else None)
        for due, label in expected
    ]


def _at_desks(clerk: Clerk) -> list[str]:
    held = dict.fromkeys(seat.position for seat in clerk.staff.seats)
    return [
        f"{clerk.chart.label(x)}: {names(clerk.staff.at_desk(x)) or 'signed out'}" for x in held
    ]


def _pending(clerk: Clerk, item: Item) -> Text:
    return facts(
        text(f"{RED} ", named(item)),
        shorten(in_hand(clerk, item.holder).label, 60),
        bold("OVERDUE") if item.is_overdue(clerk.now, clerk.timing) else None,
    )
