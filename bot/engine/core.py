"""The engine as adapters see it."""

import asyncio
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime
from typing import TypeVar

from bot.chat.adapter import Outlet
from bot.chat.events import Address, Event, Form, SectionChannel, User
from bot.chat.text import Text
from bot.clerk.policy import Policy
from bot.clerk.visit import Visit
from bot.clock import Clock
from bot.engine import views
from bot.engine.channel_changes import joined, moved
from bot.engine.courier import Courier
from bot.engine.dispatch import dispatch, submit
from bot.engine.timers import fire_due
from bot.engine.worker import Worker
from storage.database import Database
from storage.store import Store

R = TypeVar("R")


class Engine:
    def __init__(
        self, database: Database, policy: Policy, clock: Clock, outlets: Iterable[Outlet]
    ) -> None:
        self.policy, self.clock = policy, clock
        self.worker = Worker(database)
        self.couriers = {each.platform: Courier(each, self.worker, clock) for each in outlets}
        self.is_connected = {platform: asyncio.Event() for platform in self.couriers}
        self.is_caught_up = {platform: asyncio.Event() for platform in self.couriers}
        self.outages = dict.fromkeys(self.couriers, "not connected yet")
        # Set when a timer may have been added or moved.
        self.timers_changed = asyncio.Event()
        self.next_due: datetime | None = None

    async def receive(self, event: Event) -> None:
        now = self.clock.now()
        await self.worker.run(lambda database: dispatch(database, self.policy, event, now))
        self._changed()

    async def submit(self, event: Event) -> dict[str, str]:
        now = self.clock.now()
        errors = await self.worker.run(lambda database: submit(database, self.policy, event, now))
        self._changed()
        return errors

    async def form(self, event: Event) -> Form | None:
        return await self._view(views.form, event)

    async def complete(self, event: Event) -> list[str]:
        return await self._view(views.completions, event)

    async def home(self, platform: str, user: User) -> Text:
        event = Event(platform=platform, key="", user=user, address=Address(""), text="")
        return await self._view(views.home, event)

    async def _view(self, view: Callable[[Visit], R], event: Event) -> R:
        now = self.clock.now()
        return await self.worker.transact(
            lambda store: view(Visit(store, self.policy, event, now)), reads_only=True
        )

    async def joined(self, platform: str, key: str, channel: str, user: User) -> None:
        now = self.clock.now()
        await self.worker.transact(
            lambda store: joined(store, self.policy, now, platform, key, channel, user)
        )
        self._changed()

    async def moved(self, platform: str, old: str, new: str) -> None:
        now = self.clock.now()
        await self.worker.transact(lambda store: moved(store, self.policy, now, platform, old, new))
        self._changed()

    async def fire_timers(self) -> None:
        now = self.clock.now()
        self.next_due = await self.worker.run(lambda database: fire_due(database, self.policy, now))
        self._wake_couriers()

    async def settle(self) -> datetime | None:
        await self.fire_timers()
        for courier in self.couriers.values():
            await courier.drain()
        return self.next_due

    async def sections(self, platform: str) -> list[SectionChannel]:
        def read(store: Store) -> list[SectionChannel]:
            still_open = {incident.id for incident in store.incidents(open_only=True)}
            return [
                SectionChannel(
                    channel.incident_id,
                    channel.section.value,
                    Address(channel.address, channel.thread),
                    channel.incident_id in still_open,
                )
                for channel in store.channels(platform)
                if channel.address
            ]

        return await self.worker.transact(read, reads_only=True)

    async def recall(self, platform: str, key: str) -> str | None:
        return await self.worker.transact(
            lambda store: store.recall(platform, key), reads_only=True
        )

    async def recall_all(self, platform: str, prefix: str) -> dict[str, str]:
        return await self.worker.transact(
            lambda store: store.remembered(platform, prefix), reads_only=True
        )

    async def remember(self, platform: str, key: str, value: str) -> None:
        await self.remember_all(platform, {key: value})

    async def remember_all(self, platform: str, values: Mapping[str, str | None]) -> None:
        def write(store: Store) -> None:
            for key, value in values.items():
                store.remember(platform, key, value)

        await self.worker.transact(write)

    def connected(self, platform: str) -> None:
        self.outages.pop(platform, None)
        self.is_connected[platform].set()

    def disconnected(self, platform: str, why: str) -> None:
        self.outages[platform] = why

    def caught_up(self, platform: str) -> None:
        self.is_caught_up[platform].set()

    def close(self) -> None:
        self.worker.close()

    def _changed(self) -> None:
        self._wake_couriers()
        self.timers_changed.set()

    def _wake_couriers(self) -> None:
        for courier in self.couriers.values():
            courier.wake()
