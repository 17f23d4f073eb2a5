"""Records that a parcel arrived. Recording it twice does no harm."""

from bot.chat.events import MadeChannel
from bot.engine.parcels import Parcel
from storage.bookkeeping import Action, Channel, Outgoing
from storage.store import Store


def channel_made(store: Store, parcel: Parcel, made: MadeChannel) -> None:
    """The row stays, to post the channel's note."""
    row = store.find(Outgoing, parcel.id)
    if row and row.channel:
        row.channel.address, row.channel.name, row.attempts = made.id, made.name, 0
        if made.instead_of:
            row.channel.remark = f"The name {made.instead_of} was taken, so I chose {made.name}."


def part_sent(store: Store, parcel: Parcel) -> None:
    if row := store.find(Outgoing, parcel.id):
        row.parts_sent = parcel.parts_sent + 1


def sent(store: Store, parcel: Parcel, message_id: str | None) -> None:
    if parcel.action is Action.CARD and parcel.card_id:
        store.outbox.note_card(parcel.card_id, parcel.channel, message_id)
    row = store.find(Outgoing, parcel.id) if parcel.action is Action.OPEN_CHANNEL else None
    if row and row.channel:
        open_for_posts(row.channel, message_id)
    store.outbox.strike(parcel.id)


def open_for_posts(channel: Channel, note_id: str | None) -> None:
    channel.ready = True
    if channel.threaded:
        channel.address, channel.thread = channel.origin, note_id
