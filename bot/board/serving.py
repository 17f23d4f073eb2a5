"""The board's addresses. The page is the same for every incident, and asks each second for news."""

import asyncio
import hashlib
import json
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from datetime import datetime
from importlib.resources import files
from typing import Protocol, TypeVar

from aiohttp import web

from bot.board.maps import Maps, maps_of
from bot.board.panels import Panels
from bot.clerk.policy import Policy
from bot.clock import Clock
from bot.documents.binder import Binder
from storage.board_links import calendar_token, incident_for
from storage.database import StorageError
from storage.store import Store

R = TypeVar("R")

_FILES = {"board.html": "text/html", "board.css": "text/css", "board.js": "text/javascript"}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        "img-src 'self' data:; base-uri 'none'; form-action 'none'"
    ),
    # The address is the secret.
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
    "X-Robots-Tag": "noindex",
    "X-Content-Type-Options": "nosniff",
}
_NO_SUCH_LINK = "This link is mistyped or has been replaced. For the new one: /ics board link"


class Read(Protocol):
    def __call__(self, work: Callable[[Store], R], /) -> Awaitable[R]: ...


@dataclass(frozen=True)
class _State:
    """A board as it was last drawn."""

    body: bytes
    etag: str
    journal_length: int
    lost_at: Mapping[str, datetime]
    drawn_at: datetime
    good_until: datetime
    maps: Maps | None


class _Boards:
    def __init__(
        self, read: Read, policy: Policy, clock: Clock, lost_at: Mapping[str, datetime]
    ) -> None:
        self._read, self._policy, self._clock, self._lost_at = read, policy, clock, lost_at
        self._states: dict[int, _State] = {}
        # However many screens ask, other work waits behind one of them at most.
        self._turn = asyncio.Lock()

    async def _in_turn(self, work: Callable[[Store], R]) -> R:
        try:
            async with self._turn:
                return await self._read(work)
        except StorageError:
            why = "icsbot cannot read its database."
            raise web.HTTPServiceUnavailable(text=why, headers=_HEADERS) from None

    async def page(self, request: web.Request) -> web.Response:
        token = request.match_info["token"]
        if not await self._in_turn(lambda store: incident_for(store, token) is not None):
            raise web.HTTPNotFound(text=_NO_SUCH_LINK, headers=_HEADERS)
        return _file("board.html")

    async def state(self, request: web.Request) -> web.Response:
        state = await self._in_turn(lambda store: self._current(store, request.match_info["token"]))
        if state is None:
            # Not 404, which a proxy may also say while the bot is away.
            raise web.HTTPGone(text=_NO_SUCH_LINK, headers=_HEADERS)
        headers = _HEADERS | {"ETag": state.etag}
        if state.etag in request.headers.get("If-None-Match", ""):
            return web.Response(status=304, headers=headers)
        return web.Response(body=state.body, content_type="application/json", headers=headers)

    async def map(self, request: web.Request) -> web.Response:
        state = await self._in_turn(lambda store: self._current(store, request.match_info["token"]))
        picture = state and state.maps and await state.maps.picture(request.match_info["which"])
        if not isinstance(picture, bytes):
            raise web.HTTPNotFound(text="There is no such map.", headers=_HEADERS)
        return web.Response(body=picture, content_type="image/png", headers=_HEADERS)

    async def calendar(self, request: web.Request) -> web.Response:
        def write(store: Store) -> bytes | None:
            from bot.documents.calendar import icalendar

            incident = incident_for(store, request.match_info["token"], calendar_token)
            now = self._clock.now()
            return icalendar(Binder(store, self._policy, incident, now)) if incident else None

        if (body := await self._in_turn(write)) is None:
            raise web.HTTPNotFound(text=_NO_SUCH_LINK, headers=_HEADERS)
        return web.Response(
            body=body, content_type="text/calendar", charset="utf-8", headers=_HEADERS
        )

    def _current(self, store: Store, token: str) -> _State | None:
        incident = incident_for(store, token)
        if incident is None:
            return None
        binder = Binder(store, self._policy, incident, self._clock.now())
        last, now, length = self._states.get(incident.id), binder.now, binder.journal_length
        lost_at = dict(self._lost_at)
        is_fresh = last and last.drawn_at <= now < last.good_until
        if last and is_fresh and (last.journal_length, last.lost_at) == (length, lost_at):
            return last
        view, maps = Panels(binder).view(lost_at), maps_of(binder, last.maps if last else None)
        body = json.dumps(view.content | {"maps": maps.addresses if maps else []}).encode()
        etag = f'"{hashlib.sha256(body).hexdigest()[:24]}"'
        self._states[incident.id] = _State(body, etag, length, lost_at, now, view.good_until, maps)
        return self._states[incident.id]


def _file(name: str) -> web.Response:
    body = (files("bot.board") / "page" / name).read_bytes()
    return web.Response(body=body, content_type=_FILES[name], charset="utf-8", headers=_HEADERS)


async def _asset(request: web.Request) -> web.Response:
    return _file(request.match_info["name"])


def routes(
    read: Read, policy: Policy, clock: Clock, lost_at: Mapping[str, datetime] = {}
) -> list[web.RouteDef]:
    """`await read(work)` runs `work` in a read-only transaction.

    `lost_at` is live: the platforms that the bot is cut off from, and since when.
    """
    boards = _Boards(read, policy, clock, lost_at)
    return [
        web.get(r"/board/{name:board\.(?:css|js)}", _asset),
        web.get("/board/{token}", boards.page),
        web.get("/board/{token}/state", boards.state),
        web.get("/board/{token}/{which}.png", boards.map),
        web.get("/calendar/{token}.ics", boards.calendar),
    ]
