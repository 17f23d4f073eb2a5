"""The database's side of delivery: what to send next, and what came of it."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import datetime

from bot.chat.events import Address, MadeChannel, NewChannel, Post, User
from bot.chat.text import Span, Style, Text, items_named, joined, lines, text
from bot.clerk.letters import Letter
from bot.clerk.notices import loose_row
from bot.ics.incident import Incident
from storage.bookkeeping import Action, Card, Channel, Outgoing
from storage.store import Store


@dataclass(frozen=True)
class Parcel:
    """An outbox row with its addresses filled in, free of the database."""

    id: int
    action: Action
    place: str
    attempts: int
    parts_sent: int
    post: Post
    card_id: int | None
    # The message to edit, or the channel to invite `post.to` into.
    target: str | None = None
    # A channel that must be made before anything is posted.
    to_make: NewChannel | None = None


def pick(
    store: Store, platform: str, now: datetime, avoiding: Collection[str], unsure_up_to: int
) -> Parcel | None:
    """Rows up to `unsure_up_to` were waiting when this process began, and may have been sent."""
    row = store.outbox.next(platform, now, avoiding)
    if row is None:
        return None
    letter, channel, card = Letter.from_json(row.payload), row.channel, row.card
    unsure = row.attempts > 0 or row.id <= unsure_up_to
    action, target, to_make, heads = row.action, None, None, None
    content = _channel_list(store, row) if action is Action.LIST_CHANNELS else letter.text
    if action is Action.OPEN_CHANNEL and channel:
        heads = channel.section.value if channel.threaded else None
        if not (channel.threaded or channel.address):
            name = store.get(Incident, channel.incident_id).name
            to_make = NewChannel(
                key=row.key,
                incident_id=channel.incident_id,
                incident=name,
                section=channel.section.value,
                maybe_made=unsure,
            )
    elif action is Action.INVITE and channel:
        target = channel.address
    elif action in (Action.CARD, Action.EDIT) and card:
        # An edit of a card that never arrived posts it.
        action = Action.EDIT if card.message_id else Action.CARD
        target, heads = card.message_id, card.subject
    post = Post(
        key=row.key,
        to=letter.to or _address(row),
        text=content,
        event=letter.event,
        alerts=letter.alerts,
        items=items_named(content),
        tz=letter.tz,
        answer=letter.answer,
        heads=heads,
        maybe_sent=unsure,
    )
    card_id = card.id if card else None
    return Parcel(
        row.id, action, row.place, row.attempts, row.parts_sent, post, card_id, target, to_make
    )


def _address(row: Outgoing) -> Address:
    assert row.channel
    in_thread = row.card.message_id if row.card and row.action is Action.POST else None
    return Address(row.channel.address or row.channel.origin, row.channel.thread or in_thread)


def _channel_list(store: Store, row: Outgoing) -> Text:
    assert row.incident_id
    incident = store.get(Incident, row.incident_id)
    channels = [each for each in store.file(incident).channels() if each.platform == row.platform]
    links = [_link(channel) for channel in channels if not channel.threaded]
    return lines(
        text(f"Channels of {incident.name}: ", joined(" ", links)) if links else None,
        *dict.fromkeys(channel.remark for channel in channels),
    )


def _link(channel: Channel) -> Text:
    return (Span(channel.name or "", Style.CHANNEL, channel.address or ""),)


def channel_made(store: Store, parcel: Parcel, made: MadeChannel) -> None:
    """The row stays, to post the channel's note."""
    row = store.get(Outgoing, parcel.id)
    assert row.channel
    row.channel.address, row.channel.name, row.attempts = made.id, made.name, 0
    if made.instead_of:
        row.channel.remark = f"The name {made.instead_of} was taken, so I chose {made.name}."


def part_sent(store: Store, parcel: Parcel) -> None:
    store.get(Outgoing, parcel.id).parts_sent += 1


def sent(store: Store, parcel: Parcel, message_id: str | None) -> None:
    row = store.find(Outgoing, parcel.id)
    if parcel.action is Action.CARD and parcel.card_id:
        store.get(Card, parcel.card_id).message_id = message_id
    # An edit in flight may have given way to a newer one.
    if row is None:
        return
    if row.action is Action.OPEN_CHANNEL and row.channel:
        _open_for_posts(row.channel, message_id)
    store.remove(row)


def _open_for_posts(channel: Channel, note_id: str | None) -> None:
    channel.ready = True
    if channel.threaded:
        channel.address, channel.thread = channel.origin, note_id


def put_off(store: Store, parcel: Parcel, until: datetime | None, *, failed: bool) -> None:
    if row := store.find(Outgoing, parcel.id):
        row.not_before = until
        row.attempts += failed


def give_up(store: Store, parcel: Parcel, reason: str) -> None:
    """Go another way where there is one. Otherwise the row is kept, and `status` reports it."""
    row = store.find(Outgoing, parcel.id)
    if row is None:
        return
    if parcel.to_make and row.channel:
        row.channel.threaded, row.attempts = True, 0
        row.channel.remark = f"I could not make a channel ({reason}), so threads here stand in."
    elif parcel.action is Action.EDIT and row.card:
        row.card.message_id = None
    elif parcel.action is Action.INVITE:
        store.remove(row)
    else:
        row.failure = reason
        if row.action is Action.OPEN_CHANNEL and row.channel:
            _open_for_posts(row.channel, None)
        _send_directly(store, row)


def _send_directly(store: Store, row: Outgoing) -> None:
    letter = Letter.from_json(row.payload)
    if isinstance(letter.to, User):
        return
    for user in (letter.answer.user,) if letter.answer else letter.alerts:
        direct = replace(letter, to=user, alerts=(), answer=None)
        store.outbox.put(loose_row(row.platform, direct, row.rank, row.incident_id))
