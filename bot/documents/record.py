"""The whole record of an incident, as `icsbot export json` prints it."""

from datetime import datetime, timedelta
from typing import Any

from bot.documents.keys import Json, all_keys, item_keys
from bot.documents.keys.search import form_keys
from bot.ics.incident import Incident
from bot.ics.meetings import Meeting
from bot.ics.messages import Message
from bot.ics.people import Person, Team
from bot.ics.reports import Report
from bot.ics.tasks import Task
from storage.incident_file import IncidentFile


def incident_record(incident: Incident, file: IncidentFile, now: datetime) -> Json:
    record = {
        "incident": {
            "name": incident.name,
            "tz": incident.tz,
            "layout": incident.layout,
            "period_hours": incident.period / timedelta(hours=1),
            "period_start": f"{incident.period_start:%H:%M}",
            "summary_time": f"{incident.summary_time:%H:%M}",
            "opened": incident.opened_at,
            "closed": incident.closed_at,
        },
        "positions": [
            {"position": seat.position, "name": seat.person.name, "as": seat.capacity}
            for seat in file.seats()
        ],
        "messages": [_message(each) for each in file.items(Message)],
        "reports": [_report(each) for each in file.items(Report)],
        "tasks": [_task(each) for each in file.items(Task)],
        "teams": [_team(each, file) for each in file.all(Team)],
        "people": [_person(each, now) for each in file.people()],
        "meetings": [_meeting(each) for each in file.items(Meeting)],
        **{name: write(incident, file, now) for name, write in all_keys().items()},
        "journal": [
            {
                "number": entry.number,
                "at": entry.at,
                "recorded": entry.recorded_at,
                "by": entry.by,
                "person": entry.person_id,
                "position": entry.position,
                "item": entry.item,
                "text": entry.text,
                "hash": entry.hash,
            }
            for entry in file.journal()
        ],
    }
    return {key: _in_zone(value, incident) for key, value in record.items()}


def _in_zone(value: Any, incident: Incident) -> Any:
    if isinstance(value, datetime):
        return value.astimezone(incident.zone).isoformat(timespec="seconds")
    if isinstance(value, dict):
        return {key: _in_zone(each, incident) for key, each in value.items()}
    if isinstance(value, list):
        return [_in_zone(each, incident) for each in value]
    return value


def _message(message: Message) -> Json:
    return {
        **item_keys(message),
        "subject": message.subject,
        "body": message.body,
        "from": message.sender,
        "from_position": message.from_position,
        "from_section": message.from_section,
        "to": message.to,
        "priority": message.priority,
        "due": message.due if message.wants_reply else None,
        "acknowledged": message.acknowledged_at,
        "acknowledged_by": message.acknowledged_by,
        "replies": [
            {"at": each.at, "by": each.by, "position": each.position, "text": each.text}
            for each in message.replies
        ],
        "remark": message.remark,
    }


def _report(report: Report) -> Json:
    return {
        **item_keys(report),
        "text": report.text,
        "from": report.relayed_for or report.author.name,
        "place": report.place,
        "outcome": report.outcome,
    }


def _task(task: Task) -> Json:
    return {
        **item_keys(task),
        "description": task.description,
        "priority": task.priority,
        "team": task.team and task.team.name,
        "due": task.due,
        "report": task.report and task.report.ref,
        "source": task.source,
        "assigned": task.assigned_at,
        "acknowledged": task.acknowledged_at,
        "result": task.result,
        "form": task.form and form_keys(task.form),
    }


def _team(team: Team, file: IncidentFile) -> Json:
    members, contact = file.members(team), file.contact(team)
    return {
        "name": team.name,
        "members": [each.name for each in members],
        "leader": next((each.name for each in members if each.leads_team), None),
        "last_contact": contact and contact.heard_at,
        "last_place": contact and contact.place,
        "call_sign": contact and contact.call_sign,
        "out_since": contact and contact.out_since,
        "dissolved": team.dissolved_at,
    }


def _person(person: Person, now: datetime) -> Json:
    latest = person.shifts[-1] if person.shifts else None
    return {
        "id": person.id,
        "name": person.name,
        "platform": person.platform,
        "user_id": person.user_id,
        "agency": person.agency,
        "skills": person.skills,
        "checked_in": latest and latest.start,
        "checked_out": latest and latest.end,
        "shifts": [{"in": shift.start, "out": shift.end} for shift in person.shifts],
        "hours": round(person.time_on_duty(now) / timedelta(hours=1), 2),
    }


def _meeting(meeting: Meeting) -> Json:
    return {
        **item_keys(meeting),
        "title": meeting.title,
        "at": meeting.at,
        "place": meeting.place,
        "positions": meeting.positions,
        "people": [guest.name for guest in meeting.guests],
        "agenda": meeting.agenda,
        "deliverables": meeting.owed,
        "repeat_hours": meeting.every and meeting.every / timedelta(hours=1),
    }
