"""An outbox row made ready for an adapter."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime

from bot.chat.events import Address, Button, NewChannel, Post, Standing
from bot.chat.ids import read_full_id
from bot.chat.spelling import BANG
from bot.chat.text import BUTTONS, Span, Style, Text, items_named, joined, lines, text
from bot.clerk.letters import Document, Letter
from bot.clerk.safe import veil
from bot.engine.whereabouts import incident_option
from bot.ics.incident import Incident
from storage.bookkeeping import Action, Channel, Outgoing
from storage.store import Store


@dataclass(frozen=True, kw_only=True)
class Parcel:
    """Its addresses are filled in, and it is free of the database."""

    id: int
    incident_id: int | None
    action: Action
    place: str
    attempts: int
    parts_sent: int
    post: Post
    card_id: int | None
    # The section's channel, and the card's message in it.
    channel: str | None
    message: str | None
    # A channel that must be made before anything is posted.
    to_make: NewChannel | None
    # None where the channel is not the bot's own to rule.
    standing: Mapping[str, Standing] | None
    document: Document | None


def pick(
    store: Store, platform: str, now: datetime, avoiding: Collection[str], unsure_up_to: int
) -> Parcel | None:
    """Rows up to `unsure_up_to` were waiting when this process began, and may have been sent."""
    row = store.outbox.next(platform, now, avoiding)
    if row is None:
        return None
    letter, channel, card = Letter.from_json(row.payload), row.channel, row.card
    unsure = row.attempts > 0 or row.id <= unsure_up_to
    action = row.action
    if action is Action.EDIT and card and not card.message_id:
        action = Action.CARD
    return Parcel(
        id=row.id,
        incident_id=row.incident_id,
        action=action,
        place=row.place,
        attempts=row.attempts,
        parts_sent=row.parts_sent,
        post=_post(store, row, letter, unsure),
        card_id=card.id if card else None,
        channel=channel.address if channel else None,
        message=card.message_id if card else None,
        to_make=_to_make(store, row, unsure),
        standing=letter.standing if channel and channel.name else None,
        document=letter.document,
    )


def _to_make(store: Store, row: Outgoing, unsure: bool) -> NewChannel | None:
    channel = row.channel
    if row.action is not Action.OPEN_CHANNEL or not channel or channel.threaded or channel.address:
        return None
    return NewChannel(
        key=row.key,
        incident_id=channel.incident_id,
        incident=store.get(Incident, channel.incident_id).name,
        section=channel.section.value,
        maybe_made=unsure,
    )


def _post(store: Store, row: Outgoing, letter: Letter, unsure: bool) -> Post:
    content = _channel_list(store, row) if row.action is Action.LIST_CHANNELS else letter.text
    # Outside a section's channel, nothing else says which incident a click is about.
    scope = f" {incident_option(row.incident_id)}" if row.incident_id and not row.channel else ""
    buttons = tuple(
        Button(span.text, f"{BANG}{span.ref}{scope}", span.style is Style.FORM_BUTTON)
        for span in content
        if span.style in BUTTONS
    )
    heads = _heads(row)
    if heads and read_full_id(heads):
        on_reaction: str | None = f"{BANG}ack {heads}"
    else:
        on_reaction = next((each.command for each in buttons[:1] if not each.opens_form), None)
    return Post(
        key=row.key,
        to=letter.to or _address(row),
        text=veil(tuple(span for span in content if span.style not in BUTTONS)),
        event=letter.event,
        alerts=letter.alerts,
        items=items_named(content),
        tz=letter.tz,
        answer=letter.answer,
        heads=heads,
        buttons=buttons,
        on_reaction=on_reaction,
        maybe_sent=unsure,
    )


def _heads(row: Outgoing) -> str | None:
    if row.action in (Action.CARD, Action.EDIT) and row.card:
        return row.card.subject
    if row.action is Action.OPEN_CHANNEL and row.channel and row.channel.threaded:
        return row.channel.section.value
    return None


def _address(row: Outgoing) -> Address:
    assert row.channel
    in_thread = row.card.message_id if row.card and row.action is Action.POST else None
    return Address(row.channel.address or row.channel.origin, row.channel.thread or in_thread)


def _channel_list(store: Store, row: Outgoing) -> Text:
    assert row.incident_id
    incident = store.get(Incident, row.incident_id)
    channels = [each for each in store.file(incident).channels() if each.platform == row.platform]
    links = [_link(channel) for channel in channels if channel.name]
    return lines(
        text(f"Channels of {incident.name}: ", joined(", ", links)) if links else None,
        *dict.fromkeys(channel.remark for channel in channels),
    )


def _link(channel: Channel) -> Text:
    return (Span(channel.name or "", Style.CHANNEL, channel.address or ""),)
