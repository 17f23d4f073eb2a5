"""Logging in. The bot keeps one device for as long as it can: the device's keys read the rooms,
and its transaction ids stop a post from being sent twice."""

import logging

from bot.adapters.matrix.cross_signing import cross_sign
from bot.adapters.matrix.device import Device, load_device, published_keys
from bot.adapters.matrix.session import PLATFORM, Session
from bot.chat.adapter import CannotStart, Host

log = logging.getLogger(__name__)

KEYS_LOST = (
    "The device of MATRIX_ACCESS_TOKEN has encryption keys that are not in this database. "
    "Use the database that the bot ran with, or set MATRIX_PASSWORD in place of the token."
)


async def sign_on(session: Session, host: Host, device: Device | None) -> Device:
    """Returns the same device, if that is still good."""
    account = session.account
    # Logins are tightly rate limited, so a restart must not need one.
    if not await session.resume(await host.recall(PLATFORM, account.token_key)):
        await session.log_in(await host.recall(PLATFORM, account.device_key))
        login = {
            account.device_key: session.device_id,
            account.token_key: session.client.access_token,
        }
        await host.remember_all(PLATFORM, login)
    if not session.device_id:
        raise CannotStart("MATRIX_ACCESS_TOKEN belongs to no device. Use MATRIX_PASSWORD.")
    if device is None or device.id != session.device_id:
        device = await load_device(session, host)
    published = await published_keys(session)
    theirs = published["fingerprint"]
    # Apps refuse a device whose keys have changed, and some refuse one that was deleted.
    if theirs != device.fingerprint and (theirs or device.was_published):
        if session.can_renew_device:
            log.warning("The bot's Matrix device or its keys are gone; making a new device")
            await host.remember_all(PLATFORM, {account.device_key: None})
            await session.log_out()
            return await sign_on(session, host, None)
        if theirs:
            raise CannotStart(KEYS_LOST)
    if not (theirs and device.was_published):
        await device.publish()
        published = await published_keys(session)
    await cross_sign(session, host, published)
    return device
