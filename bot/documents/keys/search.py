"""Sectors, clues, the radio and operations logs, the subject, and each task's form."""

from dataclasses import fields
from datetime import datetime, timedelta

from bot.documents.keys import Json, item_keys, key
from bot.ics.clues import Clue
from bot.ics.incident import Incident
from bot.ics.operations_log import Happening
from bot.ics.places import read_point
from bot.ics.radio import Traffic
from bot.ics.sectors import Vote
from bot.ics.subjects import EvacuationPlan, Find, LostPersonReport
from bot.ics.task_forms import TaskForm
from storage.incident_file import IncidentFile
from storage.kinds.sectors import outlook_of

_NOT_AS_STORED = ("id", "incident_id", "map_name", "passed", "roles", "every", "ruled", "consensus")


def form_keys(form: TaskForm) -> Json:
    stored = (each.name for each in fields(form) if each.name not in _NOT_AS_STORED)
    return {name.removesuffix("_at"): getattr(form, name) for name in stored} | {
        "map": form.map_name,
        "team": form.team and form.team.name,
        "crew": [{"name": name, "roles": roles} for name, *roles in form.crew],
        "held_for": form.held_for and f"T-{form.held_for}",
        "desk_minutes": {desk: round(seconds / 60, 1) for desk, seconds in form.passed.items()},
        "checkin_minutes": form.every and form.every / timedelta(minutes=1),
        "counts": form.counts,
    }


@key("sectors")
def _sectors(incident: Incident, file: IncidentFile, now: datetime) -> list[Json]:
    odds = outlook_of(file)
    ranks = {each.name: place for place, each in enumerate(odds.ranked, start=1)}
    return [
        {
            "name": each.name,
            "poa": each.poa,
            "pod": each.pod,
            "consensus_poa": each.voted,
            "searches": each.searches,
            "rank": ranks.get(each.name) if odds.consensus else None,
        }
        for each in odds.areas
    ]


@key("search")
def _search(incident: Incident, file: IncidentFile, now: datetime) -> Json:
    odds, plan = outlook_of(file), file.one(EvacuationPlan)
    return {
        "consensus": odds.consensus,
        "pos": odds.pos if odds.consensus else None,
        "votes": [
            {"consensus": each.consensus, "by": each.voter.name, "shares": each.shares}
            for each in file.all(Vote)
        ],
        "lost_person_reports": [
            {"name": x.name, "at": x.at, "by": x.taken_by, "facts": x.facts, "profile": x.profile}
            for x in file.all(LostPersonReport)
        ],
        "evacuation_plan": plan and plan.text,
    }


@key("clues")
def _clues(incident: Incident, file: IncidentFile, now: datetime) -> list[Json]:
    return [
        {
            **item_keys(each),
            "kind": "alert" if each.is_alert else "clue",
            "text": each.text,
            "at": each.found_at,
            "from": each.found_by,
            "place": each.place,
            "point": (point := read_point(each.place or "")) and point._asdict(),
            "task": each.task and each.task.ref,
            "wind": each.wind,
            "follow_up": each.follow_up,
        }
        for each in file.items(Clue)
    ]


@key("radio")
def _radio(incident: Incident, file: IncidentFile, now: datetime) -> list[Json]:
    return [
        {
            "number": each.number,
            "at": each.at,
            "from": each.sender,
            "to": each.receiver,
            "text": each.text,
            "place": each.place,
            "operator": each.operator.name,
            "struck": each.struck,
        }
        for each in file.all(Traffic)
    ]


@key("operations_log")
def _operations_log(incident: Incident, file: IncidentFile, now: datetime) -> list[Json]:
    return [
        {"at": x.at, "event": x.event, "item": x.entry.item, "team": x.team, "text": x.entry.text}
        for x in file.all(Happening)
    ]


@key("finds")
def _finds(incident: Incident, file: IncidentFile, now: datetime) -> list[Json]:
    return [
        {**item_keys(x), "text": x.text, "place": x.place, "from": x.found_by, "told": x.told}
        for x in file.items(Find)
    ]
