"""Clues and dog alerts, which share one run of numbers."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from bot.ics.items import Holder, Item, Wait
from bot.ics.positions import Section
from bot.ics.tasks import Task
from bot.ics.timing import Timing

COMPASS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split()  # noqa: SIM905


class ClueStatus(StrEnum):
    OPEN = "open"
    FOLLOWED_UP = "followed-up"


@dataclass(eq=False, kw_only=True)
class Clue(Item):
    PREFIX = "C"
    NOUN = "clue"

    text: str
    is_alert: bool = False
    found_at: datetime
    found_by: str
    place: str | None = None
    task: Task | None = None
    # Where it blew from: a point of the compass, a bearing such as "250°", "calm" or "variable".
    wind: str | None = None
    status: ClueStatus = ClueStatus.OPEN
    follow_up: str | None = None

    @property
    def wording(self) -> str:
        return self.text

    @property
    def kind(self) -> str:
        return "dog alert" if self.is_alert else "clue"

    @property
    def holder(self) -> Holder:
        return Section.OPERATIONS.value

    @property
    def wind_bearing(self) -> float | None:
        return bearing(self.wind)

    @property
    def wind_words(self) -> str | None:
        return self.wind and f"wind {'' if self.wind_bearing is None else 'from '}{self.wind}"

    def waits(self, timing: Timing) -> list[Wait]:
        if self.status is not ClueStatus.OPEN:
            return []
        return [Wait("follow-up", self.created_at, self.created_at + timing.clue_within)]


def bearing(direction: str | None) -> float | None:
    if direction in COMPASS:
        return COMPASS.index(direction) * 360 / len(COMPASS)
    return float(direction[:-1]) if direction and direction.endswith("°") else None
