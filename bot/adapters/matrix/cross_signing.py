"""Signs the bot's device with an identity of its own, without which clients withhold keys."""

import json
import logging

from nio import Api
from nio.crypto import OlmAccount

from bot.adapters.matrix.content import Json, part
from bot.adapters.matrix.failures import LoggedOut
from bot.adapters.matrix.session import PLATFORM, Session
from bot.chat.adapter import Host, Undeliverable

log = logging.getLogger(__name__)

_ROLES = ("master", "self_signing")


def is_cross_signed(published: Json, user_id: str) -> bool:
    signers = part(published, "device", "signatures", user_id) or {}
    return any(key_id in signers for key_id in part(published, "self_signing", "keys") or ())


async def cross_sign(session: Session, host: Host, published: Json) -> None:
    me = session.user_id
    if is_cross_signed(published, me):
        return
    master, self_signing = await _identity(host, me)
    keys = {
        "master_key": _described(master, "master", me),
        "self_signing_key": _signed(_described(self_signing, "self_signing", me), master, me),
    }
    device = {me: {session.device_id: _signed(published["device"], self_signing, me)}}
    try:
        try:
            await session.call("POST", "keys", "device_signing", "upload", body=keys)
        except LoggedOut:
            # The account has another identity, and replacing one takes the password.
            if not session.account.password:
                raise
            proven = {**keys, "auth": session.password_proof()}
            await session.call("POST", "keys", "device_signing", "upload", body=proven)
        answer = await session.call("POST", "keys", "signatures", "upload", body=device)
        if answer.get("failures"):
            raise Undeliverable("the signature was refused")
    except (LoggedOut, Undeliverable) as refused:
        log.warning("The Matrix device is not cross-signed (%s); run icsbot doctor", refused)


async def _identity(host: Host, user_id: str) -> list[OlmAccount]:
    """An Olm account serves as a signing key. They are stored before anyone hears of them."""
    key = f"identity {user_id}"
    if not (row := await host.recall(PLATFORM, key)):
        row = json.dumps({role: OlmAccount().pickle().decode() for role in _ROLES})
        await host.remember(PLATFORM, key, row)
    stored = json.loads(row)
    return [OlmAccount.from_pickle(stored[role].encode()) for role in _ROLES]


def _described(key: OlmAccount, usage: str, user_id: str) -> Json:
    public = key.identity_keys["ed25519"]
    return {"user_id": user_id, "usage": [usage], "keys": {f"ed25519:{public}": public}}


def _signed(subject: Json, key: OlmAccount, user_id: str) -> Json:
    bare = {name: x for name, x in subject.items() if name not in ("signatures", "unsigned")}
    signature = {f"ed25519:{key.identity_keys['ed25519']}": key.sign(Api.to_canonical_json(bare))}
    return {**bare, "signatures": {user_id: signature}}
