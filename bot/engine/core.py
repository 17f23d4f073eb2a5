"""The engine as adapters see it."""

import asyncio
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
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
from bot.engine.connections import Connections
from bot.engine.courier import Courier
from bot.engine.database_warning import DatabaseWarning
from bot.engine.reception import Reception
from bot.engine.timers import Timekeeper
from bot.engine.uploads import Uploads
from bot.engine.worker import Worker
from storage.backend import Unavailable
from storage.database import Database
from storage.store import Store

R = TypeVar("R")


class Engine:
    def __init__(
        self, database: Database, policy: Policy, clock: Clock, outlets: Iterable[Outlet]
    ) -> None:
        self.policy, self.clock = policy, clock
        self.worker = Worker(database)
        self._uploads = Uploads(database, self.worker, policy, clock)
        by_platform = {each.platform: each for each in outlets}
        self.couriers = {
            name: Courier(outlet, self.worker, self._uploads, policy, clock)
            for name, outlet in by_platform.items()
        }
        self._reception = Reception(self.worker, policy, by_platform)
        self._timekeeper = Timekeeper(self.worker, policy)
        self._database_warning = DatabaseWarning(self.worker, policy, by_platform)
        self.is_connected = {platform: asyncio.Event() for platform in self.couriers}
        self.is_caught_up = {platform: asyncio.Event() for platform in self.couriers}
        self.connections = Connections()
        self.outages = self.connections.outages

    @property
    def most_file_bytes(self) -> int:
        return self.policy.most_file_bytes

    async def receive(self, event: Event) -> None:
        await self._reception.receive(event, self.clock.now())
        self._wake_couriers()

    async def submit(self, event: Event) -> dict[str, str]:
        errors = await self._reception.submit(event, self.clock.now())
        self._wake_couriers()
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
        return await self.worker.read(lambda store: view(Visit(store, self.policy, event, now)))

    async def joined(self, platform: str, key: str, channel: str, user: User) -> None:
        now = self.clock.now()
        await self.worker.transact(
            lambda store: joined(store, self.policy, now, platform, key, channel, user)
        )
        self._wake_couriers()

    async def moved(self, platform: str, old: str, new: str) -> None:
        now = self.clock.now()
        await self.worker.transact(lambda store: moved(store, self.policy, now, platform, old, new))
        self._wake_couriers()

    async def fire_timers(self) -> datetime | None:
        """Except those that wait for a platform. Returns when the next falls due, if known."""
        return await self._fire_timers(self.connections.awaited)

    async def _fire_timers(self, awaited: frozenset[str]) -> datetime | None:
        now = self.clock.now()
        try:
            if await self._timekeeper.allow_for_clock(now):
                for courier in self.couriers.values():
                    courier.stop_resting()
            had_backlog = await self._reception.clear_backlog()
            if await self._timekeeper.fire_due(now, awaited) or had_backlog:
                self._wake_couriers()
        except Unavailable:
            await self._database_warning.failing(now)
            raise
        await self._database_warning.working(now)
        return self._timekeeper.next_due

    async def finish(self, platforms: Iterable[str]) -> None:
        """Before stopping: write down what is only in memory, and send what can be sent."""
        with suppress(Unavailable):
            await self._reception.clear_backlog()
        for platform in platforms:
            await self.couriers[platform].idle.wait()

    async def settle(self) -> datetime | None:
        next_due = await self._fire_timers(frozenset())
        for courier in self.couriers.values():
            await courier.drain()
        return next_due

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

        return await self.worker.read(read)

    async def recall(self, platform: str, key: str) -> str | None:
        return await self.worker.read(lambda store: store.recall(platform, key))

    async def recall_all(self, platform: str, prefix: str) -> dict[str, str]:
        return await self.worker.read(lambda store: store.remembered(platform, prefix))

    async def remember(self, platform: str, key: str, value: str) -> None:
        await self.remember_all(platform, {key: value})

    async def remember_all(self, platform: str, values: Mapping[str, str | None]) -> None:
        def write(store: Store) -> None:
            for key, value in values.items():
                store.remember(platform, key, value)

        await self.worker.transact(write)

    def connected(self, platform: str) -> None:
        self.connections.restored(platform)
        self._reception.floodgate.listening(platform, self.clock.now())
        self.couriers[platform].stop_resting()
        self.is_connected[platform].set()

    def disconnected(self, platform: str, why: str) -> None:
        self.connections.lost(platform, why, self.clock.now())

    def caught_up(self, platform: str) -> None:
        self.connections.caught_up(platform)
        self.is_caught_up[platform].set()

    def close(self) -> None:
        self._uploads.close()
        self.worker.close()

    def _wake_couriers(self) -> None:
        for courier in self.couriers.values():
            courier.wake()
