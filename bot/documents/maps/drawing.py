"""The maps of now, or of a period that has ended, as PNG or PDF."""

from bot.documents.binder import Binder, CannotExport, Period
from bot.documents.maps.scene import MAPS, Scene, has_anything, scene_of
from bot.documents.paper import Paper
from bot.documents.pdf import Sheet, picture, typeset
from bot.ics.exercises import marked_name
from bot.ics.items import shorten
from bot.ics.shapes import KeptMap

KINDS = ("status", "coverage")


def scene_now(binder: Binder) -> Scene:
    return scene_of(binder.incident, binder.file, binder.now)


def kinds_of(scene: Scene) -> list[str]:
    """Those that have something to show."""
    return list(KINDS[: 1 + bool(scene["sectors"])]) if has_anything(scene) else []


def heading(binder: Binder, kept: KeptMap | None = None) -> Sheet:
    return {
        "incident": shorten(marked_name(binder.incident), 50),
        "zone": binder.incident.tz,
        "as_of": binder.stamp(kept.at if kept else binder.now),
    }


def scenes_by_period(binder: Binder) -> list[tuple[Period, KeptMap | None, Scene]]:
    """Each period's as it ended, and the last as it stands."""
    if MAPS not in binder.incident.uses:
        return []
    ended = [(binder.period_at(x.period_start), x, x.scene) for x in binder.file.all(KeptMap)]
    return [*ended, (binder.period_at(binder.now), None, scene_now(binder))]


def map_sheets(scene: Scene, which: str, head: Sheet) -> list[Sheet]:
    from bot.documents.maps.picture import map_sheet

    return [map_sheet(scene, which) | head | {"title": f"{which.capitalize()} map"}]


def drawn(scene: Scene, which: str, head: Sheet, suffix: str = ".png") -> bytes:
    """It reads nothing, so it needs no transaction."""
    (sheet,) = map_sheets(scene, which, head)
    return (
        typeset("map", [sheet], Paper.LETTER, None) if suffix == ".pdf" else picture("map", sheet)
    )


def map_of(binder: Binder, which: str | None, period: Period | None, suffix: str) -> bytes:
    which = {"probability": "coverage"}.get(which or "", which or "status").lower()
    if which not in KINDS:
        raise CannotExport(f"The maps are {' and '.join(KINDS)}, not “{which}”.")
    if suffix not in (".png", ".pdf", ""):
        raise CannotExport("A map is a .png or a .pdf. For its shapes, export geojson, gpx or kml.")
    kept = None
    if period and not period.holds(binder.now):
        kept = binder.file.one(KeptMap, period_start=period.start)
        if kept is None:
            raise CannotExport(f"No map was kept for the period from {binder.stamp(period.start)}.")
    scene = kept.scene if kept else scene_now(binder)
    if which not in kinds_of(scene):
        lack = "No sector has an outline" if kinds_of(scene) else "Nothing has coordinates"
        raise CannotExport(f"{lack}, so there is no {which} map.")
    return drawn(binder.read_all(scene), which, heading(binder, kept), suffix)
