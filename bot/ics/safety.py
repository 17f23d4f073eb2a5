"""A responder in danger, hazards, and orders to stop work."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

from bot.ics.items import Holder, Item, Wait
from bot.ics.people import Team
from bot.ics.timing import Timing

EMERGENCY_DESKS = ("ic", "sofr", "osc", "medl")


class EmergencyStatus(StrEnum):
    CALLED = "called"
    ACKNOWLEDGED = "acknowledged"
    CLOSED = "closed"


@dataclass(eq=False, kw_only=True)
class Emergency(Item):
    PREFIX = "EM"
    NOUN = "emergency"

    text: str
    place: str | None = None
    relayed_for: str | None = None
    status: EmergencyStatus = EmergencyStatus.CALLED
    acknowledged_at: datetime | None = None
    acknowledged_by: str | None = None
    outcome: str | None = None

    @property
    def wording(self) -> str:
        return self.text

    @property
    def holder(self) -> Holder:
        return "sofr"

    def waits(self, timing: Timing) -> list[Wait]:
        """Until it is acknowledged it repeats instead. A rescue takes hours, so this is slow."""
        since = self.acknowledged_at
        if since is None or self.finished_at:
            return []
        return [Wait("outcome", since, since + timing.reply_within(3))]


@dataclass(eq=False, kw_only=True)
class Hazard:
    id: int = field(init=False)
    incident_id: int
    number: int
    text: str
    place: str | None
    mitigation: str | None
    by: str
    at: datetime
    cleared_at: datetime | None = None


class StopStatus(StrEnum):
    STOPPED = "stopped"
    RESUMED = "resumed"


@dataclass(eq=False, kw_only=True)
class StoppedTeam:
    id: int = field(init=False)
    team: Team
    acknowledged_at: datetime | None = None
    resumed_at: datetime | None = None

    @property
    def lacks(self) -> str:
        return f"acknowledgement ({self.team.name})"


@dataclass(eq=False, kw_only=True)
class Stop(Item):
    PREFIX = "SW"
    NOUN = "stop-work order"

    why: str
    # It then also holds for a team that is made later.
    all_work: bool
    teams: list[StoppedTeam]
    status: StopStatus = StopStatus.STOPPED

    @property
    def scope(self) -> str:
        return "all work" if self.all_work else ", ".join(each.team.label for each in self.teams)

    @property
    def wording(self) -> str:
        return f"Stop {self.scope}: {self.why}"

    @property
    def holder(self) -> Holder:
        return "sofr"

    @property
    def unheard(self) -> list[StoppedTeam]:
        return [each for each in self.teams if not (each.acknowledged_at or each.resumed_at)]

    def notice_to(self, team: Team) -> StoppedTeam | None:
        return next((each for each in self.teams if each.team is team), None)

    def holds(self, team: Team) -> bool:
        notice = self.notice_to(team)
        return not self.finished_at and (not notice.resumed_at if notice else self.all_work)

    def waits(self, timing: Timing) -> list[Wait]:
        due = self.created_at + timing.acknowledge_within
        return [
            Wait(x.lacks, self.created_at, due, also_flag=("sofr", "osc")) for x in self.unheard
        ]


def safety_first(items: Iterable[Item]) -> list[Item]:
    """Emergencies and stop-work orders, and then the rest in the order that they had."""
    return sorted(items, key=lambda item: not isinstance(item, Emergency | Stop))
