"""Queries on what has yet to be sent."""

from collections.abc import Collection
from datetime import datetime
from typing import Any

from sqlalchemy import Boolean, bindparam, delete, exists, func, insert, or_, select, update
from sqlalchemy.orm import Session

from storage.bookkeeping import Action, Card, Channel, Outgoing, Rank
from storage.tables import cards, channels, invitations, outbox

# About a minute of trying.
STUCK_AFTER_ATTEMPTS = 8

_earlier = outbox.alias("earlier")
_WAITING = ~outbox.c.given_up
_HEADS_ITS_LANE = ~exists().where(
    _earlier.c.lane == outbox.c.lane,
    _earlier.c.id < outbox.c.id,
    ~_earlier.c.given_up,
    # Edits and pins have rate limits of their own, for which no news should wait.
    (outbox.c.action != Action.POST) | _earlier.c.action.not_in([Action.EDIT, Action.PIN]),
)
_HAS_SOMEWHERE_TO_GO = or_(
    outbox.c.action == Action.OPEN_CHANNEL,
    ~exists().where(channels.c.id == outbox.c.channel_id, ~channels.c.ready),
)
_NEXT = (
    select(Outgoing)
    .where(
        outbox.c.platform == bindparam("platform"),
        _WAITING,
        or_(outbox.c.not_before.is_(None), outbox.c.not_before <= bindparam("now")),
        outbox.c.place.not_in(bindparam("avoiding", expanding=True)),
        (outbox.c.action != Action.EDIT) | bindparam("edits", type_=Boolean),
        _HEADS_ITS_LANE,
        _HAS_SOMEWHERE_TO_GO,
    )
    .order_by(outbox.c.rank, outbox.c.id)
    .limit(1)
)
_PUT = insert(outbox)
_STRIKE = delete(outbox).filter_by(id=bindparam("row"))
_NOTE_CARD = update(cards).where(
    cards.c.id == bindparam("card"),
    exists().where(
        channels.c.id == cards.c.channel_id,
        channels.c.address.is_not_distinct_from(bindparam("posted_in")),
    ),
)
_INVITED = select(invitations).filter_by(
    channel_id=bindparam("channel_id"), user_id=bindparam("user_id")
)
_TROUBLED = (
    select(Outgoing)
    .where(outbox.c.given_up | (outbox.c.attempts >= STUCK_AFTER_ATTEMPTS))
    .order_by(outbox.c.id)
)


class Outbox:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._lag = 0
        self._unwritten: list[Outgoing] = []

    def give_way(self) -> None:
        """What is put from now on goes after everyone else's, unless it is urgent."""
        self._lag = Rank.CROWDING

    def _lagging(self, rank: int) -> int:
        return rank if rank <= Rank.URGENT else rank + self._lag

    def put(self, row: Outgoing) -> None:
        row.rank = self._lagging(row.rank)
        self._unwritten.append(row)

    def flush(self) -> None:
        """In one statement, which takes a fraction of the time that the ORM would."""
        self._session.flush()
        if rows := [_columns_of(row) for row in self._unwritten]:
            self._unwritten.clear()
            self._session.connection().execute(_PUT, rows)

    def hurry_lane(self, lane: str, rank: int) -> None:
        """What a row must wait for is as pressing as the row."""
        rank = self._lagging(rank)
        slower = (outbox.c.lane == lane) & (outbox.c.rank > rank)
        self.flush()
        self._session.execute(update(outbox).where(slower).values(rank=rank))

    def rewrite(self, row: Outgoing, payload: dict[str, Any]) -> None:
        """Only a row that this transaction has put, which no courier can have taken."""
        row.payload = payload
        if row not in self._unwritten:
            same = (outbox.c.lane == row.lane) & (outbox.c.key == row.key)
            self._session.execute(update(outbox).where(same).values(payload=payload))

    def supersede(self, row: Outgoing) -> None:
        """Waiting rows of its lane and action give way to it."""
        stale = (outbox.c.lane == row.lane) & (outbox.c.action == row.action) & _WAITING
        self.flush()
        self._session.execute(delete(outbox).where(stale))
        self.put(row)

    def start_afresh(self, channel: Channel) -> None:
        """Forget its messages and members. Notices that are waiting still go out."""
        self.flush()
        outdated = outbox.c.action.not_in([Action.POST, Action.CARD])
        self._session.execute(delete(outbox).where(outbox.c.channel_id == channel.id, outdated))
        self._session.execute(delete(invitations).filter_by(channel_id=channel.id))
        for card in self._session.scalars(select(Card).filter_by(channel_id=channel.id)):
            card.message_id = None

    def next(self, platform: str, now: datetime, avoiding: Collection[str]) -> Outgoing | None:
        """`avoiding` has places, and may have `Action.EDIT`."""
        wanted = {"platform": platform, "now": now, "edits": Action.EDIT not in avoiding}
        return self._session.scalar(_NEXT, {**wanted, "avoiding": list(map(str, avoiding))})

    def strike(self, row_id: int) -> None:
        """It may be gone already: a row in flight can give way to a newer one."""
        self._session.connection().execute(_STRIKE, {"row": row_id})

    def note_card(self, card_id: int, address: str | None, message_id: str | None) -> None:
        """Unless its section has moved from that address meanwhile."""
        posted = {"card": card_id, "posted_in": address, "message_id": message_id}
        self._session.connection().execute(_NOTE_CARD, posted)

    def last_id(self) -> int:
        return self._session.scalar(select(func.max(outbox.c.id))) or 0

    def waiting(self) -> dict[str, int]:
        """How many rows, by platform."""
        query = select(outbox.c.platform, func.count()).where(_WAITING).group_by(outbox.c.platform)
        return {row[0]: row[1] for row in self._session.execute(query)}

    def troubled(self, incident_id: int | None = None) -> list[Outgoing]:
        """Those given up, and those that keep failing."""
        query = _TROUBLED.filter_by(incident_id=incident_id) if incident_id else _TROUBLED
        return list(self._session.scalars(query))

    def stop_waiting(self, platform: str) -> None:
        waits = (outbox.c.platform == platform) & outbox.c.not_before.is_not(None)
        # Passing over rows that another process is changing, which could wait for us in turn.
        free = select(outbox.c.id).where(waits).with_for_update(skip_locked=True)
        self._session.execute(update(outbox).where(outbox.c.id.in_(free)).values(not_before=None))

    def first_invitation(self, channel: Channel, user_id: str) -> bool:
        """Notes that the user has been asked into the channel; false if they had been before."""
        connection, who = self._session.connection(), {"channel_id": channel.id, "user_id": user_id}
        if connection.execute(_INVITED, who).first():
            return False
        connection.execute(insert(invitations), who)
        return True


def _columns_of(row: Outgoing) -> dict[str, object]:
    own = {name: value for name, value in vars(row).items() if name in outbox.c}
    return {
        **own,
        "channel_id": row.channel and row.channel.id,
        "card_id": row.card and row.card.id,
    }
