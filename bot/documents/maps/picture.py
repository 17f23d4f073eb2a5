"""Lays a scene out for the template that draws it."""

from math import cos, radians, sin
from statistics import median
from typing import Any

from bot.documents.maps.frame import HEIGHT, WIDTH, Frame, Spot, round_length
from bot.documents.maps.scene import LAYERS, Scene
from bot.documents.pdf import Sheet
from bot.ics.geometry import east_of
from bot.ics.items import shorten
from bot.ics.sectors import percent

_FOOT, _DOG, _SPECIAL, _OTHER = "#1b7a2f", "#8a4b12", "#c21d1d", "#6a3d9a"
# As on a search's acetate: green on foot, brown for air-scent dogs, red for special resources.
COLOURS = dict.fromkeys(("hasty", "scratch", "survey", "sweep", "saturation"), _FOOT)
COLOURS |= {"dog": _DOG} | dict.fromkeys(("tracking", "air", "containment"), _SPECIAL)
COLOURS |= dict.fromkeys(("relay", "evacuation"), _OTHER)
PLAIN, _CLUE = "#444444", "#1450c8"
_MILE = 1609.344
# A slip of a sign puts a point on another continent, and would shrink the search to a dot.
_FAR_DEGREES = 2
_MOST_LISTED = 18


class _Labels:
    """Each label takes the nearest free place around its point."""

    def __init__(self) -> None:
        self.drawn: list[Sheet] = []
        # The north arrow and the scale.
        self._taken = [(WIDTH - 50, 0.0, WIDTH, 70.0), (0.0, HEIGHT - 70, 210.0, HEIGHT)]

    def reserve(self, at: Spot, wide: float = 16, high: float = 16) -> None:
        self._taken.append((at[0] - wide / 2, at[1] - high / 2, at[0] + wide / 2, at[1] + high / 2))

    def _overlap(self, at: Spot, wide: float, high: float) -> float:
        left, top, right, foot = (
            at[0] - wide / 2,
            at[1] - high / 2,
            at[0] + wide / 2,
            at[1] + high / 2,
        )
        outside = left < 2 or top < 2 or right > WIDTH - 2 or foot > HEIGHT - 2
        shared = (
            max(min(right, c) - max(left, a), 0) * max(min(foot, d) - max(top, b), 0)
            for a, b, c, d in self._taken[-400:]
        )
        return sum(shared) + outside * 1e4

    def add(
        self, at: Spot, words: str, colour: str, style: str = "plain", on: bool = False
    ) -> None:
        size, rows = 13 if style == "sector" else 9, words.split("\n")
        wide, high = max(map(len, rows)) * size * 0.56 + 7, len(rows) * size * 1.15 + 4
        places = [at] * on + [
            (at[0] + cos(radians(a)) * (wide / 2 + gap), at[1] + sin(radians(a)) * (high / 2 + gap))
            for gap in ((2, 16, 32) if on else (10, 24, 42))
            for a in ((90, 270, 0, 180) if on else (0, 180, 270, 90, 315, 45, 225, 135))
        ]
        free = next((each for each in places if not self._overlap(each, wide, high)), None)
        best = free or min(places, key=lambda each: self._overlap(each, wide, high))
        self.reserve(best, wide, high)
        led = best != at and (
            style not in ("plain", "sector") or (not on and places.index(best) >= 8)
        )
        label = {"at": best, "words": words, "colour": colour, "style": style, "size": size}
        self.drawn.append(label | {"from": at if led else None})


def _in_reach(scene: Scene) -> tuple[Scene, list[str]]:
    everything = [each for layer in LAYERS for each in scene[layer]]
    lat = median(each["at"][0] for each in everything)
    middle = min(everything, key=lambda each: abs(each["at"][0] - lat))["at"]
    lon = middle[1] + median(east_of(each["at"][1], middle[1]) for each in everything)
    middle = min(everything, key=lambda x: abs(x["at"][0] - lat) + abs(east_of(x["at"][1], lon)))[
        "at"
    ]

    def is_near(each: Any) -> bool:
        apart = abs(each["at"][0] - middle[0]), abs(east_of(each["at"][1], middle[1]))
        return bool(max(apart) < _FAR_DEGREES)

    near = {layer: [each for each in scene[layer] if is_near(each)] for layer in LAYERS}
    return scene | near, [each["label"] for each in everything if not is_near(each)]


def _shade(share: float) -> str:
    """From near white to orange."""
    ends = zip((255, 250, 235), (240, 125, 45), strict=True)
    return "#" + "".join(f"{round(pale + (deep - pale) * share):02x}" for pale, deep in ends)


def map_sheet(whole: Scene, which: str) -> Sheet:
    scene, far = _in_reach(whole)
    shown = (each for layer in LAYERS for each in scene[layer])
    frame = Frame([x for each in shown for line in each.get("lines", [[each["at"]]]) for x in line])
    labels, is_status = _Labels(), which == "status"

    def paths(each: Any) -> list[list[Spot]]:
        return [[frame.spot(point) for point in line] for line in each["lines"]]

    symbols = [(x, x["kind"], x["bearing"], "#000000", x["label"]) for x in scene["marks"]]
    for clue in scene["clues"]:
        words = f"{clue['label']} {clue['time']}" if is_status else clue["label"]
        symbols.append((clue, "alert" if clue["alert"] else "clue", clue["wind"], _CLUE, words))
    for team in scene["teams"] if is_status else ():
        words = f"{shorten(team['label'], 20)} {team['time']}{' LATE' * team['late']}"
        symbols.append((team, "team", None, _SPECIAL if team["late"] else "#000000", words))
    for each, *_ in symbols:
        labels.reserve(frame.spot(each["at"]), 20, 20)
    most = max((each["poa"] or 0 for each in scene["sectors"]), default=0) or 1
    outlines: list[Sheet] = [
        {"rings": paths(x), "fill": None, "pod": 0, "dashed": True} for x in scene["areas"]
    ]
    for sector in scene["sectors"]:
        fill = "#f3f6fa" if is_status else _shade((sector["poa"] or 0) / most)
        pod = 0 if is_status else sector["pod"]
        outlines.append({"rings": paths(sector), "fill": fill, "pod": pod, "dashed": False})
        labels.add(frame.spot(sector["at"]), sector["label"], "#1c3f77", "sector", on=True)
        if not is_status:
            x, y = labels.drawn[-1]["at"]
            odds = [
                "" if sector["poa"] is None else f"POA {percent(sector['poa'])}",
                f"POD {percent(pod)}",
            ]
            labels.add((x, y + 23), "\n".join(filter(None, odds)), "#000000", on=True)
    for each, _, _, colour, words in symbols:
        labels.add(frame.spot(each["at"]), shorten(words, 32), colour)
    tasks = [each for each in scene["tasks"] if is_status and not each["old"]]
    for task in tasks:
        words = " ".join(
            filter(None, [task["label"], task["type"], shorten(task["team"] or "", 12)])
        )
        style = {"assigned": "solid", "done": "boxed"}.get(task["status"], "dashed")
        labels.add(frame.spot(task["at"]), words, COLOURS.get(task["type"], PLAIN), style, on=True)
    lines = [each for each in scene["lines"] if is_status or each["kind"] == "track"]
    for line in (each for each in lines if each["label"] and not each["task"]):
        labels.add(frame.spot(line["at"]), shorten(line["label"], 24), PLAIN)
    grid_name, grid = frame.grid()
    return {
        "which": which,
        "size": (WIDTH, HEIGHT),
        "grid": grid,
        "grid_name": grid_name,
        "scales": _scales(frame),
        "outlines": outlines,
        "lines": [
            {
                "paths": paths(x),
                "colour": COLOURS.get(x["type"], PLAIN),
                "dashed": x["kind"] == "route",
            }
            for x in lines
        ],
        "symbols": [
            {"at": frame.spot(each["at"]), "kind": kind, "bearing": bearing, "colour": colour}
            # A team is often at its latest clue, and must not hide it.
            for each, kind, bearing, colour, _ in sorted(symbols, key=lambda x: x[1] != "team")
        ],
        "labels": labels.drawn,
        "ranking": _ranking(whole),
        "pos": percent(scene["pos"]) if scene["consensus"] else "",
        "unplaced": shorten(", ".join(scene["unplaced"]), 160),
        "far": shorten(", ".join(far), 100),
    }


def _scales(frame: Frame) -> list[tuple[float, str]]:
    """Each bar's length in points, and on the ground."""
    room = 150 * frame.metres_a_point
    metres, miles = round_length(room), round_length(room / _MILE)
    metric = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"
    return [
        (metres / frame.metres_a_point, metric),
        (miles * _MILE / frame.metres_a_point, f"{miles:g} mi"),
    ]


def _ranking(scene: Scene) -> list[list[str]]:
    ranked = scene["table"][:_MOST_LISTED]
    rows = [
        [shorten(x, 12), "" if poa is None else percent(poa), percent(pod)]
        for x, poa, pod in ranked
    ]
    return rows + ([["Elsewhere", percent(scene["row"]), ""]] if scene["row"] is not None else [])
