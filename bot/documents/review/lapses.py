"""What went overdue and who fell silent. Timers are gone once met, so the journal is the source."""

import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from bot.documents.binder import Binder
from bot.documents.wording import Line

# Anchored on the end, since an item's own words come before.
_OVERDUE = re.compile(
    r".* overdue: no (?P<lack>.+?) from (?P<who>.+), due (?P<due>.+?)\. Told ", re.S
)
_UNHEARD = re.compile(r".*, priority 1, is not acknowledged by (?P<who>.+) after .+?\. Told ", re.S)
_MISSED = re.compile(r"(?P<who>.+?) missed the (?P<due>.+?) (?P<lack>check-in|roll call), ")
_CHECK_IN = re.compile(r"Check-in from (.+?)(?:, at |: |\.$)")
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
            heard = relayed[1] if (relayed := _CHECK_IN.match(line.text)) else line.by
            for about in filter(None, [line.item, heard, teams.get(heard)]):
                for lapse in unanswered.pop(about, []):
                    lapse.then = line
            continue
        shapes = (_OVERDUE, _UNHEARD) if line.item else (_MISSED,)
        match = next(filter(None, (each.match(line.text) for each in shapes)), None)
        if match is None:
            continue
        facts = {"lack": "acknowledgement", "due": ""} | match.groupdict()
        about = line.item or facts["who"]
        key = (about, facts["lack"], *re.findall(r"\d{4}", facts["due"]))
        if key in raised and (line.item or line.at - raised[key][1] < _ANOTHER_DAY):
            lapse = raised[key][0]
        else:
            lapse = Lapse(line.item, facts["who"], facts["lack"], facts["due"], line.at)
            lapses.append(lapse)
            unanswered.setdefault(about, []).append(lapse)
        raised[key] = lapse, line.at
        told = line.text.rpartition(" Told ")[2].removesuffix(".").split(", ")
        lapse.told = list(dict.fromkeys([*lapse.told, *told]))
    return [each for each in lapses if each.item], [each for each in lapses if not each.item]
