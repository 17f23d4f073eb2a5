"""Commands, `status` and start-up with 100,000 records, beside 1,000. One in twenty is open."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks import records
from benchmarks.figures import Figure
from tests.processes import icsbot

_COMMANDS = {
    "`status`": "pat planning-1 /ics status",
    "A 213": "omar operations-1 /213 logistics Need {} blankets",
    "A new task": "rita operations-1 /task Check drain {}",
    "A check-in": "amir operations-1 /checkin At drain {}",
}
_WARM_UP = 3
# With fewer, a slow spell of the disk moves a median by a quarter. More would swell the baseline.
_ROUNDS = 100


def _start_up(path: Path, number: int) -> float:
    began = perf_counter()
    ran = icsbot("run", "--db", path, cwd=path.parent, input="/ics help", ICSBOT_LISTEN="0")
    assert "what waits on you" in ran.stdout, ran.stderr
    return (perf_counter() - began) * 1000


def measure(quick: bool) -> list[Figure]:
    many = 20_000 if quick else 100_000

    def compared(what: str, rounds: int, *contestants: Callable[[int], float]) -> Figure:
        times = [[each(number) for each in contestants] for number in range(_WARM_UP + rounds)]
        large, small = map(median, zip(*times[_WARM_UP:], strict=True))
        return Figure(f"{what} with {many:,} records", large, "ms", small, "with 1,000", 1.25)

    with TemporaryDirectory(dir=".") as name:
        folder = Path(name).resolve()
        records.seed(folder / "seed")
        paths = [records.grown(folder / "seed", folder / str(size), size) for size in (many, 1000)]
        figures = [compared("Start-up", 1 if quick else 7, *(partial(_start_up, x) for x in paths))]
        with records.opened(paths[0]) as large, records.opened(paths[1]) as small:

            def typing(what: str, line: str) -> Figure:
                return compared(
                    what,
                    _ROUNDS,
                    lambda n: large.type(line.format(n)),
                    lambda n: small.type(line.format(n)),
                )

            figures += [typing(what, line) for what, line in _COMMANDS.items()]
            for bench in (large, small):
                bench.type("pat planning-1 /ics board")
            figures.append(typing("A 213 that redraws a pinned board", _COMMANDS["A 213"]))
    return figures
