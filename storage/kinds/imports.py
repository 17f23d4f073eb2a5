"""What lets a file that is imported twice change nothing the second time."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from sqlalchemy import ForeignKey, Text, UniqueConstraint
from sqlalchemy.orm import relationship

from bot.ics.meetings import Meeting
from bot.ics.messages import Message
from storage.incident_file import IncidentFile
from storage.schema import map_record, of_incident, required
from storage.tables import messages


@dataclass(eq=False, kw_only=True)
class CalendarLink:
    """The meeting that was made of one occurrence of a calendar's event."""

    id: int = field(init=False)
    incident_id: int
    uid: str
    occurrence: str
    meeting: Meeting


calendar_links = of_incident(
    "calendar_links",
    required("uid", Text),
    required("occurrence", Text),
    required("meeting_id", ForeignKey("meetings.id")),
    UniqueConstraint("incident_id", "uid", "occurrence"),
)
map_record(CalendarLink, calendar_links, meeting=relationship(Meeting))


def messages_around(file: IncidentFile, at: datetime, within: timedelta) -> list[Message]:
    return file.all(
        Message, messages.c.created_at > at - within, messages.c.created_at < at + within
    )
