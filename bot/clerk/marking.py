"""In an exercise, whatever the bot posts begins by saying so, or that it is real."""

from bot.chat.text import Style, Text, bold, facts, items_named
from bot.ics.exercises import EXERCISE_MARK, REAL_MARK, exercise_except, is_exercise
from bot.ics.incident import Incident
from storage.incident_file import IncidentFile
from storage.kinds.exercises import real_items

REAL_BANNER = f"🚨 {REAL_MARK}"


class Marker:
    def __init__(self, incident: Incident, file: IncidentFile) -> None:
        self._incident, self._file = incident, file
        # While a command with `real:yes` is handled.
        self.all_real = False

    def __call__(self, content: Text, about: str | None = None) -> Text:
        """`about` is the subject whose card it is, or in whose thread it goes."""
        if not (is_exercise(self._incident) and content) or _is_marked(content):
            return content
        real, named = real_items(self._incident, self._file), items_named(content)
        among = [each for each in named if each in real]
        if self.all_real or about in real or (among and not about and len(among) == len(named)):
            return facts(bold(REAL_BANNER), content)
        return facts(bold(exercise_except(among)), content)


def _is_marked(content: Text) -> bool:
    words, style, _ = content[0]
    is_mark = words in (EXERCISE_MARK, REAL_BANNER) or words.startswith(f"{EXERCISE_MARK}, except ")
    return style is Style.BOLD and is_mark
