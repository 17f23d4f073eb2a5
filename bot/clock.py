"""The time is passed in, so that a drill can run through the real code in seconds."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Protocol


class Clock(Protocol):
    def now(self) -> datetime: ...


class SystemClock:
    def now(self) -> datetime:
        return datetime.now(UTC)


@dataclass
class SimulatedClock:
    time: datetime

    def now(self) -> datetime:
        return self.time.astimezone(UTC)
