"""Furnishes our own Synapse through its admin API. Every step is safe to repeat."""

import hashlib
import hmac
from contextlib import suppress

from bot.adapters.matrix.content import Json
from bot.adapters.matrix.local_config import LOBBY, SERVER_NAME
from bot.adapters.matrix.session import MatrixAccount, Session
from bot.chat.adapter import Undeliverable

BOT = f"@icsbot:{SERVER_NAME}"
_ADMIN_API = "/_synapse/admin/v1"


def registration(secret: str, nonce: str, name: str, password: str, *, admin: bool) -> Json:
    """The request that makes an account, signed with the server's shared secret."""
    signed = "\0".join([nonce, name, password, "admin" if admin else "notadmin"])
    mac = hmac.new(secret.encode(), signed.encode(), hashlib.sha1).hexdigest()
    return {"nonce": nonce, "username": name, "password": password, "admin": admin, "mac": mac}


async def furnish(url: str, kept: dict[str, str]) -> None:
    """The bot's account with no rate limit, a lobby with the bot in it, and the token."""
    admin = Session(MatrixAccount(url, "admin", kept["admin_password"]))
    bot = Session(MatrixAccount(url, BOT))
    try:
        await _register(admin, kept, "admin", kept["admin_password"], is_admin=True)
        await _register(admin, kept, "icsbot", kept["bot_password"], is_admin=False)
        await admin.log_in(None)
        unlimited = {"messages_per_second": 0, "burst_count": 0}
        await admin.call("POST", "users", BOT, "override_ratelimit", body=unlimited, api=_ADMIN_API)
        token = {"token": kept["registration_token"]}
        # Refused if it is there already.
        with suppress(Undeliverable):
            await admin.call("POST", "registration_tokens", "new", body=token, api=_ADMIN_API)
        try:
            await admin.call("GET", "directory", "room", f"#{LOBBY}:{SERVER_NAME}")
        except Undeliverable:
            borrowed = await admin.call("POST", "users", BOT, "login", body={}, api=_ADMIN_API)
            bot.client.access_token = borrowed["access_token"]
            await _make_lobby(bot)
            await bot.log_out()
        await admin.log_out()
    finally:
        await admin.close()
        await bot.close()


async def _register(
    session: Session, kept: dict[str, str], name: str, password: str, *, is_admin: bool
) -> None:
    nonce = (await session.call("GET", "register", api=_ADMIN_API))["nonce"]
    request = registration(kept["shared_secret"], nonce, name, password, admin=is_admin)
    # Refused if it is there already.
    with suppress(Undeliverable):
        made = await session.call("POST", "register", body=request, api=_ADMIN_API)
        session.client.access_token = made["access_token"]
        await session.log_out()
        session.client.access_token = ""


async def _make_lobby(bot: Session) -> None:
    lobby = {
        "name": "Lobby",
        "topic": "Open an incident with !ics open NAME, or ask for !ics help",
        "room_alias_name": LOBBY,
        "preset": "public_chat",
    }
    await bot.call("POST", "createRoom", body=lobby)
