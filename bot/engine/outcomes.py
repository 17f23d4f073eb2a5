"""Records what came of sending a parcel."""

from dataclasses import replace
from datetime import datetime

from bot.chat.events import Address, MadeChannel, User
from bot.chat.text import text, to_json
from bot.clerk.letters import Letter, loose_row
from bot.commands.channels import welcome
from bot.engine.parcels import Parcel
from bot.ics.incident import Incident
from storage.bookkeeping import Action, Card, Channel, Outgoing, Rank
from storage.store import Store

# What the bot can do without, and what people must then do themselves.
_DISPENSABLE = {
    Action.INVITE: "invite {who} ({why}). People must join their section's channel themselves.",
    Action.PIN: "pin messages ({why}). The schedule and the board still stay current.",
    Action.STANDING: "set power levels ({why}). Positions keep their rights over commands.",
}


def channel_made(store: Store, parcel: Parcel, made: MadeChannel) -> None:
    """The row stays, to post the channel's note."""
    row = store.find(Outgoing, parcel.id)
    if row and row.channel:
        row.channel.address, row.channel.name, row.attempts = made.id, made.name, 0
        if made.instead_of:
            row.channel.remark = f"The name {made.instead_of} was taken, so I chose {made.name}."


def part_sent(store: Store, parcel: Parcel) -> None:
    store.get(Outgoing, parcel.id).parts_sent += 1


def sent(store: Store, parcel: Parcel, message_id: str | None) -> None:
    row = store.find(Outgoing, parcel.id)
    if parcel.action is Action.CARD and parcel.card_id:
        card = store.get(Card, parcel.card_id)
        if card.channel.address == parcel.channel:
            card.message_id = message_id
    # A row in flight may have given way to a newer one.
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
        _fall_back_to_thread(store, row, row.channel, reason)
    elif parcel.action is Action.EDIT and row.card:
        row.card.message_id = None
    elif parcel.action in _DISPENSABLE and row.channel:
        _say_once(store, row.channel, parcel, reason)
        store.remove(row)
    else:
        row.failure = reason
        if row.action is Action.OPEN_CHANNEL and row.channel:
            _open_for_posts(row.channel, None)
        _send_directly(store, row)


def _fall_back_to_thread(store: Store, row: Outgoing, channel: Channel, reason: str) -> None:
    channel.threaded, row.attempts = True, 0
    channel.remark = (
        f"I may not make channels ({reason}), so each section without one has a thread here. "
        "To use a channel that exists, the Incident Commander types there: !ics channel SECTION"
    )
    note = welcome(store.get(Incident, channel.incident_id), channel.section, threaded=True)
    row.payload = {**row.payload, "text": to_json(note)}


def _say_once(store: Store, channel: Channel, parcel: Parcel, reason: str) -> None:
    action, to = parcel.action, parcel.post.to
    key = f"refused {channel.incident_id} {action}"
    # Whoever types in the one channel of the threads layout is in it already.
    if (action is Action.INVITE and channel.threaded) or store.recall(channel.platform, key):
        return
    store.remember(channel.platform, key, reason)
    who = to.name if isinstance(to, User) else ""
    words = text("⚠️ I may not " + _DISPENSABLE[action].format(who=who, why=reason))
    tz = store.get(Incident, channel.incident_id).tz
    letter = Letter(words, "not-allowed", tz=tz, to=Address(channel.origin))
    store.outbox.put(loose_row(channel.platform, letter, Rank.NOTICE, channel.incident_id))


def _send_directly(store: Store, row: Outgoing) -> None:
    letter = Letter.from_json(row.payload)
    if isinstance(letter.to, User):
        return
    for user in (letter.answer.user,) if letter.answer else letter.alerts:
        direct = replace(letter, to=user, alerts=(), answer=None)
        store.outbox.put(loose_row(row.platform, direct, row.rank, row.incident_id))
