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
from bot.clerk.policy import Policy
from bot.clock import Clock
from bot.engine import meters, outcomes, parcels, setbacks
from bot.engine.parcels import Parcel
from bot.engine.uploads import Uploads
from bot.engine.worker import Worker
from storage.backend import Unavailable
from storage.bookkeeping import Action
from storage.store import Store

log = logging.getLogger(__name__)

Outcome = Callable[[Store], None]

_PLACES_AT_ONCE = 4
_SEND_TIMEOUT_SECONDS = 60
_UPLOAD_SECONDS = 600
_LONGEST_BACKOFF_SECONDS = 15
_POLL_SECONDS = 1
_EVERYWHERE = "*"


class Courier:
    def __init__(
        self, outlet: Outlet, worker: Worker, uploads: Uploads, policy: Policy, clock: Clock
    ) -> None:
        self._uploads = uploads
        self._outlet, self._worker, self._policy, self._clock = outlet, worker, policy, clock
        self._wanted = asyncio.Event()
        # Set while nothing can be sent now, or this courier is not running.
        self.idle = asyncio.Event()
        self.idle.set()
        self._picking = asyncio.Lock()
        self._in_flight: set[str] = set()
        self._resting: dict[str, datetime] = {}
        self._unsure_up_to: int | None = None
        self._impatient = False
        # What the database could not take yet. Until it has, nothing is picked, or sent twice.
        self._unrecorded: list[tuple[Parcel, Outcome]] = []

    def wake(self) -> None:
        self._wanted.set()

    def stop_resting(self) -> None:
        """The platform is back, or the clock has been set back: try everything again now."""
        self._resting.clear()
        self._impatient = True
        self.wake()

    async def run(self) -> None:
        """Send to several places at once, so that a slow one holds up no other."""
        # Another process may have been sending until now.
        self._unsure_up_to = None
        try:
            async with asyncio.TaskGroup() as sending:
                while True:
                    self._wanted.clear()
                    self.idle.clear()
                    await self._fill(sending)
                    if not (self._in_flight or self._wanted.is_set()):
                        self.idle.set()
                    with suppress(TimeoutError):
                        async with asyncio.timeout(_POLL_SECONDS):
                            await self._wanted.wait()
        finally:
            self._in_flight.clear()
            self.idle.set()

    async def _fill(self, sending: asyncio.TaskGroup) -> None:
        try:
            while len(self._in_flight) < _PLACES_AT_ONCE and (parcel := await self._pick()):
                sending.create_task(self._deliver(parcel))
        except Unavailable as error:
            log.error("%s", error)
        except Exception:
            log.exception("Cannot read the outbox")

    async def drain(self) -> None:
        """Send, one at a time, all that can be sent now."""
        while parcel := await self._pick():
            await self._deliver(parcel)

    async def _pick(self) -> Parcel | None:
        async with self._picking:
            while self._unrecorded:
                await self._record(*self._unrecorded[0])
                del self._unrecorded[0]
            if self._impatient:
                platform = self._outlet.platform
                await self._worker.transact(lambda store: store.outbox.stop_waiting(platform))
                self._impatient = False
            now = self._clock.now()
            self._resting = {place: until for place, until in self._resting.items() if until > now}
            if _EVERYWHERE in self._resting:
                return None
            avoiding = self._in_flight | set(self._resting)
            parcel = await self._worker.read(partial(self._next, now, avoiding))
            if parcel:
                self._in_flight.add(parcel.place)
            return parcel

    def _next(self, now: datetime, avoiding: set[str], store: Store) -> Parcel | None:
        if self._unsure_up_to is None:
            self._unsure_up_to = store.outbox.last_id()
        return parcels.pick(store, self._outlet.platform, now, avoiding, self._unsure_up_to)

    async def _deliver(self, parcel: Parcel) -> None:
        try:
            outcome = await self._attempt(parcel)
            try:
                await self._record(parcel, outcome)
            except Unavailable:
                self._unrecorded.append((parcel, outcome))
        finally:
            self._in_flight.discard(parcel.place)
            self.wake()

    async def _record(self, parcel: Parcel, outcome: Outcome) -> None:
        def record(store: Store) -> None:
            store.lock(parcel.incident_id)
            outcome(store)

        try:
            await self._worker.transact(record)
        except Unavailable:
            raise
        except Exception:
            log.exception("Cannot note what became of outbox row %s", parcel.id)
            self._unsure_up_to = max(self._unsure_up_to or 0, parcel.id)
            self._rest(parcel.place, _LONGEST_BACKOFF_SECONDS)

    async def _attempt(self, parcel: Parcel) -> Outcome:
        platform, result = self._outlet.platform, "sent"
        try:
            if parcel.document and parcel.incident_id:
                post = await self._uploads.fill(
                    platform, parcel.incident_id, parcel.document, parcel.post
                )
                parcel = replace(parcel, post=post)
            async with asyncio.timeout(
                _UPLOAD_SECONDS if parcel.document else _SEND_TIMEOUT_SECONDS
            ):
                outcome = await self._send(parcel)
        except Throttled as throttled:
            result, outcome = "throttled", self._throttled(parcel, throttled)
        except Undeliverable as refused:
            log.warning("%s refused a %s: %s", platform, parcel.action, refused)
            facts = (parcel, self._policy, self._clock.now(), str(refused))
            result, outcome = "refused", lambda store: setbacks.give_up(store, *facts)
        except Exception as error:
            result, outcome = "failed", self._failed(parcel, error)
        meters.deliveries.labels(platform, result).inc()
        return outcome

    def _throttled(self, parcel: Parcel, throttled: Throttled) -> Outcome:
        until = self._clock.now()
        # Invitations, pins, new channels and edits have limits of their own, apart from messages.
        if parcel.action in (Action.INVITE, Action.PIN) or parcel.to_make:
            until += timedelta(seconds=throttled.seconds)
        elif throttled.everywhere:
            self._rest(_EVERYWHERE, throttled.seconds)
        else:
            is_edit = parcel.action is Action.EDIT
            self._rest(Action.EDIT if is_edit else parcel.place, throttled.seconds)
        return partial(setbacks.wait, parcel=parcel, until=until)

    def _failed(self, parcel: Parcel, error: Exception) -> Outcome:
        seconds = min(2 ** min(parcel.attempts, 10), _LONGEST_BACKOFF_SECONDS)
        log.warning("%s: %r; trying again in %s s", self._outlet.platform, error, seconds)
        self._rest(parcel.place, _POLL_SECONDS)
        now = self._clock.now()
        # Any other error's words could hold an address or a token, and these go into chat.
        known = str(error) if type(error) is ConnectionError else ""
        facts = (self._policy, now, known or "no good answer", now + timedelta(seconds=seconds))
        return lambda store: setbacks.try_later(store, parcel, *facts)

    def _rest(self, place: str, seconds: float) -> None:
        self._resting[place] = self._clock.now() + timedelta(seconds=seconds)
        asyncio.get_running_loop().call_later(seconds, self.wake)

    async def _send(self, parcel: Parcel) -> Outcome:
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
        elif post.heads or post.file:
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
