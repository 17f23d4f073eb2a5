"""Objectives, plans, minutes, the radio plan, safety, figures and press releases."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from bot.documents.keys import Json, item_keys, key
from bot.documents.keys.approvals import approval_keys
from bot.ics.incident import Incident
from bot.ics.items import Item
from bot.ics.plans import Minutes, Objective, Plan, RadioChannel, Version
from bot.ics.safety import Emergency, Hazard, Stop
from bot.ics.situation import Figure, PressRelease
from storage.incident_file import IncidentFile


def _fields(record: Any, names: str) -> Json:
    """`set_at` is written `set`, as the core's times are."""
    return {name.removesuffix("_at"): getattr(record, name) for name in names.split()}


def _listed(
    name: str, kind: type[Any], names: str, more: Callable[[Any], Json] = lambda _: {}
) -> None:
    @key(name)
    def write(incident: Incident, file: IncidentFile, now: datetime) -> list[Json]:
        return [
            (item_keys(each) if isinstance(each, Item) else {}) | _fields(each, names) | more(each)
            for each in file.all(kind)
        ]


_listed("objectives", Objective, "number text set_at ended_at end")
_listed("radio_channels", RadioChannel, "name function assignment rx tx tone mode remarks")
_listed("minutes", Minutes, "meeting held_at text attendees actions by at")
_listed("hazards", Hazard, "number text place mitigation by at cleared_at")
_listed("figures", Figure, "name value by at")
_listed("emergencies", Emergency, "text place acknowledged_at acknowledged_by outcome")
_listed("press_releases", PressRelease, "text", approval_keys)
_listed("plan_versions", Version, "plan number by at digest")
_listed(
    "stops",
    Stop,
    "why all_work",
    lambda stop: {
        "teams": [
            {"team": each.team.name, **_fields(each, "acknowledged_at resumed_at")}
            for each in stop.teams
        ]
    },
)
_listed(
    "plans",
    Plan,
    "start end version cycle deadline approve_by",
    lambda plan: {
        **approval_keys(plan),
        "parts": [
            {"due": plan.due_of(each), **_fields(each, "key owner missing restricted text by at")}
            for each in plan.parts
        ],
    },
)
