"""A Synapse of the bot's own, for a command post with no internet."""

import asyncio
import ctypes
import errno
import logging
import signal
import socket
import sys
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from importlib.util import find_spec
from pathlib import Path

from bot.adapters.matrix.local_accounts import BOT, furnish
from bot.adapters.matrix.local_address import Listen, read_listen
from bot.adapters.matrix.local_config import kept_secrets, write_config
from bot.adapters.matrix.session import MatrixAccount, Session
from bot.chat.adapter import CannotStart, Throttled, Undeliverable

log = logging.getLogger(__name__)

# The first start builds the database, which is slow on a small computer.
_START_SECONDS = 180
_STOP_SECONDS = 15
_RESTART_SECONDS = 2
_PR_SET_PDEATHSIG = 1


@asynccontextmanager
async def local_matrix(
    folder: Path, listen: str | None, announce: Callable[[str], None]
) -> AsyncIterator[MatrixAccount]:
    """Runs Synapse with its data in `folder` for as long as the context lasts."""
    if find_spec("synapse") is None:
        raise CannotStart(
            "--local-matrix needs Synapse. Install icsbot with its extra, icsbot[local-matrix]; "
            "in a checkout, run scripts/setup --extra local-matrix."
        )
    where = read_listen(listen)
    _require_free(where)
    synapse, kept = _prepare(folder, where)
    try:
        await synapse.start()
        await synapse.wait_until_up(where.own_url)
        try:
            await furnish(where.own_url, kept)
        except (CannotStart, Undeliverable, Throttled, OSError):
            raise CannotStart(
                f"Cannot set up the local Matrix server's accounts. If secrets.json in {folder} "
                "was replaced, restore it; otherwise see synapse.log there."
            ) from None
        announce(_directions(where, kept["registration_token"]))
        supervising = asyncio.create_task(synapse.supervise())
        try:
            yield MatrixAccount(where.own_url, BOT, kept["bot_password"])
        finally:
            supervising.cancel()
            await asyncio.gather(supervising, return_exceptions=True)
    finally:
        await synapse.stop()


def _prepare(folder: Path, where: Listen) -> tuple["_Synapse", dict[str, str]]:
    try:
        kept = kept_secrets(folder)
        return _Synapse(write_config(folder.resolve(), kept, where.host, where.port)), kept
    except OSError as error:
        raise CannotStart(f"Cannot write in {folder}: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError):
        raise CannotStart(f"secrets.json in {folder} is damaged. Restore it.") from None


def _require_free(where: Listen) -> None:
    family = socket.AF_INET6 if ":" in where.host else socket.AF_INET
    try:
        socket.create_server((where.host, where.port), family=family).close()
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise CannotStart(
                f"Port {where.port} is taken, perhaps by another icsbot. Stop that program, "
                "or choose another port with --listen HOST:PORT."
            ) from None
        raise CannotStart(
            f"Cannot listen on {where.host}, port {where.port}. Give --listen one of this "
            "computer's addresses, or 0.0.0.0 for all of them, and a port above 1023."
        ) from None


def _directions(where: Listen, token: str) -> str:
    reach = (
        "Only this computer can reach it. For phones, start with --listen 0.0.0.0"
        if where.is_loopback
        else "Phones must be on the same network as this computer."
    )
    return "\n".join(
        [
            "The local Matrix server is running. In a Matrix app:",
            f"  1. Choose the homeserver {' or '.join(where.urls_for_phones())}",
            f"  2. Create an account, with the registration token {token}",
            "  3. In the Lobby room, type !ics help",
            reach,
        ]
    )


class _Synapse:
    """Always a separate process: Synapse is under the AGPL, and nothing here imports it."""

    def __init__(self, config: Path) -> None:
        self._config, self._output = config, config.with_name("synapse.out")
        self._process: asyncio.subprocess.Process | None = None

    async def start(self) -> None:
        with self._output.open("wb") as output:
            self._process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-m", "synapse.app.homeserver", "-c", self._config),
                cwd=self._config.parent,
                stdin=asyncio.subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                preexec_fn=_dying_with_parent(),
                # Out of reach of Ctrl-C, so that the bot can first send what is waiting.
                start_new_session=sys.platform == "linux",
            )

    async def wait_until_up(self, url: str) -> None:
        assert self._process
        probe = Session(MatrixAccount(url, BOT))
        try:
            with suppress(TimeoutError):
                async with asyncio.timeout(_START_SECONDS):
                    while self._process.returncode is None:
                        with suppress(OSError):
                            await probe.ping()
                            return
                        await asyncio.sleep(0.1)
        finally:
            await probe.close()
        raise CannotStart(f"Synapse did not start. See {self._output} and synapse.log beside it.")

    async def supervise(self) -> None:
        while self._process:
            status = await self._process.wait()
            # A signal can reach both processes, and the bot may be about to stop as well.
            await asyncio.sleep(_RESTART_SECONDS)
            log.warning("The local Matrix server stopped (status %d); starting it again", status)
            try:
                await self.start()
            except OSError as error:
                log.warning("Cannot start the local Matrix server: %s", error)

    async def stop(self) -> None:
        if self._process is None or self._process.returncode is not None:
            return
        with suppress(ProcessLookupError):
            self._process.terminate()
        try:
            await asyncio.wait_for(self._process.wait(), _STOP_SECONDS)
        except TimeoutError:
            self._process.kill()
            await self._process.wait()


def _dying_with_parent() -> Callable[[], object] | None:
    """So that a bot that is killed leaves no Synapse holding the port. Only Linux offers it."""
    if sys.platform != "linux":
        return None
    prctl = ctypes.CDLL(None).prctl
    return lambda: prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
