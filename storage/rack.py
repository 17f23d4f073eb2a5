"""The T-cards of one incident, and what has been spent on it."""

from datetime import datetime

from bot.ics.costs import Costs
from bot.ics.rack import TCard, t_cards
from bot.ics.requests import Request
from bot.ics.resources import Resource
from bot.ics.staffing import Staff
from bot.ics.tasks import Task, TaskStatus
from storage.incident_file import IncidentFile


def whole_rack(file: IncidentFile, staff: Staff) -> list[TCard]:
    work = file.items(Task, TaskStatus.ASSIGNED)
    return t_cards(file.all(Resource), file.people(), file.teams(), work, staff)


def costs_to_date(file: IncidentFile, now: datetime) -> Costs:
    return Costs(file.people(), file.items(Request), file.all(Resource), now)
