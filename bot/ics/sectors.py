"""The sectors of a search, the votes on them, and how well each has been searched."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from bot.ics.people import Person
from bot.ics.probabilities import ROW, consensus, cumulative_pod, shifted, success

MOST_SECTORS = 100


def is_sector_name(word: str) -> bool:
    """One short word, and none that a vote would take for an option."""
    return bool(re.fullmatch(r"\w[\w.-]{0,23}", word)) and word.lower() not in ("from", "incident")


@dataclass(eq=False, kw_only=True)
class Sector:
    id: int = field(init=False)
    incident_id: int
    name: str


@dataclass(eq=False, kw_only=True)
class Consensus:
    """One after the first, which needs no starting."""

    id: int = field(init=False)
    incident_id: int
    number: int
    started_at: datetime
    why: str


@dataclass(eq=False, kw_only=True)
class Vote:
    id: int = field(init=False)
    incident_id: int
    consensus: int
    voter: Person
    # As typed, by the sector's name.
    shares: dict[str, float]


@dataclass(eq=False, kw_only=True)
class Coverage:
    """What one task's debrief says of one sector."""

    id: int = field(init=False)
    incident_id: int
    task_number: int
    sector: str
    # The POD in the part searched, times that part's share of the sector.
    pod: float
    counts: bool
    # Open at the first debrief. Those who vote in a later one have allowed for this search.
    consensus: int


@dataclass(frozen=True)
class Odds:
    name: str
    # None until somebody has voted.
    poa: float | None
    voted: float | None
    pod: float
    searches: int


@dataclass(frozen=True)
class Outlook:
    """The table of probabilities."""

    # In the order in which they were added, and ROW last. Empty if there is no sector.
    areas: list[Odds]
    # The one in force: the latest that has a vote.
    consensus: int | None
    voters: list[Person]
    pos: float

    @property
    def ranked(self) -> list[Odds]:
        """Where to search next: likeliest first, and of equals the less searched."""
        sectors = (each for each in self.areas if each.name != ROW)
        return sorted(sectors, key=lambda each: (-round(each.poa or 0, 12), each.pod))


def outlook(sectors: Sequence[Sector], votes: Sequence[Vote], done: Sequence[Coverage]) -> Outlook:
    """Worked out afresh from the votes and debriefs, so a correction needs no undoing."""
    names = [*(sector.name for sector in sectors), ROW] if sectors else []
    counted = [each for each in done if each.counts]
    rounds = sorted({vote.consensus for vote in votes}) if sectors else []
    voted: dict[str, float] = {}
    poa: dict[str, float] = {}
    ballots: list[Vote] = []
    failure = 1.0
    for place, number in enumerate(rounds):
        first = number if place else 0
        later = rounds[place + 1 :]
        since = [
            x for x in counted if first <= x.consensus and not (later and x.consensus >= later[0])
        ]
        ballots = [vote for vote in votes if vote.consensus == number]
        voted = consensus([vote.shares for vote in ballots], names)
        pod = cumulative_pod((each.sector, each.pod) for each in since)
        poa, failure = shifted(voted, pod), failure * (1 - success(voted, pod))
    pod = cumulative_pod((each.sector, each.pod) for each in counted)
    searched = [each.sector for each in counted]
    areas = [Odds(x, poa.get(x), voted.get(x), pod.get(x, 0.0), searched.count(x)) for x in names]
    return Outlook(areas, max(rounds, default=None), [x.voter for x in ballots], 1 - failure)


def percent(share: float) -> str:
    """Only what is certain shows as 0% or 100%."""
    if 0 < share < 0.0005:
        return "<0.1%"
    if 0.9995 <= share < 1:
        return ">99.9%"
    return f"{share * 100:.1f}".removesuffix(".0") + "%"
