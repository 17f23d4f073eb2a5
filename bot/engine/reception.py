"""Decides what becomes of each event, and says so even when the database cannot."""

import asyncio
import logging
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from functools import partial
from uuid import NAMESPACE_OID, uuid5

from bot.chat.adapter import Outlet
from bot.chat.events import Answer, Event, Post
from bot.chat.refusal import Refusal
from bot.clerk.policy import Policy
from bot.engine import dispatch, meters, refusing
from bot.engine.floodgate import Floodgate, Verdict
from bot.engine.worker import Worker
from storage.backend import Unavailable
from storage.store import Store

log = logging.getLogger(__name__)

_NO_DATABASE = (
    "I cannot write to my database, so nothing was recorded. "
    "Use paper or the radio for now, and send this again later."
)
_TOO_MANY = (
    "That is more than {most} commands in a minute. This one was not recorded, "
    "and I ignore any that you send in the next 60 seconds."
)
_MOST_NOTES_HELD = 1000
_APOLOGY_SECONDS = 10


class Reception:
    def __init__(self, worker: Worker, policy: Policy, outlets: Mapping[str, Outlet]) -> None:
        self._worker, self._policy, self._outlets = worker, policy, outlets
        self.floodgate = Floodgate(policy.commands_a_minute)
        # Their senders were told that they would not run, so no later delivery may run them.
        self._declined: dict[tuple[str, str], datetime] = {}
        # Notes and reactions get no answer, so they wait for the database instead.
        self._held: deque[tuple[Event, datetime]] = deque()

    async def receive(self, event: Event, now: datetime) -> None:
        event = dispatch.tidied(event)
        if not event.is_for_the_record or (event.platform, event.key) in self._declined:
            return
        wants_answer = dispatch.is_command(event) and not event.tentative
        verdict = self.floodgate.judge(event, now) if wants_answer else Verdict.PASS
        if verdict is Verdict.IGNORE:
            self._decline(event, now, "flood")
            return
        try:
            with meters.event_seconds.time():
                await self._record(event, now, verdict)
        except Unavailable as error:
            log.error("Event %s was not recorded. %s", event.key, error)
            if wants_answer:
                await self._apologise(event, now)
            elif len(self._held) < _MOST_NOTES_HELD:
                self._held.append((event, now))
            else:
                raise

    async def submit(self, event: Event, now: datetime) -> dict[str, str]:
        event = dispatch.tidied(event)
        try:
            if self.floodgate.judge(event, now) not in (Verdict.REFUSE, Verdict.IGNORE):
                return await self._worker.run(
                    lambda db: dispatch.submit(db, self._policy, event, now)
                )
            why = _TOO_MANY.format(most=self._policy.commands_a_minute)
        except Unavailable as error:
            log.error("Form %s was not recorded. %s", event.key, error)
            why = _NO_DATABASE
        return {next(iter(event.fields or {}), ""): why}

    async def clear_backlog(self) -> bool:
        """Writes down what could not be written before. Returns whether there was any."""
        had_any = bool(self._held)
        await self.note_declined()
        while self._held:
            await self._record(*self._held[0], Verdict.PASS)
            self._held.popleft()
        return had_any

    async def note_declined(self) -> None:
        if declined := dict(self._declined):
            await self._worker.transact(partial(_note_as_seen, declined))
            self._declined = {key: at for key, at in self._declined.items() if key not in declined}

    async def _record(self, event: Event, now: datetime, verdict: Verdict) -> None:
        # First, or a crash could keep a command typed again and then run the declined one too.
        await self.note_declined()
        policy, crowding = self._policy, verdict is Verdict.CROWDING
        if verdict is Verdict.REFUSE:
            refusal = Refusal(_TOO_MANY.format(most=policy.commands_a_minute))
            await self._worker.run(lambda db: refusing.refuse(db, policy, event, now, refusal))
        else:
            await self._worker.run(
                lambda db: dispatch.dispatch(db, policy, event, now, crowding=crowding)
            )
        result = "flood" if verdict is Verdict.REFUSE else "handled"
        meters.events.labels(event.platform, result).inc()

    async def _apologise(self, event: Event, now: datetime) -> None:
        """Past the outbox. If this raises too, the adapter offers the event again."""
        with suppress(Unavailable):
            seen = partial(Store.has_seen, platform=event.platform, key=event.key)
            if await self._worker.read(seen):
                return
        outlet = self._outlets[event.platform]
        words = refusing.explain(Refusal(_NO_DATABASE), event.text)
        answer = Answer(event.user, ok=False, private=True, reply_to=event.reply_to)
        async with asyncio.timeout(_APOLOGY_SECONDS):
            for number, part in enumerate(outlet.split(words)):
                key = uuid5(NAMESPACE_OID, f"{event.key} {number}").hex
                await outlet.post(
                    Post(key=key, to=event.address, text=part, event="refusal", answer=answer)
                )
        self._decline(event, now, "unrecorded")

    def _decline(self, event: Event, now: datetime, result: str) -> None:
        self._declined[event.platform, event.key] = now
        meters.events.labels(event.platform, result).inc()


def _note_as_seen(events: Mapping[tuple[str, str], datetime], store: Store) -> None:
    for (platform, key), at in events.items():
        store.first_sight(platform, key, at)
