"""Delivers one platform's outbox: by rank, in order within a thread, and until it arrives."""

import asyncio
import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial

from bot.chat.adapter import Outlet, Throttled, Undeliverable
from bot.chat.events import User
from bot.clock import Clock
from bot.engine import outcomes, parcels
from bot.engine.parcels import Parcel
from bot.engine.worker import Worker
from storage.bookkeeping import Action
from storage.store import Store

log = logging.getLogger(__name__)

_PLACES_AT_ONCE = 4
_SEND_TIMEOUT_SECONDS = 60
_LONGEST_BACKOFF_SECONDS = 30
_POLL_SECONDS = 1
_EVERYWHERE = "*"


class Courier:
    def __init__(self, outlet: Outlet, worker: Worker, clock: Clock) -> None:
        self._outlet, self._worker, self._clock = outlet, worker, clock
        self._wanted = asyncio.Event()
        self._picking = asyncio.Lock()
        self._in_flight: set[str] = set()
        self._resting: dict[str, datetime] = {}
        self._unsure_up_to: int | None = None

    def wake(self) -> None:
        self._wanted.set()

    async def run(self) -> None:
        """Send to several places at once, so that a slow one holds up no other."""
        async with asyncio.TaskGroup() as sending:
            while True:
                self._wanted.clear()
                try:
                    while len(self._in_flight) < _PLACES_AT_ONCE and (parcel := await self._pick()):
                        sending.create_task(self._deliver(parcel))
                except Exception:
                    log.exception("Cannot read the outbox")
                with suppress(TimeoutError):
                    async with asyncio.timeout(_POLL_SECONDS):
                        await self._wanted.wait()

    async def drain(self) -> None:
        """Send, one at a time, all that can be sent now."""
        while parcel := await self._pick():
            await self._deliver(parcel)

    async def _pick(self) -> Parcel | None:
        async with self._picking:
            now = self._clock.now()
            self._resting = {place: until for place, until in self._resting.items() if until > now}
            if _EVERYWHERE in self._resting:
                return None
            avoiding = self._in_flight | set(self._resting)
            parcel = await self._worker.transact(
                partial(self._next, now, avoiding), reads_only=True
            )
            if parcel:
                self._in_flight.add(parcel.place)
            return parcel

    def _next(self, now: datetime, avoiding: set[str], store: Store) -> Parcel | None:
        if self._unsure_up_to is None:
            self._unsure_up_to = store.outbox.last_id()
        return parcels.pick(store, self._outlet.platform, now, avoiding, self._unsure_up_to)

    async def _deliver(self, parcel: Parcel) -> None:
        try:
            await self._worker.transact(await self._attempt(parcel))
        except Exception:
            log.exception("Cannot note what became of outbox row %s", parcel.id)
            self._unsure_up_to = max(self._unsure_up_to or 0, parcel.id)
            self._rest(parcel.place, _POLL_SECONDS)
        finally:
            self._in_flight.discard(parcel.place)
            self.wake()

    async def _attempt(self, parcel: Parcel) -> Callable[[Store], None]:
        """Returns how to record the outcome."""
        try:
            async with asyncio.timeout(_SEND_TIMEOUT_SECONDS):
                return await self._send(parcel)
        except Throttled as throttled:
            until: datetime | None = self._clock.now() + timedelta(seconds=throttled.seconds)
            # Invitations, pins and new channels have limits of their own, apart from messages.
            if parcel.action not in (Action.INVITE, Action.PIN) and not parcel.to_make:
                self._rest(_EVERYWHERE if throttled.everywhere else parcel.place, throttled.seconds)
                until = None
            return partial(outcomes.put_off, parcel=parcel, until=until, failed=False)
        except Undeliverable as refused:
            log.warning("%s refused a %s: %s", self._outlet.platform, parcel.action, refused)
            return partial(outcomes.give_up, parcel=parcel, reason=str(refused))
        except Exception as error:
            seconds = min(2 ** min(parcel.attempts, 10), _LONGEST_BACKOFF_SECONDS)
            log.warning("%s: %r; trying again in %s s", self._outlet.platform, error, seconds)
            self._rest(parcel.place, _POLL_SECONDS)
            until = self._clock.now() + timedelta(seconds=seconds)
            return partial(outcomes.put_off, parcel=parcel, until=until, failed=True)

    def _rest(self, place: str, seconds: float) -> None:
        self._resting[place] = self._clock.now() + timedelta(seconds=seconds)
        asyncio.get_running_loop().call_later(seconds, self.wake)

    async def _send(self, parcel: Parcel) -> Callable[[Store], None]:
        outlet, post, message_id = self._outlet, parcel.post, None
        if parcel.to_make:
            made = await outlet.make_channel(parcel.to_make)
            return partial(outcomes.channel_made, parcel=parcel, made=made)
        if parcel.action is Action.INVITE:
            assert parcel.channel and isinstance(post.to, User)
            await outlet.invite(parcel.channel, post.to)
        elif parcel.action is Action.STANDING:
            if parcel.channel and parcel.standing is not None:
                await outlet.set_standing(parcel.channel, parcel.standing)
        elif parcel.action is Action.PIN:
            if parcel.channel and parcel.message:
                await outlet.pin(parcel.channel, parcel.message)
        elif parcel.action is Action.EDIT:
            assert parcel.message
            await outlet.edit(parcel.message, post)
        elif post.heads:
            message_id = await outlet.post(post)
        elif post.text:
            parts, number = outlet.split(post.text), parcel.parts_sent
            is_last = number + 1 >= len(parts)
            part = replace(
                post,
                key=f"{post.key}-{number}",
                text=parts[number],
                alerts=() if number else post.alerts,
                buttons=post.buttons if is_last else (),
            )
            message_id = await outlet.post(part)
            if not is_last:
                return partial(outcomes.part_sent, parcel=parcel)
        return partial(outcomes.sent, parcel=parcel, message_id=message_id)
