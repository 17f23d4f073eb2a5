"""Handles the timer rows that have fallen due, one transaction each."""

import logging
from datetime import datetime, timedelta

from bot.clerk.clerk import Clerk
from bot.clerk.digests import send_alarms
from bot.clerk.policy import Policy
from bot.clerk.tracking import bring_up_to_date
from bot.commands import timer_handlers
from bot.ics.incident import Incident
from storage.database import Database

log = logging.getLogger(__name__)

_RETRY_AFTER = timedelta(minutes=1)


def fire_due(database: Database, policy: Policy, now: datetime) -> datetime | None:
    """Returns when the next timer falls due."""
    while True:
        with database.transaction() as store:
            due = store.due_timers(now)
            if not due:
                # Also those that a crash left between their timer and their message.
                send_alarms(store)
                return store.next_due()
        for timer_id in due:
            _fire(database, policy, timer_id, now)


def _fire(database: Database, policy: Policy, timer_id: int, now: datetime) -> None:
    try:
        with database.transaction() as store:
            if timer := store.claim(timer_id, now):
                clerk = Clerk(store, policy, store.get(Incident, timer.incident_id), now)
                timer.fire_at = None
                timer_handlers()[timer.kind](clerk, timer)
                bring_up_to_date(clerk)
    except Exception:
        log.exception("Timer %s failed, and will be tried again in a minute", timer_id)
        with database.transaction() as store:
            if timer := store.claim(timer_id, now):
                timer.fire_at = now + _RETRY_AFTER
