"""The Task Assignment Form: what a task of a search has besides what every task has."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import StrEnum

from bot.ics.items import Wait
from bot.ics.people import Team
from bot.ics.timing import Timing

# Among what an incident uses, once any of its tasks has a form.
FORMS = "task-forms"
DIFFICULTIES = {
    1: "level walking",
    2: "steep trail",
    3: "hands needed",
    4: "rope needed",
    5: "belayed throughout",
    6: "aid climbing",
}
ROLES = {
    "leader": "leader",
    "medic": "medic",
    "radio": "radio operator",
    "rescue": "rescue specialist",
    "driver": "driver",
}


class TaskType(StrEnum):
    CONTAINMENT = "containment"
    HASTY = "hasty"
    SCRATCH = "scratch"
    SURVEY = "survey"
    SWEEP = "sweep"
    SATURATION = "saturation"
    DOG = "dog"
    TRACKING = "tracking"
    EVACUATION = "evacuation"
    RELAY = "relay"
    AIR = "air"


class Stop(StrEnum):
    """Where a form is, before its team goes out."""

    PERSONNEL = "personnel"
    EQUIPMENT = "equipment"
    COMMUNICATIONS = "communications"
    BRIEFING = "briefing"
    SENT_BACK = "sent-back"
    HELD = "held"

    @property
    def desk(self) -> str:
        return DESKS.get(self, "recon")

    @property
    def label(self) -> str:
        return self.capitalize() if self in DESKS else "Operations"


# In the order in which a form goes round.
DESKS = {Stop.PERSONNEL: "po", Stop.EQUIPMENT: "eo", Stop.COMMUNICATIONS: "coml"}
_LACKS = {
    Stop.PERSONNEL: "crew",
    Stop.EQUIPMENT: "equipment list",
    Stop.COMMUNICATIONS: "radio instructions",
    Stop.BRIEFING: "briefing",
    Stop.SENT_BACK: "answer to its snag",
    Stop.HELD: "end to its hold",
}


class Mode(StrEnum):
    PERSON = "person"
    RADIO = "radio"

    @property
    def label(self) -> str:
        return "in person" if self is Mode.PERSON else "by radio"


@dataclass(eq=False, kw_only=True)
class TaskForm:
    id: int = field(init=False)
    incident_id: int
    type: TaskType | None = None
    feature: str | None = None
    map_name: str | None = None
    difficulty: int | None = None
    sectors: list[str] = field(default_factory=list)
    place: str | None = None
    # The team that it is being made ready for, or that went. The task has none until dispatch.
    team: Team | None = None
    stop: Stop | None = None
    stop_since: datetime | None = None
    # The seconds that it spent at each desk that has passed it on.
    passed: dict[str, int] = field(default_factory=dict)
    snag: str | None = None
    # The number of the task that it is held for.
    held_for: int | None = None
    # The id of the person in each of ROLES, and each member's name and roles as they went out.
    roles: dict[str, int] = field(default_factory=dict)
    crew: list[list[str]] = field(default_factory=list)
    equipment: list[str] = field(default_factory=list)
    transport: str | None = None
    call_sign: str | None = None
    channel: str | None = None
    relay: str | None = None
    every: timedelta | None = None
    briefed_at: datetime | None = None
    briefed_by: str | None = None
    mode: Mode | None = None
    dispatched_at: datetime | None = None
    in_place_at: datetime | None = None
    returned_at: datetime | None = None
    # When its people were counted and its equipment checked in, and how that came out.
    accounted_at: datetime | None = None
    accounting: str | None = None
    debriefed_at: datetime | None = None
    debriefed_by: str | None = None
    debrief: str | None = None
    pod: float | None = None
    covered: float | None = None
    gaps: str | None = None
    hazards: str | None = None
    # Planning's word on whether it shifts the probabilities, if they have given one.
    ruled: bool | None = None
    consensus: int | None = None
    # "dissolved" or "kept together".
    afterwards: str | None = None

    @property
    def is_search(self) -> bool:
        """An ad hoc task may have a place, or meet a snag, and still be no search."""
        return bool(self.type or self.sectors or self.difficulty or self.feature or self.map_name)

    @property
    def counts(self) -> bool:
        return self.type is not TaskType.HASTY if self.ruled is None else self.ruled

    @property
    def needs_debrief(self) -> bool:
        looks = self.is_search and self.type not in (TaskType.RELAY, TaskType.EVACUATION)
        return looks and self.debriefed_at is None

    @property
    def needs_accounting(self) -> bool:
        """Chased only where somebody drew up the team or lent it things."""
        formal = bool(self.equipment) or Stop.PERSONNEL in self.passed
        return formal and self.returned_at is not None and self.accounted_at is None

    def give_to(self, team: Team) -> None:
        if self.team not in (None, team):
            # What the desks did was for the other team.
            self.passed, self.roles, self.equipment, self.call_sign = {}, {}, [], None
        self.team = team

    def move(self, stop: Stop | None, now: datetime) -> None:
        self.stop, self.stop_since = stop, now if stop else None
        if stop not in (Stop.SENT_BACK, Stop.HELD):
            self.snag = None
        if stop is not Stop.HELD:
            self.held_for = None

    def waits(self, timing: Timing, done_at: datetime | None) -> list[Wait]:
        waits = []
        if self.stop and self.stop_since:
            within = timing.hold_within if self.stop is Stop.HELD else timing.desk_within
            waits.append(Wait(_LACKS[self.stop], self.stop_since, self.stop_since + within))
        if done_at and self.needs_debrief:
            waits.append(Wait("debrief", done_at, done_at + timing.debrief_within))
        if self.returned_at and self.needs_accounting:
            due = self.returned_at + timing.debrief_within
            waits.append(Wait("count of people and equipment", self.returned_at, due))
        return waits
