"""What `icsbot doctor` asks of Matrix. It never syncs, and changes none of the bot's keys."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from pathlib import Path

from bot.adapters.matrix.cross_signing import is_cross_signed
from bot.adapters.matrix.device import published_keys
from bot.adapters.matrix.failures import network_faults
from bot.adapters.matrix.keyring import Keyring
from bot.adapters.matrix.local_accounts import BOT
from bot.adapters.matrix.local_address import Listen
from bot.adapters.matrix.local_config import kept_secrets, read_config
from bot.adapters.matrix.session import MatrixAccount, Session
from bot.adapters.matrix.signing_on import KEYS_LOST
from bot.chat.adapter import CannotStart, Finding, Throttled, Undeliverable, clock_finding

_SERVER, _LOGIN, _CLOCK = "Matrix server", "Matrix login", "Clock"
_KEYS, _RATE = "Matrix encryption keys", "Matrix rate limit"
_PROBES = 3


async def check_matrix(account: MatrixAccount, state: Mapping[str, str]) -> list[Finding]:
    session, findings = Session(account), list[Finding]()
    try:
        await session.ping()
        findings += [Finding(_SERVER, f"{account.homeserver} answers"), await _clock(session)]
        findings += await _as_the_bot(session, state)
    except (OSError, ValueError, Undeliverable, Throttled) as error:
        cause = f"{account.homeserver}: {error}"
        remedy = (
            "Check the network, and that MATRIX_HOMESERVER is the address that apps connect to, "
            "which can differ from the name in user ids."
        )
        findings.append(Finding(_SERVER, cause, remedy))
    finally:
        await session.close()
    return findings


async def check_local_matrix(folder: Path, state: Mapping[str, str]) -> list[Finding]:
    """Of the server that `--local-matrix` keeps in this folder. Empty if there is none."""
    try:
        if (written := read_config(folder)) is None:
            return []
        where, password = Listen(*written), kept_secrets(folder)["bot_password"]
    except (OSError, ValueError, LookupError, TypeError):
        remedy = "Run this as the bot's user. If the files are damaged, restore them."
        return [Finding(_SERVER, f"cannot read the local server's files in {folder}", remedy)]
    findings = await check_matrix(MatrixAccount(where.own_url, BOT, password), state)
    if findings[0].remedy:
        return [Finding(_SERVER, "the local one is not running: icsbot run --local-matrix")]
    return findings


async def _clock(session: Session) -> Finding:
    with network_faults():
        async with await session.client.send("GET", "/_matrix/client/versions") as response:
            stated = response.headers.get("Date", "")
    try:
        ahead = (parsedate_to_datetime(stated) - datetime.now(UTC)).total_seconds()
    except (ValueError, TypeError):
        return Finding(_CLOCK, "the homeserver does not tell its time")
    return clock_finding("the homeserver", ahead)


async def _as_the_bot(session: Session, state: Mapping[str, str]) -> list[Finding]:
    has_device = await session.resume(state.get(session.account.token_key))
    if not has_device:
        try:
            await session.log_in(None)
        except CannotStart as refused:
            remedy = "Correct MATRIX_USER and MATRIX_PASSWORD, or give a new MATRIX_ACCESS_TOKEN."
            return [Finding(_LOGIN, str(refused), remedy)]
        except Throttled as throttled:
            remedy = f"Try again in {throttled.seconds:.0f} seconds."
            return [Finding(_LOGIN, "there have been too many logins", remedy)]
    try:
        return [
            Finding(_LOGIN, f"logged in as {session.user_id}"),
            await _keys(session, state, has_device=has_device),
            await _rate_limit(session),
        ]
    finally:
        if not has_device:
            await session.log_out()


async def _keys(session: Session, state: Mapping[str, str], *, has_device: bool) -> Finding:
    published = await published_keys(session)
    if not session.device_id:
        remedy = "Set MATRIX_PASSWORD in place of the token."
        return Finding(_KEYS, "MATRIX_ACCESS_TOKEN belongs to no device", remedy)
    if not (has_device and published["device"]):
        return Finding(_KEYS, "will be made when the bot starts, and kept in the database")
    try:
        kept = Keyring(session.user_id, session.device_id, state).load_account()
    except Exception:
        return Finding(_KEYS, "those in the database are damaged", "Restore a backup.")
    if kept is None or kept.identity_keys["ed25519"] != published["fingerprint"]:
        remedy = "Start the bot to make a new device." if session.can_renew_device else KEYS_LOST
        return Finding(_KEYS, f"those of device {session.device_id} are missing", remedy)
    if not is_cross_signed(published, session.user_id):
        return Finding(
            _KEYS,
            f"device {session.device_id} is not cross-signed, so apps may withhold their keys",
            "Set MATRIX_PASSWORD and restart the bot. Where the homeserver has no passwords, "
            "allow a reset of the bot's identity on its account page, and then restart.",
        )
    return Finding(_KEYS, f"device {session.device_id} is cross-signed")


async def _rate_limit(session: Session) -> Finding:
    """Synapse exempts an account from all its limits or none. Presence shows which, unseen."""
    path = ("presence", session.user_id, "status")
    try:
        with suppress(Undeliverable):
            presence = (await session.call("GET", *path)).get("presence", "offline")
            for _ in range(_PROBES):
                await session.call("PUT", *path, body={"presence": presence})
            return Finding(_RATE, "the homeserver does not throttle the bot")
    except Throttled:
        return Finding(
            _RATE,
            "the bot is not exempt; at Synapse's defaults it can speak once in 5 seconds",
            "Ask the server's administrator to POST "
            '{"messages_per_second": 0, "burst_count": 0} to '
            f"/_synapse/admin/v1/users/{session.user_id}/override_ratelimit",
        )
    return Finding(_RATE, "this homeserver gives no way to tell")
