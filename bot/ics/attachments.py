"""Files that are part of the record."""

from dataclasses import dataclass, field
from datetime import datetime

from bot.ics.restricted import seals_in


@dataclass(eq=False, kw_only=True)
class Attachment:
    id: int = field(init=False)
    incident_id: int
    # Counts up in its incident.
    number: int
    item: str | None
    # A seal, if the file is restricted.
    name: str
    size: int
    sha256: str
    by: str
    at: datetime

    @property
    def restricted(self) -> bool:
        return bool(seals_in(self.name))


def show_size(size: int) -> str:
    if size < 2**10:
        return f"{size} byte{'' if size == 1 else 's'}"
    return f"{size / 2**10:.0f} kB" if size < 2**20 else f"{size / 2**20:.1f} MB".replace(".0", "")
