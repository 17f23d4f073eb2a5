"""The one place that wires settings, the database, the engine and the adapters together."""

import asyncio
import gc
import logging
import signal
from collections.abc import Callable, Mapping, Sequence
from contextlib import AsyncExitStack, closing, suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from zoneinfo import ZoneInfo

from bot.adapters.local.chat import PLATFORM as LOCAL
from bot.adapters.local.chat import LocalChat, Said
from bot.adapters.local.drill import Step, read_drill
from bot.adapters.local.replay import ENDED_AT, Player
from bot.backups import Backups
from bot.chat.adapter import Adapter, Finding, Outlet
from bot.clock import Clock, SimulatedClock, SystemClock
from bot.engine.core import Engine
from bot.engine.worker import Worker
from bot.logs import keep_secret
from bot.settings import Settings
from storage.database import Database, beside

log = logging.getLogger(__name__)

# What the adapter of a platform has stored.
Remembered = Callable[[str], Mapping[str, str]]

_OWN_MATRIX = "matrix-server"


def configured_adapters(settings: Settings) -> list[Adapter]:
    """A platform's libraries are loaded only if it is configured."""
    adapters: list[Adapter] = []
    if settings.slack_bot_token and settings.slack_app_token:
        from bot.adapters.slack.adapter import SlackAdapter
        from bot.adapters.slack.api import SlackAccount

        slack = SlackAccount(
            bot_token=settings.slack_bot_token.get_secret_value(),
            app_token=settings.slack_app_token.get_secret_value(),
            api_url=settings.slack_api_url,
            private_channels=settings.slack_private_channels,
        )
        adapters.append(SlackAdapter(slack))
    if settings.matrix_homeserver and settings.matrix_user:
        from bot.adapters.matrix.adapter import MatrixAdapter
        from bot.adapters.matrix.session import MatrixAccount

        password, token = settings.matrix_password, settings.matrix_access_token
        matrix = MatrixAccount(
            homeserver=settings.matrix_homeserver,
            user=settings.matrix_user,
            password=password.get_secret_value() if password else None,
            access_token=token.get_secret_value() if token else None,
            allow=settings.matrix_allow,
            encrypt=settings.matrix_encrypt,
        )
        adapters.append(MatrixAdapter(matrix))
    return adapters


def backups(settings: Settings) -> Backups | None:
    folder = settings.icsbot_backup_dir
    if folder is None:
        return None
    return Backups(folder.expanduser(), settings.icsbot_backup_every, settings.icsbot_backup_keep)


async def check_platforms(settings: Settings, remembered: Remembered) -> list[Finding]:
    findings: list[Finding] = []
    for adapter in configured_adapters(settings):
        findings += await adapter.check(remembered(adapter.platform))
    return findings


async def check_own_matrix(location: str, remembered: Remembered) -> list[Finding]:
    """Nothing, unless `--local-matrix` has been used with this database."""
    folder = beside(location, _OWN_MATRIX)
    if not folder.is_dir():
        return []
    from bot.adapters.matrix.checks import check_local_matrix
    from bot.adapters.matrix.session import PLATFORM

    return await check_local_matrix(folder, remembered(PLATFORM))


async def run(
    settings: Settings, database: Database, *, own_matrix: bool = False, listen: str | None = None
) -> None:
    """Serves until it is stopped, or until the terminal's input ends."""
    clock, main = SystemClock(), asyncio.current_task()
    assert main
    _on_signal(main.cancel)
    adapters = configured_adapters(settings)
    # Only bots on a chat platform can share PostgreSQL.
    if not (database.is_shared and (adapters or own_matrix)):
        database.exclude_bots()
    with suppress(asyncio.CancelledError):
        async with AsyncExitStack() as stack:
            if own_matrix:
                adapters.append(await _own_matrix(stack, settings, database, listen))
            if schedule := backups(settings):
                stack.callback(asyncio.create_task(schedule.run(database.location, clock)).cancel)
            await _serve(stack, settings, database, clock, adapters)


def _on_signal(act: Callable[[], object]) -> None:
    with suppress(NotImplementedError):
        for number in (signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(number, act)


async def _own_matrix(
    stack: AsyncExitStack, settings: Settings, database: Database, listen: str | None
) -> Adapter:
    from bot.adapters.matrix.adapter import MatrixAdapter
    from bot.adapters.matrix.local_server import local_matrix

    server = local_matrix(
        beside(database.location, _OWN_MATRIX), listen, partial(print, flush=True)
    )
    account = await stack.enter_async_context(server)
    keep_secret([account.password])
    return MatrixAdapter(replace(account, encrypt=settings.matrix_encrypt))


async def _serve(
    stack: AsyncExitStack,
    settings: Settings,
    database: Database,
    clock: Clock,
    adapters: list[Adapter],
) -> None:
    from bot import board, web
    from bot.engine.service import Service

    policy, bound = settings.policy(), None
    # A second connection to a database in memory would be to another database.
    if settings.icsbot_listen != "off" and (database.path or database.is_shared):
        bound = stack.enter_context(web.bind(settings.icsbot_listen))
        policy = replace(policy, web_url=policy.web_url or web.url_of(bound))
    console = None
    if not adapters:
        from bot.adapters.local.console import ConsoleChat

        console = ConsoleChat(clock, kept_in=database.name)
        policy = replace(policy, commands_a_minute=None)
    outlets: Sequence[Outlet] = [console] if console else adapters
    engine = stack.enter_context(closing(Engine(database, policy, clock, outlets)))
    service = Service(engine, adapters, database.claim)
    if bound:
        # Pages read on a connection of their own, so that they hold up no command.
        second = stack.enter_context(closing(Database(database.location)))
        reader = stack.enter_context(closing(Worker(second)))
        platforms = [adapter.platform for adapter in adapters]
        routes = web.Monitor(reader, clock, platforms, service.serving, engine.outages).routes()
        routes += board.routes(reader.read, policy, clock, engine.connections.lost_at)
        await stack.enter_async_context(web.serving(bound, routes))
        if not console:
            log.info("Health is at %s/health", web.url_of(bound))
    if console:
        await console.serve(engine)
    else:
        _on_signal(service.stop)
        # A full collection through all that is imported would stop the bot for a tenth of a second.
        gc.freeze()
        await service.run()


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
    drill = read_drill(
        script, ZoneInfo(policy.tz), resuming, SystemClock().now(), policy.most_file_bytes
    )
    clock = SimulatedClock(drill.steps[0].at)
    chat = LocalChat(clock, hear)
    with closing(Engine(database, replace(policy, tz=drill.zone.key), clock, [chat])) as engine:
        player = Player(chat, engine, clock)
        await player.play(drill.steps, lambda step: announce(step.at.astimezone(drill.zone), step))
