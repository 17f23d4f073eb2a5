"""`icsbot run` beside a bare nio echo bot, on one Synapse: time to answer, memory and idling.

The command is a 213 to another section, so a card is posted in two rooms as well as the answer.
One client asks each bot in turn, so that all meet the same load. Memory and processor time are
read from Linux's /proc.
"""

import asyncio
import logging
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from uuid import uuid4

from benchmarks.figures import Figure, megabytes, percentile
from benchmarks.matrix_phone import phone
from tests.e2e.matrix.incident import ENCRYPTION, SECTIONS
from tests.e2e.matrix.person import Person
from tests.e2e.matrix.synapse import Synapse
from tests.processes import ICSBOT, clean_environment

_ECHO_BOT = (sys.executable, str(Path(__file__).with_name("matrix_echo_bot.py")))
_BASELINE = "a bare nio echo bot"
_WARM_UP = 3


@dataclass
class _Contestant:
    pid: int
    room: str
    posts_per_command: int
    milliseconds: list[float] = field(default_factory=list)

    @property
    def p50(self) -> float:
        return percentile(self.milliseconds[_WARM_UP:], 0.5)


def measure(quick: bool) -> list[Figure]:
    logging.getLogger("nio").setLevel(logging.ERROR)
    with TemporaryDirectory() as folder, ExitStack() as running:
        synapse = running.enter_context(Synapse(Path(folder) / "synapse", lean=False))
        dana, home = synapse.person("dana"), Path(folder)
        pairs = {
            kind: (
                running.enter_context(_icsbot(synapse, dana, home, encrypt=kind == "encrypted")),
                running.enter_context(_echo(synapse, dana, home, encrypt=kind == "encrypted")),
            )
            for kind in ("plain", "encrypted")
        }
        everyone = [each for pair in pairs.values() for each in pair]
        asyncio.run(_take_turns(dana, everyone, rounds=_WARM_UP + (7 if quick else 120)))
        figures = [
            Figure(
                f"Command to visible answer on Synapse, p50, {kind}",
                ours.p50,
                "ms",
                echo.p50,
                _BASELINE,
                most_times=1.15,
            )
            for kind, (ours, echo) in pairs.items()
        ]
        ours, echo = pairs["encrypted"]
        memory = megabytes(ours.pid), megabytes(echo.pid)
        idle = _idle_percent([ours.pid, echo.pid], seconds=5 if quick else 26)
    return [
        *figures,
        Figure("Memory when serving Matrix", memory[0], "MB", memory[1], _BASELINE, most_times=2.5),
        Figure("Idle on Matrix", idle[0], "% of a core", idle[1], _BASELINE, under=1),
    ]


@contextmanager
def _process(command: Sequence[str], parent: Path, settings: dict[str, str]) -> Iterator[int]:
    folder = parent / uuid4().hex
    folder.mkdir()
    with (folder / "log").open("w") as log:
        process = subprocess.Popen(
            command,
            cwd=folder,
            env=clean_environment(**settings),
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
        )
    try:
        yield process.pid
    finally:
        process.kill()
        process.wait()


@contextmanager
def _icsbot(
    synapse: Synapse, dana: Person, folder: Path, *, encrypt: bool
) -> Iterator[_Contestant]:
    settings = synapse.bot_settings(MATRIX_ENCRYPT=str(encrypt), ICSBOT_TZ="UTC")
    with _process((ICSBOT, "run"), folder, settings) as pid:
        dana.ask(dana.room_with(settings["MATRIX_USER"]), f"!ics open Flood {pid}")
        rooms = [dana.accept(f"{section} · Flood {pid}") for section in SECTIONS]
        yield _Contestant(pid, rooms[0], posts_per_command=3)


@contextmanager
def _echo(synapse: Synapse, dana: Person, folder: Path, *, encrypt: bool) -> Iterator[_Contestant]:
    settings = synapse.bot_settings()
    with _process(_ECHO_BOT, folder, settings) as pid:
        state = [ENCRYPTION] if encrypt else []
        room = dana.room_with(settings["MATRIX_USER"], initial_state=state)
        yield _Contestant(pid, room, posts_per_command=1)


async def _take_turns(dana: Person, everyone: list[_Contestant], rounds: int) -> None:
    async with phone(dana.url, dana.id, dana.device, dana.token) as hers:
        for number in range(rounds):
            words = f"!213 logistics Need {number} of item {uuid4().hex[:8]} | For the shelter."
            for each in everyone:
                taken = await hers.time_answer(each.room, words, posts=each.posts_per_command)
                each.milliseconds.append(taken)


def echo_megabytes() -> float:
    """The echo bot's memory, once it has answered in an encrypted room."""
    logging.getLogger("nio").setLevel(logging.ERROR)
    with TemporaryDirectory() as folder, Synapse(Path(folder) / "synapse", lean=False) as synapse:
        dana = synapse.person("dana")
        with _echo(synapse, dana, Path(folder), encrypt=True) as echo:
            asyncio.run(_take_turns(dana, [echo], rounds=_WARM_UP))
            return megabytes(echo.pid)


def _idle_percent(pids: list[int], seconds: float) -> list[float]:
    def used(pid: int) -> float:
        threads = Path(f"/proc/{pid}/task").glob("*/schedstat")
        return sum(int(each.read_text().split()[0]) for each in threads) / 1e9

    before = [used(pid) for pid in pids]
    time.sleep(seconds)
    return [100 * (used(pid) - was) / seconds for pid, was in zip(pids, before, strict=True)]
