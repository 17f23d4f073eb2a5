"""Files on the homeserver. In an encrypted room it holds only their ciphertext."""

import asyncio
import mimetypes
import re
from urllib.parse import quote

from nio.crypto.attachments import decrypt_attachment, encrypt_attachment
from nio.exceptions import EncryptionError

from bot.adapters.matrix.content import Json, part, string
from bot.adapters.matrix.session import Session
from bot.chat.adapter import Undeliverable
from bot.chat.events import File
from bot.chat.text import printable

FILE_KINDS = ("m.file", "m.image", "m.audio", "m.video")

_MXC = re.compile(r"mxc://([\w.:\[\]-]+)/([\w-]+)", re.ASCII)
_DOWNLOAD, _DOWNLOAD_BEFORE_1_11 = "/_matrix/client/v1/media/download", "/_matrix/media/v3/download"
_OPAQUE = "application/octet-stream"


def described(content: Json) -> File:
    """Not yet fetched."""
    name = string(content, "filename") or string(content, "body")
    return File(name, link=string(content, "file", "url") or string(content, "url") or None)


async def download(session: Session, content: Json, most_bytes: int) -> File:
    """Raises only what may pass. It is asked of our own homeserver, wherever it was posted."""
    name, link = described(content).name, described(content).link
    found = _MXC.fullmatch(link or "")
    if found is None:
        return File(name, None, "its message does not say where it is")
    path = f"/{quote(found[1], safe='')}/{found[2]}"
    try:
        try:
            data = await session.fetch(_DOWNLOAD + path, most_bytes)
        except Undeliverable:
            data = await session.fetch(_DOWNLOAD_BEFORE_1_11 + path, most_bytes)
    except Undeliverable:
        return File(name, None, "the homeserver does not have it", link)
    if data is not None and (lock := part(content, "file")):
        keys = string(lock, "key", "k"), string(lock, "hashes", "sha256"), string(lock, "iv")
        try:
            data = await asyncio.to_thread(decrypt_attachment, data, *keys)
        except (EncryptionError, ValueError):
            return File(name, None, "it cannot be decrypted", link)
    return File(name, data, link=link)


async def uploaded(session: Session, file: File, caption: Json, *, encrypt: bool) -> Json:
    """The content of an event that shows the file, with that caption and in its thread."""
    data, kind = file.data or b"", mimetypes.guess_type(file.name)[0] or _OPAQUE
    content = {
        **caption,
        "msgtype": "m.image" if kind in ("image/png", "image/jpeg") else "m.file",
        "filename": printable(file.name),
        "info": {"mimetype": kind, "size": len(data)},
    }
    if not encrypt:
        return {**content, "url": await session.upload(data, kind)}
    sealed, lock = await asyncio.to_thread(encrypt_attachment, data)
    return {**content, "file": {**lock, "url": await session.upload(sealed, _OPAQUE)}}
