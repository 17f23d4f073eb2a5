"""What stands now, of the things that plans and reports are made from."""

from datetime import datetime

from bot.ics.plans import Objective, Part, Plan
from bot.ics.safety import Hazard
from bot.ics.situation import Figure
from storage.incident_file import IncidentFile


def objectives(file: IncidentFile) -> list[Objective]:
    return [each for each in file.all(Objective) if not each.ended_at]


def hazards(file: IncidentFile) -> list[Hazard]:
    return [each for each in file.all(Hazard) if not each.cleared_at]


def figures(file: IncidentFile) -> dict[str, Figure]:
    return {each.name: each for each in file.all(Figure)}


def entry_in_force(file: IncidentFile, key: str, moment: datetime) -> Part | None:
    """From the latest plan that has begun and has one; failing that, from the soonest to come."""
    plans = sorted(file.all(Plan), key=lambda x: (x.start > moment, abs(x.start - moment)))
    return next((x for plan in plans if (x := plan.part(key)) and x.entered), None)
