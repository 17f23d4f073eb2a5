"""Keeps one person's flood of commands from holding up everyone else."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import Enum, auto

from bot.chat.events import Event

PAUSE = timedelta(minutes=1)

# Past so many in a minute, what comes of someone's commands is sent after other people's.
_FAIR_SHARE = 10


class Verdict(Enum):
    PASS = auto()
    CROWDING = auto()
    REFUSE = auto()
    IGNORE = auto()


@dataclass
class _Typist:
    # By the event's key, so that a second delivery counts once.
    typed_at: dict[str, datetime] = field(default_factory=dict)
    refused_at: datetime | None = None


class Floodgate:
    def __init__(self, most_a_minute: int | None) -> None:
        self._most = most_a_minute
        self._typists: dict[tuple[str, str], _Typist] = {}
        self._listening_since: dict[str, datetime] = {}

    def listening(self, platform: str, now: datetime) -> None:
        """What was typed before is being caught up on, and is never refused."""
        self._listening_since[platform] = now

    def judge(self, event: Event, now: datetime) -> Verdict:
        typed = now - event.age
        since = min(self._listening_since.get(event.platform, typed), now)
        if self._most is None or typed < since:
            return Verdict.PASS
        typist = self._typists.setdefault((event.platform, event.user.id), _Typist())
        # Both ways, since the clock can be set back.
        if typist.refused_at and abs(typed - typist.refused_at) < PAUSE:
            return Verdict.IGNORE
        recent = {key: at for key, at in typist.typed_at.items() if abs(typed - at) < PAUSE}
        typist.typed_at = {**recent, event.key: typed}
        if len(typist.typed_at) > self._most:
            typist.typed_at, typist.refused_at = {}, typed
            return Verdict.REFUSE
        return Verdict.CROWDING if len(typist.typed_at) > _FAIR_SHARE else Verdict.PASS
