"""The open work that goes with a position, for whoever takes it on."""

from datetime import datetime

from bot.chat.text import Text, facts
from bot.clerk.clerk import Clerk
from bot.commands.overdue import owed_by
from bot.commands.phrases import named
from bot.ics.items import Holder, Item
from bot.ics.people import Team
from storage.standing import Standing


def work_at(clerk: Clerk, *codes: str) -> list[Item]:
    """With that of the empty desks under them, and of the teams that they supervise."""

    def theirs(holder: Holder) -> bool:
        desk = clerk.chart.desk_over(holder.id) if isinstance(holder, Team) else holder
        return isinstance(desk, str) and clerk.staff.cover(desk).position.code in codes

    return [
        item
        for item in (Standing(clerk.store, clerk.incident).pending().first if codes else [])
        for holders in [[owed_by(item, wait, clerk) for wait in item.waits(clerk.timing)]]
        if any(map(theirs, holders or [item.holder]))
    ]


def due_words(clerk: Clerk, due: datetime | None) -> str | None:
    return f"{'OVERDUE since' if due <= clerk.now else 'due'} {clerk.when(due)}" if due else None


def work_line(clerk: Clerk, item: Item) -> Text:
    due = min((wait.due for wait in item.waits(clerk.timing)), default=None)
    return facts(
        named(item),
        item.holder.label if isinstance(item.holder, Team) else item.status,
        due_words(clerk, due),
    )
