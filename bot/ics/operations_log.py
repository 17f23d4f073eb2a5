"""The operations log: the lines of the journal that tell how a search went in the field."""

from dataclasses import dataclass, field
from datetime import datetime

from bot.ics.journal import Entry


@dataclass(eq=False, kw_only=True)
class Happening:
    id: int = field(init=False)
    incident_id: int
    at: datetime
    # Dispatch, Redeployment, Clue, Return, Find and so on.
    event: str
    team: str | None
    entry: Entry
