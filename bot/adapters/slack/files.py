"""Fetches the files that people post, and uploads the bot's."""

import asyncio
from dataclasses import replace
from urllib.parse import urlsplit

import aiohttp

from bot.adapters.slack import writing
from bot.adapters.slack.api import Json, WebApi
from bot.adapters.slack.errors import unreachable
from bot.chat.adapter import Throttled, Undeliverable, read_at_most
from bot.chat.events import Address, File, Post

_SLACKS_OWN = (".slack.com", ".slack-gov.com")
_TRANSFER = aiohttp.ClientTimeout(total=300, sock_connect=20, sock_read=20)
_WAITS_SECONDS = (1, 4)


def described(file: Json) -> File:
    """Not yet fetched."""
    return File(file.get("name") or file.get("id") or "a file", link=file.get("permalink"))


async def download(api: WebApi, file: Json, most_bytes: int) -> File:
    for wait in (*_WAITS_SECONDS, 0):
        try:
            # In a channel that is shared with another organisation, the message has only its id.
            if file.get("file_access") == "check_file_info":
                file = (await api.call("files.info", file=file["id"]))["file"]
            return replace(described(file), data=await _bytes_of(api, file, most_bytes))
        except Undeliverable as why:
            return replace(described(file), trouble=str(why))
        except (ConnectionError, Throttled):
            await asyncio.sleep(wait)
    return replace(described(file), trouble="Slack did not answer when I asked for it")


async def _bytes_of(api: WebApi, file: Json, most_bytes: int) -> bytes | None:
    """None if it is too large."""
    url = file.get("url_private_download") or file.get("url_private") or ""
    if file.get("is_external") or not _may_see_token(api, url):
        raise Undeliverable("Slack itself does not hold it")
    if file.get("size", 0) > most_bytes:
        return None
    headers = {"Authorization": f"Bearer {api.client.token}"}
    try:
        async with api.http.get(
            url, headers=headers, proxy=api.proxy, timeout=_TRANSFER, allow_redirects=False
        ) as response:
            if response.status == 429 or response.status >= 500:
                raise ConnectionError(f"HTTP {response.status}")
            if response.status in (404, 410):
                raise Undeliverable("it has been deleted")
            # Without the scope, Slack gives its sign-in page.
            is_page = response.content_type == "text/html" != file.get("mimetype")
            if response.status != 200 or is_page:
                raise Undeliverable("Slack does not let me read it (the app needs files:read)")
            return await read_at_most(response.content.iter_any(), most_bytes)
    except (aiohttp.ClientError, TimeoutError) as error:
        raise unreachable(error) from None


def _may_see_token(api: WebApi, url: str) -> bool:
    """The address of a file that is kept elsewhere is whatever its poster said."""
    try:
        theirs, ours = urlsplit(url), urlsplit(api.client.base_url)
    except ValueError:
        return False
    if (theirs.scheme, theirs.netloc) == (ours.scheme, ours.netloc):
        return True
    is_plain_host = theirs.netloc.replace(".", "").replace("-", "").isalnum()
    return theirs.scheme == "https" and is_plain_host and theirs.netloc.endswith(_SLACKS_OWN)


async def upload(api: WebApi, to: Address, post: Post, file: File) -> None:
    """The steps of the SDK's `files_upload_v2`, with our own timeouts and errors."""
    # Slack refuses an empty file.
    data = file.data or b"\n"
    place = await api.call("files.getUploadURLExternal", filename=file.name, length=len(data))
    try:
        async with api.http.post(
            place["upload_url"], data=data, proxy=api.proxy, timeout=_TRANSFER
        ) as response:
            if response.status != 200:
                raise ConnectionError(f"HTTP {response.status}")
    except (aiohttp.ClientError, TimeoutError) as error:
        raise unreachable(error) from None
    await api.call(
        "files.completeUploadExternal",
        files=[{"id": place["file_id"], "title": file.name}],
        channel_id=to.channel,
        thread_ts=to.thread,
        initial_comment=writing.message(post)["text"],
    )
