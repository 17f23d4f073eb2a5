"""The radio log (ICS 309)."""

from dataclasses import dataclass, field
from datetime import datetime

from bot.ics.people import Person


@dataclass(eq=False, kw_only=True)
class Traffic:
    id: int = field(init=False)
    incident_id: int
    number: int
    at: datetime
    operator: Person
    sender: str
    receiver: str
    text: str
    place: str | None = None
    # Why it was struck. It stays in the log.
    struck: str | None = None

    @property
    def message(self) -> str:
        where = f" (at {self.place})" if self.place else ""
        return self.text + where + (f" [Struck: {self.struck}]" if self.struck else "")
