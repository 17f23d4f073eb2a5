"""`when:`, for what was written on paper and is entered afterwards."""

from datetime import datetime
from typing import Annotated

from bot.chat.declaration import Kind
from bot.chat.refusal import Refusal
from bot.chat.times import read_time
from bot.clerk.clerk import Clerk
from bot.ics.items import Item


def read_past_time(typed: str, clerk: Clerk) -> datetime:
    return read_time(typed, clerk.now, clerk.incident.zone, future=False)


# As the option `when`, it sets `clerk.happened`, and the journal keeps both times.
When = Annotated[
    datetime,
    Kind("TIME", read_past_time, hint="Only for paper traffic: its true time, such as 0540"),
]


def require_after(clerk: Clerk, item: Item, when: datetime | None) -> None:
    if when and when < item.created_at.replace(second=0, microsecond=0):
        made = f"{item.ref}, which is timed {clerk.when(item.created_at)}"
        raise Refusal(f"{clerk.when(when)} is before {made}.")
