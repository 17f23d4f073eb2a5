"""What has happened since the last sync, with no gap."""

import time
from random import randrange
from typing import Any

from bot.adapters.matrix.content import Json, has_joined, part, string
from bot.adapters.matrix.session import Session
from bot.chat.adapter import Undeliverable

# Added to each event: when it was sent, by our clock, which the server's may not agree with.
TYPED_AT = "org.icsbot.typed_at"
_PAGE = 100
_LONG_POLL_SECONDS = 25
_SLACK_SECONDS = 20
_FULL_STATE_SECONDS = 180
# How far back to look for the invitation to a room that the bot has just joined.
_MOST_BEFORE_JOINING = 2000
_FILTER = {
    "presence": {"types": []},
    "account_data": {"types": []},
    "room": {
        "timeline": {"limit": _PAGE},
        "ephemeral": {"types": []},
        "account_data": {"types": []},
    },
}


async def register_filter(session: Session) -> str:
    """Synapse would otherwise validate it again on every sync."""
    made = await session.call("POST", "user", session.user_id, "filter", body=_FILTER)
    return str(made["filter_id"])


async def next_sync(
    session: Session, filter_id: str, since: str | None, *, full_state: bool, wait: bool
) -> Json:
    sync: Json = await session.call(
        "GET",
        "sync",
        seconds=_FULL_STATE_SECONDS if full_state else _LONG_POLL_SECONDS + _SLACK_SECONDS,
        since=since,
        filter=filter_id,
        full_state="true" if full_state else None,
        # Synapse would answer a repeated request from its cache, without what has come since.
        timeout=_LONG_POLL_SECONDS * 1000 - randrange(1000) if wait else 0,
    )
    for news in _rooms(sync).values():
        _note_times(part(news, "timeline", "events") or ())
    return sync


def _rooms(sync: Json) -> Json:
    """What was typed just before the bot was removed from a room still counts."""
    return {**(part(sync, "rooms", "leave") or {}), **(part(sync, "rooms", "join") or {})}


def _note_times(events: Any) -> None:
    now = time.time()
    for source in events:
        age = part(source, "unsigned", "age")
        source[TYPED_AT] = now - (max(age, 0) / 1000 if isinstance(age, int) else 0)


async def events_since(session: Session, sync: Json, since: str) -> list[tuple[str, Json]]:
    """Each event with its room, in the order in which they were sent."""
    stamped: list[tuple[int, str, Json]] = []
    for room_id, news in _rooms(sync).items():
        # The room's own order holds even where its senders' clocks disagree.
        latest = 0
        for source in await _in_room(session, room_id, news.get("timeline", {}), since):
            latest = max(latest, source.get("origin_server_ts", 0))
            stamped.append((latest, room_id, source))
    return [(room_id, source) for _, room_id, source in sorted(stamped, key=lambda row: row[0])]


async def _in_room(session: Session, room_id: str, timeline: Json, since: str) -> list[Json]:
    """What was said in a room before the bot was asked in is history, not commands."""
    events: list[Json] = timeline.get("events", [])
    earlier = timeline.get("prev_batch") if timeline.get("limited") else None
    while True:
        own = [(at, x) for at, x in enumerate(events) if x.get("state_key") == session.user_id]
        joined = max((at for at, x in own if has_joined(x)), default=None)
        if joined is None:
            if not earlier:
                return events
        else:
            was = part(events[joined], "unsigned", "prev_content", "membership")
            asked = [at for at, x in own if at < joined and _is_invitation(x)]
            if was == "invite" and asked:
                return events[asked[-1] :]
            if was != "invite" or not earlier or joined > _MOST_BEFORE_JOINING:
                return events[joined:]
        # The invitation can be older than the last sync.
        bounds: Json = {"from": earlier, "to": since if joined is None else None}
        try:
            page = await session.call(
                "GET", "rooms", room_id, "messages", dir="b", limit=_PAGE, **bounds
            )
        except Undeliverable:
            # Banned since, so there is no more to be had.
            page = {"chunk": []}
        _note_times(page["chunk"])
        events = page["chunk"][::-1] + events
        earlier = page.get("end") if page.get("end") != earlier else None


def _is_invitation(source: Json) -> bool:
    is_membership = string(source, "type") == "m.room.member"
    return is_membership and string(source, "content", "membership") == "invite"
