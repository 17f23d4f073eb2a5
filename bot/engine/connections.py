"""Which platforms this process is cut off from, and whether timers wait for them."""

from datetime import datetime
from time import monotonic

# Timers wait for the replies typed meanwhile, but not for long where an alarm could be posted.
CATCH_UP_SECONDS = 60


class Connections:
    def __init__(self) -> None:
        # Why each is not being heard, and since when.
        self.outages: dict[str, str] = {}
        self.lost_at: dict[str, datetime] = {}
        # Not by the incident's clock, whose jumps would end the wait or prolong it.
        self._wait_until: dict[str, float] = {}

    @property
    def awaited(self) -> frozenset[str]:
        """The timers of an incident that is on no other platform wait."""
        return frozenset(name for name, until in self._wait_until.items() if monotonic() < until)

    def lost(self, platform: str, why: str, now: datetime) -> None:
        is_new, last_wait = platform not in self.outages, self._wait_until.get(platform)
        self.outages[platform] = why
        self.lost_at.setdefault(platform, now)
        # A connection that keeps breaking before it has caught up gives timers every other minute.
        if is_new and (last_wait is None or monotonic() > last_wait + CATCH_UP_SECONDS):
            self.wait_for(platform)

    def wait_for(self, platform: str) -> None:
        """From now, unless it has come back meanwhile."""
        if platform in self.outages:
            self._wait_until[platform] = monotonic() + CATCH_UP_SECONDS

    def restored(self, platform: str) -> None:
        self.outages.pop(platform, None)
        self.lost_at.pop(platform, None)

    def caught_up(self, platform: str) -> None:
        if platform not in self.outages:
            self._wait_until.pop(platform, None)
