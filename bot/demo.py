"""Plays the packaged drill through the real engine at a pace that can be watched."""

import asyncio
import socket
from contextlib import closing
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from zoneinfo import ZoneInfo

from bot import board, web
from bot.adapters.local.chat import LocalChat, Said
from bot.adapters.local.drill import read_drill
from bot.adapters.local.replay import Player
from bot.adapters.local.transcript import Transcript
from bot.clerk.policy import Policy
from bot.clock import SimulatedClock, SystemClock
from bot.commands import catalog
from bot.documents.binder import Binder
from bot.documents.cheat_sheet import cheat_sheet
from bot.documents.exports import Order, export_named
from bot.documents.forms.form import Choice
from bot.documents.paper import Paper
from bot.engine.core import Engine
from storage.board_links import board_token
from storage.database import Database
from storage.store import Store

_SCRIPT = Path(__file__).with_name("data") / "demo.drill"
_FORMS = {
    "after-action-report.pdf": "aar",
    "213-M-6.pdf": "213 M-6",
    "task-T-2.pdf": "taf T-2",
    "211-check-in-list.pdf": "211",
    "214-activity-logs.pdf": "214",
    "230-meetings.pdf": "230",
    "233-open-actions.pdf": "233",
}
_TICK = timedelta(minutes=1)
# For whoever watches to open the board, and for the board to show the end.
_SECONDS_TO_OPEN, _SECONDS_TO_LINGER = 8, 2


async def play(folder: Path, bound: socket.socket, speed: float, *, watched: bool) -> None:
    drill = read_drill(_SCRIPT, ZoneInfo("UTC"), None, SystemClock().now())
    clock, transcript = SimulatedClock(drill.steps[0].at), Transcript()
    policy = Policy(tz=drill.zone.key, commands_a_minute=None, web_url=web.url_of(bound))

    def hear(said: Said) -> None:
        if said.kind != "edit":
            transcript.said(said)

    chat = LocalChat(clock, hear)
    with (
        closing(Database(str(folder / "demo.db"))) as database,
        closing(Engine(database, policy, clock, [chat])) as engine,
    ):
        player = Player(chat, engine, clock)
        async with web.serving(bound, board.routes(engine.worker.read, policy, clock)):
            for step in drill.steps:
                while clock.now() < step.at:
                    until = min(step.at, clock.now() + _TICK)
                    await asyncio.sleep(
                        (until - clock.now()).total_seconds() / speed if speed else 0
                    )
                    await player.run_until(until)
                transcript.typed(
                    step.at.astimezone(drill.zone), step.person, step.place, step.typed
                )
                await player.type(step.person, step.place, step.typed)
                if step is drill.steps[0]:
                    token = await engine.worker.transact(lambda x: board_token(x, x.incidents()[0]))
                    transcript.aside(f"\nThe wall board: {policy.web_url}/board/{token}", "bold")
                    if watched and speed:
                        transcript.aside(f"Open it now. Play begins in {_SECONDS_TO_OPEN} seconds.")
                        await asyncio.sleep(_SECONDS_TO_OPEN)
            await asyncio.sleep(_SECONDS_TO_LINGER if speed else 0)
        await engine.worker.read(partial(_write_forms, folder, policy, clock.now()))
    transcript.aside(f"\nThe forms are in {folder}/. Begin with after-action-report.pdf.", "bold")
    transcript.aside(f"For any other: icsbot export --db {folder / 'demo.db'}")
    transcript.aside("To try it yourself: icsbot run")


def _write_forms(folder: Path, policy: Policy, now: datetime, store: Store) -> None:
    binder = Binder(store, policy, store.incidents()[0], now)
    for name, asked in _FORMS.items():
        export, _, subject = asked.partition(" ")
        with (folder / name).open("wb") as out:
            order = Order(Choice(subject or None), Paper.LETTER, ".pdf")
            export_named(export).write(binder, order, out)
    (folder / "cheat-sheet.pdf").write_bytes(cheat_sheet(catalog(), policy.chart, Paper.LETTER))
