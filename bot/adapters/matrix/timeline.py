"""What has happened since the last sync, with no gap."""

import json

from bot.adapters.matrix.content import Json, has_joined, part, string
from bot.adapters.matrix.session import Session

_PAGE = 100
_LONG_POLL_MS = 30_000
_SYNC_TIMEOUT_SECONDS = 60
# How far back to look for the invitation to a room that the bot has just joined.
_MOST_BEFORE_JOINING = 2000
_FILTER = {
    "presence": {"types": []},
    "account_data": {"types": []},
    "room": {"timeline": {"limit": _PAGE}, "ephemeral": {"types": []}},
}


async def next_sync(session: Session, since: str | None, *, first: bool) -> Json:
    sync: Json = await session.call(
        "GET",
        "sync",
        seconds=_SYNC_TIMEOUT_SECONDS * (5 if first else 1),
        since=since,
        filter=json.dumps(_FILTER),
        full_state="true" if first else None,
        timeout=0 if first else _LONG_POLL_MS,
    )
    return sync


async def events_since(session: Session, sync: Json, since: str) -> list[tuple[str, Json]]:
    """Each event with its room, in the order in which they were sent."""
    stamped: list[tuple[int, str, Json]] = []
    for room_id, news in (part(sync, "rooms", "join") or {}).items():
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
        bounds = {"from": earlier, "to": since if joined is None else None}
        page = await session.call(
            "GET", "rooms", room_id, "messages", dir="b", limit=_PAGE, **bounds
        )
        events = page["chunk"][::-1] + events
        earlier = page.get("end") if page.get("end") != earlier else None


def _is_invitation(source: Json) -> bool:
    is_membership = string(source, "type") == "m.room.member"
    return is_membership and string(source, "content", "membership") == "invite"
