"""Attachments without their bytes, and the entries that have been struck."""

from datetime import datetime
from typing import Any

from bot.documents.keys import key
from bot.ics.attachments import Attachment
from bot.ics.incident import Incident
from storage.incident_file import IncidentFile
from storage.kinds.strikes import struck_entries


@key("files")
def _files(incident: Incident, file: IncidentFile, now: datetime) -> list[dict[str, Any]]:
    fields = ("number", "item", "name", "size", "sha256", "by", "at")
    return [{name: getattr(each, name) for name in fields} for each in file.all(Attachment)]


@key("strikes")
def _strikes(incident: Incident, file: IncidentFile, now: datetime) -> list[dict[str, Any]]:
    return [{"entry": entry, "struck_by": by} for entry, by in struck_entries(file).items()]
