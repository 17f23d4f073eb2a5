"""The one place that wires settings, the database, the engine and the adapters together."""

import asyncio
import signal
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

from bot.adapters.local.chat import PLATFORM as LOCAL
from bot.adapters.local.chat import LocalChat, Said
from bot.adapters.local.drill import Step, read_drill
from bot.adapters.local.replay import ENDED_AT, Player
from bot.chat.adapter import Adapter
from bot.clock import SimulatedClock, SystemClock
from bot.engine.core import Engine
from bot.settings import Settings
from storage.database import Database

# A platform's libraries are loaded only if it is configured.
if TYPE_CHECKING:
    from bot.adapters.matrix.session import MatrixAccount
    from bot.adapters.slack.adapter import SlackAccount


def slack_account(settings: Settings) -> "SlackAccount | None":
    if not (settings.slack_bot_token and settings.slack_app_token):
        return None
    from bot.adapters.slack.adapter import SlackAccount

    return SlackAccount(
        bot_token=settings.slack_bot_token.get_secret_value(),
        app_token=settings.slack_app_token.get_secret_value(),
        api_url=settings.slack_api_url,
        private_channels=settings.slack_private_channels,
    )


def matrix_account(settings: Settings, database: Database) -> "MatrixAccount | None":
    if not (settings.matrix_homeserver and settings.matrix_user):
        return None
    from bot.adapters.matrix.session import MatrixAccount

    password, token = settings.matrix_password, settings.matrix_access_token
    return MatrixAccount(
        homeserver=settings.matrix_homeserver,
        user=settings.matrix_user,
        password=password.get_secret_value() if password else None,
        access_token=token.get_secret_value() if token else None,
        allow=settings.matrix_allow,
        encrypt=settings.matrix_encrypt,
    )


def _adapters(slack: "SlackAccount | None", matrix: "MatrixAccount | None") -> list[Adapter]:
    adapters: list[Adapter] = []
    if slack:
        from bot.adapters.slack.adapter import SlackAdapter

        adapters.append(SlackAdapter(slack))
    if matrix:
        from bot.adapters.matrix.adapter import MatrixAdapter

        adapters.append(MatrixAdapter(matrix))
    return adapters


async def run(settings: Settings, database: Database) -> None:
    """Serves until it is stopped, or until the terminal's input ends."""
    clock, main = SystemClock(), asyncio.current_task()
    assert main
    with suppress(NotImplementedError):
        asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, main.cancel)
    with suppress(asyncio.CancelledError):
        if adapters := _adapters(slack_account(settings), matrix_account(settings, database)):
            from bot.engine.service import serve

            with closing(Engine(database, settings.policy(), clock, adapters)) as engine:
                await serve(engine, adapters)
        else:
            from bot.adapters.local.console import ConsoleChat

            console = ConsoleChat(clock, kept_in=str(database.path or "memory only"))
            with closing(Engine(database, settings.policy(), clock, [console])) as engine:
                await console.serve(engine)


async def replay(
    settings: Settings,
    database: Database,
    script: Path,
    hear: Callable[[Said], None],
    announce: Callable[[datetime, Step], None],
) -> None:
    policy = settings.policy()
    with database.transaction(reads_only=True) as store:
        ended = store.recall(LOCAL, ENDED_AT)
    resuming = datetime.fromisoformat(ended) if ended else None
    drill = read_drill(script, ZoneInfo(policy.tz), resuming, SystemClock().now())
    clock = SimulatedClock(drill.steps[0].at)
    chat = LocalChat(clock, hear)
    with closing(Engine(database, replace(policy, tz=drill.zone.key), clock, [chat])) as engine:
        player = Player(chat, engine, clock)
        await player.play(drill.steps, lambda step: announce(step.at.astimezone(drill.zone), step))
