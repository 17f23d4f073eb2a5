"""The key `exercise`, which is null for a real incident."""

from datetime import datetime

from bot.documents.keys import Json, key
from bot.ics.exercises import Exercise, Inject, InjectStatus, is_exercise, is_revealed
from bot.ics.incident import Incident
from storage.incident_file import IncidentFile
from storage.kinds.exercises import people_now, real_events_of


@key("exercise")
def _exercise(incident: Incident, file: IncidentFile, now: datetime) -> Json | None:
    """Players can have this file, so until play is over it has only what they have seen."""
    exercise = file.one(Exercise) if is_exercise(incident) else None
    if exercise is None:
        return None
    revealed = is_revealed(incident, exercise)
    return {
        "status": exercise.phase,
        "controllers": [each.name for each in people_now(file, exercise.controllers)],
        "injects": [
            {
                "number": each.number,
                "status": each.status,
                "sent": each.sent_at,
                "item": each.item,
                "from": each.sender,
                "to": each.to,
                "text": each.text,
                "expected": each.expected if revealed else None,
            }
            for each in file.all(Inject)
            if revealed or each.status is InjectStatus.SENT
        ],
        "real": [
            {"at": each.at, "by": each.by, "item": each.item, "over": each.over_at}
            for each in real_events_of(incident, file)
        ],
    }
