"""Who is lost, and the report that they have been found."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

from bot.ics.items import Holder, Item, Wait
from bot.ics.timing import Timing

# What any searcher may know, in the order in which it is told.
BRIEFING = {
    "age": "Age",
    "looks": "Looks",
    "clothing": "Clothing",
    "footwear": "Footwear",
    "carrying": "Carrying",
    "call": "Answers to",
    "seen": "Last seen",
    "at": "Last known point",
    "heading": "Heading",
    "plans": "Plans",
    "advice": "If you find them",
}
# Restricted, for the command and general staff.
PROFILE = {
    "from": "Told by",
    "medical": "Medical",
    "mind": "State of mind",
    "history": "History and habits",
    "contact": "Family contact",
}


@dataclass(eq=False, kw_only=True)
class LostPersonReport:
    """One interview. People are interviewed apart, and what each said is kept apart."""

    id: int = field(init=False)
    incident_id: int
    name: str
    at: datetime
    taken_by: str
    # By the keys of BRIEFING.
    facts: dict[str, str]
    # The seal of its part of the profile.
    profile: str | None


def briefings(reports: Sequence[LostPersonReport]) -> dict[str, list[tuple[str, str]]]:
    """For each subject, the latest word on each point."""
    latest: dict[str, dict[str, str]] = {}
    for report in reports:
        latest.setdefault(report.name, {}).update(report.facts)
    return {
        name: [(label, facts[key]) for key, label in BRIEFING.items() if key in facts]
        for name, facts in latest.items()
    }


class FindStatus(StrEnum):
    REPORTED = "reported"
    ANNOUNCED = "announced"
    WITHDRAWN = "withdrawn"


@dataclass(eq=False, kw_only=True)
class Find(Item):
    """Its text and place are sealed."""

    PREFIX = "F"
    NOUN = "find"
    # The Information Officer is staff too, and hears when the IC says so.
    STAFF_WHO_READ = ("ic", "osc")

    text: str
    place: str | None = None
    found_by: str
    status: FindStatus = FindStatus.REPORTED
    acknowledged_at: datetime | None = None
    # Of "teams", "family" and "press", those whom the IC has told.
    told: list[str] = field(default_factory=list)

    @property
    def wording(self) -> str:
        return self.text

    @property
    def priority(self) -> int:
        return 1

    @property
    def holder(self) -> Holder:
        return "ic"

    @property
    def addressees(self) -> list[Holder]:
        return [
            desk for whom, desk in (("family", "family"), ("press", "pio")) if whom in self.told
        ]

    @property
    def unacknowledged_since(self) -> datetime | None:
        return None if self.acknowledged_at or self.finished_at else self.created_at

    def waits(self, timing: Timing) -> list[Wait]:
        if (since := self.unacknowledged_since) is None:
            return []
        due = since + timing.reply_within(self.priority)
        return [Wait("acknowledgement", since, due, also_flag=self.STAFF_WHO_READ)]


@dataclass(eq=False, kw_only=True)
class EvacuationPlan:
    id: int = field(init=False)
    incident_id: int
    text: str
    by: str
    at: datetime
