"""Requests, T-cards, needs and releases."""

from datetime import datetime

from bot.documents.keys import Json, item_keys, key
from bot.documents.keys.approvals import approval_keys
from bot.ics.incident import Incident
from bot.ics.releases import Release
from bot.ics.requests import Request
from bot.ics.resources import Need, Resource
from storage.incident_file import IncidentFile


def _amount(hundredths: int | None) -> float | None:
    return None if hundredths is None else hundredths / 100


@key("requests")
def _requests(incident: Incident, file: IncidentFile, now: datetime) -> list[Json]:
    return [
        {
            **item_keys(each),
            **approval_keys(each),
            "item": each.item,
            "detail": each.detail,
            "quantity": each.quantity,
            "from_stock": each.from_stock,
            "delivered": each.delivered,
            "priority": each.priority,
            "section": each.section,
            "place": each.place,
            "due": each.due,
            "supplier": each.supplier,
            "cost": _amount(each.cost),
            "eta": each.eta,
        }
        for each in file.items(Request)
    ]


@key("resources")
def _resources(incident: Incident, file: IncidentFile, now: datetime) -> list[Json]:
    return [
        {
            "name": each.name,
            "kind": each.kind,
            "quantity": each.quantity,
            "status": each.status,
            "assigned_to": each.user,
            "place": each.place,
            "expected": each.expected_at,
            "agency": each.agency,
            "identifier": each.identifier,
            "rate": _amount(each.rate),
            "request": each.request,
            "remark": each.remark,
            "checked_in": each.checked_in_at,
            "ended": each.ended_at,
        }
        for each in file.all(Resource)
    ]


@key("needs")
def _needs(incident: Incident, file: IncidentFile, now: datetime) -> list[Json]:
    return [
        {
            "period": each.period_start,
            "work": each.work,
            "item": each.item,
            "quantity": each.quantity,
            "place": each.place,
        }
        for each in file.all(Need)
    ]


@key("releases")
def _releases(incident: Incident, file: IncidentFile, now: datetime) -> list[Json]:
    return [
        {
            **item_keys(each),
            **approval_keys(each),
            "name": each.name,
            "quantity": each.quantity,
            "planned": each.planned_at,
            "destination": each.destination,
        }
        for each in file.items(Release)
    ]
