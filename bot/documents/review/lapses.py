"""What went overdue and who fell silent. Timers are gone once met, so the journal is the source."""

import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from bot.documents.binder import Binder
from bot.documents.journal import Line
from bot.ics import logged

# After this long unmentioned, the same time of day is another check-in.
_ANOTHER_DAY = timedelta(hours=12)


@dataclass
class Lapse:
    item: str | None
    who: str
    lack: str
    due: str
    flagged_at: datetime
    told: list[str] = field(default_factory=list)
    # The first thing that anybody recorded about it afterwards.
    then: Line | None = None


def lapses_in(binder: Binder) -> tuple[list[Lapse], list[Lapse]]:
    """Of items, and of check-ins. Each counts once, however often it was raised."""
    lapses: list[Lapse] = []
    raised: dict[tuple[str, ...], tuple[Lapse, datetime]] = {}
    unanswered: dict[str, list[Lapse]] = {}
    teams = {each.name: each.team.label for each in binder.people if each.team}
    for line in binder.journal:
        if line.person_id is not None:
            heard = relayed["who"] if (relayed := logged.CHECK_IN.read(line.text)) else line.by
            for about in filter(None, [line.item, heard, teams.get(heard)]):
                for lapse in unanswered.pop(about, []):
                    lapse.then = line
            continue
        if (facts := _alarm_in(line)) is None:
            continue
        about = line.item or facts["who"]
        key = (about, facts["lack"], *re.findall(r"\d{4}", facts["due"]))
        if key in raised and (line.item or line.at - raised[key][1] < _ANOTHER_DAY):
            lapse = raised[key][0]
        else:
            lapse = Lapse(line.item, facts["who"], facts["lack"], facts["due"], line.at)
            lapses.append(lapse)
            unanswered.setdefault(about, []).append(lapse)
        raised[key] = lapse, line.at
        lapse.told = list(dict.fromkeys([*lapse.told, *facts["names"].split(", ")]))
    return [each for each in lapses if each.item], [each for each in lapses if not each.item]


def _alarm_in(line: Line) -> dict[str, str] | None:
    """Who lacked what, when it was due, and the names of those who were told."""
    if (told := logged.TOLD.read(line.text)) is None:
        return None
    alarm = told["alarm"]
    if line.item is None:
        missed = logged.MISSED.read(alarm)
        return missed and told | missed | {"who": missed["before"]}
    if unheard := logged.UNACKNOWLEDGED.read(alarm):
        return told | unheard | {"lack": "acknowledgement", "due": ""}
    return (overdue := logged.OVERDUE.read(alarm)) and told | overdue
