"""Handles the timer rows that have fallen due, one transaction each."""

import logging
from datetime import datetime, timedelta
from functools import partial
from typing import NamedTuple

from bot.clerk.clerk import Clerk
from bot.clerk.digests import send_alarms
from bot.clerk.policy import Policy
from bot.clerk.tracking import bring_up_to_date
from bot.commands import timer_handlers
from bot.commands.undelivered import tell_planning
from bot.engine import meters
from bot.engine.worker import Worker
from bot.ics.incident import Incident
from storage.backend import Unavailable
from storage.store import Store

log = logging.getLogger(__name__)

_RETRY_AFTER = timedelta(minutes=1)
# A clock that is set back by less leaves no gap worth a second alarm.
_CLOCK_SLACK = timedelta(minutes=5)


class _Agenda(NamedTuple):
    due: list[tuple[int, int]]
    alarmed: list[int]
    next_due: datetime | None


class Timekeeper:
    def __init__(self, worker: Worker, policy: Policy) -> None:
        self._worker, self._policy = worker, policy
        self._last_look: datetime | None = None
        self.next_due: datetime | None = None

    async def allow_for_clock(self, now: datetime) -> bool:
        """Whether it has been set back, which would otherwise silence what waits."""
        last = self._last_look
        went_back = last is not None and now < last - timedelta(seconds=1)
        if went_back or last is None:
            await self._worker.transact(lambda store: store.timers.rewind(now + _CLOCK_SLACK))
        self._last_look = now
        return went_back

    async def fire_due(self, now: datetime, awaited: frozenset[str]) -> bool:
        """Commands are handled in between. Returns whether there was anything to do."""
        look, fired = partial(_agenda, now, awaited), False
        while (agenda := await self._worker.read(look)).due:
            fired = True
            for timer_id, incident_id in agenda.due:
                await self._handle(timer_id, incident_id, now)
        # Also those that a crash left between their timer and their message.
        for incident_id in agenda.alarmed:
            try:
                await self._worker.transact(partial(send_alarms, incident_id=incident_id))
            except Unavailable:
                raise
            except Exception:
                log.exception("Cannot send the alarms of incident %s", incident_id)
        self.next_due = agenda.next_due
        return fired or bool(agenda.alarmed)

    async def _handle(self, timer_id: int, incident_id: int, now: datetime) -> None:
        def clerk(store: Store) -> Clerk:
            return Clerk(store, self._policy, store.get(Incident, incident_id), now)

        try:
            await self._worker.transact(lambda store: _fire(clerk(store), timer_id))
        except Unavailable:
            raise
        except Exception:
            log.exception("Timer %s failed, and will be tried again in a minute", timer_id)
            meters.timers.labels("failed").inc()
            await self._worker.transact(lambda store: _put_off(clerk(store), timer_id))


def _agenda(now: datetime, awaited: frozenset[str], store: Store) -> _Agenda:
    next_due = store.timers.next_due()
    due = store.timers.due(now) if next_due and next_due <= now else []
    if due and (waiting := _only_on(awaited, store)):
        due = [(timer, incident) for timer, incident in due if incident not in waiting]
        # A time in the past would have the service look again without a pause.
        next_due = None
    return _Agenda(due, store.timers.incidents_with_alarms(), next_due)


def _only_on(platforms: frozenset[str], store: Store) -> set[int]:
    """The open incidents that are on no other."""
    there = (x for name in platforms for x in store.incidents(open_only=True, platform=name))
    return {x.id for x in there if {c.platform for c in store.file(x).channels()} <= platforms}


def _fire(clerk: Clerk, timer_id: int) -> None:
    timer = clerk.store.timers.still_due(timer_id, clerk.now)
    if timer is None or timer.fire_at is None:
        return
    lateness = clerk.now - timer.fire_at
    timer.fire_at, timer.fired_at = None, clerk.now
    timer_handlers()[timer.kind](clerk, timer)
    bring_up_to_date(clerk)
    meters.timers.labels("fired").inc()
    meters.timer_lateness.observe(lateness.total_seconds())


def _put_off(clerk: Clerk, timer_id: int) -> None:
    if timer := clerk.store.timers.still_due(timer_id, clerk.now):
        timer.fire_at = clerk.now + _RETRY_AFTER
        tell_planning(
            clerk,
            f"timer {timer.kind}",
            f"A fault in the bot stopped the {timer.kind} timer of {timer.subject}. ",
            "I try again each minute; meanwhile keep its time by hand.",
        )
