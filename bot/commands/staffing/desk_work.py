"""The open work that goes with a position, for whoever takes it on."""

from collections.abc import Iterator
from datetime import datetime

from bot.chat.text import Text, facts
from bot.clerk.clerk import Clerk
from bot.commands.overdue import owed_by
from bot.commands.phrases import named
from bot.ics.items import Item
from bot.ics.people import Team
from bot.ics.safety import Emergency, Stop
from storage.standing import Standing


def _open_work(clerk: Clerk) -> Iterator[tuple[Item, list[str]]]:
    """Each item with the desks that answer for it, which for a team's is its supervisor's."""
    for item in Standing(clerk.store, clerk.incident).pending().first:
        holders = [owed_by(item, wait, clerk) for wait in item.waits(clerk.timing)] or [item.holder]
        desks = (clerk.chart.desk_over(x.id) if isinstance(x, Team) else x for x in holders)
        yield item, [clerk.staff.cover(x).position.code for x in desks if isinstance(x, str)]


def work_at(clerk: Clerk, code: str) -> list[Item]:
    """With that of the empty desks under it."""
    return [item for item, desks in _open_work(clerk) if code in desks]


def work_under(clerk: Clerk, code: str) -> list[Item]:
    """That of others who report to it, however far down; and what concerns everyone's safety."""
    return [
        item
        for item, desks in _open_work(clerk)
        for above in [{x.code for desk in desks for x in clerk.chart.chain(desk)}]
        if code not in desks and (code in above or isinstance(item, Emergency | Stop))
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
