"""Queries on what has yet to be sent."""

from collections.abc import Collection
from datetime import datetime

from sqlalchemy import bindparam, delete, exists, func, insert, or_, select, update
from sqlalchemy.orm import Session

from storage.bookkeeping import Action, Card, Channel, Outgoing
from storage.tables import channels, invitations, outbox

_earlier = outbox.alias("earlier")
_WAITING = outbox.c.failure.is_(None)
_HEADS_ITS_LANE = ~exists().where(
    _earlier.c.lane == outbox.c.lane, _earlier.c.id < outbox.c.id, _earlier.c.failure.is_(None)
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
        _HEADS_ITS_LANE,
        _HAS_SOMEWHERE_TO_GO,
    )
    .order_by(outbox.c.rank, outbox.c.id)
    .limit(1)
)


class Outbox:
    def __init__(self, session: Session) -> None:
        self._session = session

    def put(self, row: Outgoing) -> None:
        self._session.add(row)

    def hurry_lane(self, lane: str, rank: int) -> None:
        """What a row must wait for is as pressing as the row."""
        slower = (outbox.c.lane == lane) & (outbox.c.rank > rank)
        self._session.flush()
        self._session.execute(update(outbox).where(slower).values(rank=rank))

    def supersede(self, row: Outgoing) -> None:
        """Waiting rows of its lane and action give way to it."""
        stale = (outbox.c.lane == row.lane) & (outbox.c.action == row.action) & _WAITING
        self._session.flush()
        self._session.execute(delete(outbox).where(stale))
        self.put(row)

    def start_afresh(self, channel: Channel) -> None:
        """Forget its messages and members. Notices that are waiting still go out."""
        self._session.flush()
        outdated = outbox.c.action.not_in([Action.POST, Action.CARD])
        self._session.execute(delete(outbox).where(outbox.c.channel_id == channel.id, outdated))
        self._session.execute(delete(invitations).filter_by(channel_id=channel.id))
        for card in self._session.scalars(select(Card).filter_by(channel_id=channel.id)):
            card.message_id = None

    def next(self, platform: str, now: datetime, avoiding: Collection[str]) -> Outgoing | None:
        wanted = {"platform": platform, "now": now, "avoiding": list(avoiding)}
        return self._session.scalar(_NEXT, wanted)

    def last_id(self) -> int:
        return self._session.scalar(select(func.max(outbox.c.id))) or 0

    def failed(self, incident_id: int) -> list[Outgoing]:
        query = select(Outgoing).where(outbox.c.incident_id == incident_id, ~_WAITING)
        return list(self._session.scalars(query.order_by(outbox.c.id)))

    def first_invitation(self, channel: Channel, user_id: str) -> bool:
        """Notes that the user has been asked into the channel; false if they had been before."""
        known = select(invitations).filter_by(channel_id=channel.id, user_id=user_id)
        if self._session.execute(known).first():
            return False
        self._session.execute(insert(invitations).values(channel_id=channel.id, user_id=user_id))
        return True
