"""Each operational period leaves its maps behind."""

from dataclasses import dataclass
from datetime import datetime

from bot.clerk.clerk import Clerk
from bot.clerk.registry import on_timer
from bot.clerk.tracking import Watch, watches
from bot.documents.maps.scene import MAPS, has_anything, scene_of
from bot.ics.shapes import KeptMap
from storage.bookkeeping import Timer

_PERIOD_ENDS = "period-maps"


@dataclass(frozen=True)
class _Maps:
    ref: str = MAPS


def keep_maps(clerk: Clerk) -> None:
    """From now on, each period leaves its maps behind."""
    if MAPS not in clerk.incident.uses:
        clerk.incident.take_up(MAPS)
        clerk.touch(_Maps())


@watches.register
def _watches(maps: _Maps, clerk: Clerk) -> list[Watch]:
    end = clerk.incident.period_at(clerk.now)[1]
    return [Watch(_PERIOD_ENDS, end, end)]


@on_timer(_PERIOD_ENDS)
def _keep(clerk: Clerk, timer: Timer) -> None:
    last_moment = timer.anchor - datetime.resolution
    start = clerk.incident.period_at(last_moment)[0]
    scene = scene_of(clerk.incident, clerk.file, last_moment)
    if has_anything(scene) and not clerk.file.one(KeptMap, period_start=start):
        kept = KeptMap(incident_id=clerk.incident.id, period_start=start, at=clerk.now, scene=scene)
        clerk.store.add(kept)
    timer.anchor = timer.fire_at = clerk.incident.period_at(clerk.now)[1]
