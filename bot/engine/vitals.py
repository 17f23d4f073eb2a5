"""How the bot is doing, as far as its database shows."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.chat.times import counted
from bot.commands.undelivered import destination
from storage.store import Store

_MOST_LATE = timedelta(seconds=30)


@dataclass(frozen=True)
class Vitals:
    open_incidents: int
    # Since the oldest timer that has not been handled fell due.
    timers_behind: timedelta
    # Posts, by platform.
    waiting: dict[str, int]
    # For each post given up or stuck: where it was going, and why it did not arrive.
    undelivered: list[str]

    @classmethod
    def read(cls, store: Store, now: datetime) -> "Vitals":
        return cls(
            len(store.incidents(open_only=True)),
            max(now - (store.timers.next_due() or now), timedelta()),
            store.outbox.waiting(),
            [f"{destination(row)} ({row.trouble})" for row in store.outbox.troubled()],
        )

    @property
    def late_timers(self) -> str | None:
        if self.timers_behind <= _MOST_LATE:
            return None
        return f"A timer is {counted(int(self.timers_behind.total_seconds()), 'second')} late."
