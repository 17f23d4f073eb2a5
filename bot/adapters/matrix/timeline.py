"""What has happened since the last sync, with no gap."""

from typing import Any

from bot.adapters.matrix.reading import Json, part
from bot.adapters.matrix.session import Session, checked

_PAGE = 100
SYNC_FILTER = {
    "presence": {"types": []},
    "account_data": {"types": []},
    "room": {"timeline": {"limit": _PAGE}, "ephemeral": {"types": []}},
}


async def events_since(session: Session, sync: Any, since: str) -> list[tuple[str, Json]]:
    """Each event with its room, in the order in which they were sent."""
    stamped: list[tuple[int, str, Json]] = []
    for room_id, room in sync.rooms.join.items():
        events = [event.source for event in room.timeline.events]
        if room.timeline.limited:
            events = await _gap(session, room_id, room.timeline.prev_batch, since) + events
        # The room's own order holds even where its senders' clocks disagree.
        latest = 0
        for source in _since_arriving(events, session.user_id):
            latest = max(latest, source.get("origin_server_ts", 0))
            stamped.append((latest, room_id, source))
    return [(room_id, source) for _, room_id, source in sorted(stamped, key=lambda row: row[0])]


async def _gap(session: Session, room_id: str, start: str | None, since: str) -> list[Json]:
    newest_first: list[Json] = []
    while start:
        page = await checked(session.client.room_messages(room_id, start, since, limit=_PAGE))
        newest_first += [event.source for event in page.chunk]
        start = page.end if page.chunk else None
    return newest_first[::-1]


def _since_arriving(events: list[Json], user_id: str) -> list[Json]:
    """What was said in a room before the bot was asked in is history, not commands."""
    arrivals = [
        place
        for place, source in enumerate(events)
        if source.get("type") == "m.room.member"
        and source.get("state_key") == user_id
        and part(source, "content", "membership") in ("invite", "join")
        and part(source, "unsigned", "prev_content", "membership") not in ("invite", "join")
    ]
    return events[arrivals[-1] :] if arrivals else events
