"""The playbook that ships with the bot, and an agency's changes to it."""

from datetime import timedelta
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from bot.data.tables import ANY, Key, Layers
from bot.files import BadFile, read_text
from bot.ics.playbook import Cycle, CycleMeeting, PartKind, Playbook
from bot.ics.positions import CHIEFS, PHASES, Chart, Position, Section, fold

_MOST_BYTES = 2**20
_STEPS = dict.fromkeys(PHASES, list)
_MEETING = {
    "title": str,
    **dict.fromkeys(("before_deadline", "before_shift", "length"), int),
    "with": list,
    "agenda": list,
    "owed": {ANY: str},
    "skip": bool,
}
_SHAPE = {
    "positions": {
        ANY: {
            **dict.fromkeys(("title", "section", "under", "purpose"), str),
            "also": list,
            **_STEPS,
        }
    },
    "every_position": _STEPS,
    "parts": {
        ANY: {
            **dict.fromkeys(("title", "owner"), str),
            **dict.fromkeys(("expected", "carries", "restricted"), bool),
            "also": list,
        }
    },
    "cycles": {
        ANY: {"deadline_before_shift": int, "approval_takes": int, "meetings": {ANY: _MEETING}}
    },
    "close_out": list,
}


@cache
def standard_playbook() -> Playbook:
    return _Reader(_shipped()).playbook()


def standard_chart() -> Chart:
    return standard_playbook().chart


def load_playbook(path: Path) -> Playbook:
    """`path` is a TOML file, or a folder of them that are read in the order of their names."""
    found = [x for x in sorted(path.glob("[!.]*")) if x.suffix.lower() == ".toml"]
    if path.is_dir() and not found:
        raise BadFile(f"{path} has no .toml file.")
    layers = _shipped()
    for each in found or [path]:
        layers.add(str(each), read_text(each, _MOST_BYTES))
    return _Reader(layers).playbook()


def _shipped() -> Layers:
    layers = Layers(_SHAPE)
    for each in sorted(files(__name__).joinpath("playbook").iterdir(), key=lambda x: x.name):
        layers.add(each.name, each.read_text("utf-8"))
    return layers


class _Reader:
    def __init__(self, layers: Layers) -> None:
        self._values, self._fault = layers.values, layers.fault
        self._layers = layers
        self._rows: dict[str, dict[str, Any]] = layers.values["positions"]

    def playbook(self) -> Playbook:
        return Playbook(
            chart=self._chart(),
            cycles={name: self._cycle(name, row) for name, row in self._values["cycles"].items()},
            parts={key: self._part(key, row) for key, row in self._values["parts"].items()},
            close_out=tuple(self._values["close_out"]),
        )

    def _needed(self, row: dict[str, Any], *key: str) -> Any:
        if key[-1] not in row:
            raise self._fault(key, "this key is needed.")
        return row[key[-1]]

    def _code(self, code: str, key: Key) -> str:
        if code.lower() not in self._rows:
            raise self._fault(key, f"there is no position with the code “{code}”.")
        return code.lower()

    def _chart(self) -> Chart:
        chart = Chart([])
        for code in self._rows:
            position = self._position(code)
            for spelling in (code, position.title, *position.spellings):
                if (other := chart.find(spelling)) and other != code:
                    ours = self._key_of(code, spelling)
                    key = self._layers.latest(ours, self._key_of(other, spelling))
                    raise self._fault(key, f"“{spelling}” would name both {other} and {code}.")
            chart.add(position)
        return chart

    def _key_of(self, code: str, spelling: str) -> Key:
        title = self._rows.get(code, {}).get("title", "")
        if fold(spelling) == fold(code):
            return ("positions", code)
        return ("positions", code, "title" if fold(title) == fold(spelling) else "also")

    def _chain(self, code: str) -> list[str]:
        if "under" in self._rows["ic"]:
            raise self._fault(("positions", "ic", "under"), "the Incident Commander is at the top.")
        chain = [code]
        while chain[-1] != "ic":
            key: Key = ("positions", chain[-1], "under")
            above = self._code(self._needed(self._rows[chain[-1]], *key), key)
            if above in chain:
                loop = chain[chain.index(above) :]
                key = self._layers.latest(*(("positions", x, "under") for x in loop))
                raise self._fault(key, f"it goes in a circle: {', '.join([*loop, above])}.")
            chain.append(above)
        return chain

    def _position(self, code: str) -> Position:
        row, chain = self._rows[code], self._chain(code)
        head = next(each for each in chain if "section" in self._rows[each])
        section = self._rows[head]["section"].lower()
        allowed = [x.value for x in Section if head not in CHIEFS.values() or CHIEFS[x] == head]
        if section not in allowed:
            raise self._fault(("positions", head, "section"), f"it must be {' or '.join(allowed)}.")
        common, own = self._values["every_position"], {x: row.get(x, []) for x in PHASES}
        steps = [
            (phase, step)
            for phase in PHASES
            for shared in [common.get(phase, [])]
            for step in ([*shared, *own[phase]] if phase == PHASES[0] else [*own[phase], *shared])
        ]
        return Position(
            code=code,
            title=self._needed(row, "positions", code, "title"),
            section=Section(section),
            reports_to=chain[1] if chain[1:] else None,
            spellings=tuple(row.get("also", ())),
            purpose=row.get("purpose", ""),
            steps=tuple(dict.fromkeys(steps)),
        )

    def _part(self, key: str, row: dict[str, Any]) -> PartKind:
        owner = ("parts", key, "owner")
        return PartKind(
            key=key,
            title=self._needed(row, "parts", key, "title"),
            owner=self._code(self._needed(row, *owner), owner),
            spellings=tuple(each.lower() for each in row.get("also", ())),
            **{x: row.get(x, False) for x in ("expected", "carries", "restricted")},
        )

    def _cycle(self, name: str, row: dict[str, Any]) -> Cycle:
        rows = self._needed(row, "cycles", name, "meetings")
        meetings = [
            self._meeting(each, ("cycles", name, "meetings", key))
            for key, each in rows.items()
            if not each.get("skip")
        ]
        if not meetings:
            raise self._fault(("cycles", name, "meetings"), "a cycle needs a meeting.")
        return Cycle(
            name=name,
            deadline_before_shift=timedelta(minutes=row.get("deadline_before_shift", 120)),
            approval_takes=timedelta(minutes=row.get("approval_takes", 60)),
            meetings=tuple(meetings),
        )

    def _meeting(self, row: dict[str, Any], path: Key) -> CycleMeeting:
        times = [(*path, x) for x in ("before_deadline", "before_shift") if x in row]
        if not times:
            raise self._fault(path, "it needs before_deadline or before_shift.")
        counted = self._layers.latest(*times)[-1]
        invited = self._needed(row, *path, "with")
        return CycleMeeting(
            key=path[-1],
            title=self._needed(row, *path, "title"),
            before=timedelta(minutes=row[counted]),
            from_deadline=counted == "before_deadline",
            length=timedelta(minutes=max(row.get("length", 30), 1)),
            positions=tuple(self._code(each, (*path, "with")) for each in invited),
            agenda=tuple(row.get("agenda", ())),
            owed={self._code(x, (*path, "owed", x)): y for x, y in row.get("owed", {}).items()},
        )
