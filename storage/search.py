"""A search's probabilities, as its record now has them."""

from bot.ics.sectors import Coverage, Outlook, Sector, Vote, outlook
from storage.incident_file import IncidentFile


def outlook_of(file: IncidentFile) -> Outlook:
    return outlook(file.all(Sector), file.all(Vote), file.all(Coverage))
