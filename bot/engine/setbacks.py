"""What follows when a parcel does not arrive: another try, another way, and word to Planning."""

from dataclasses import replace
from datetime import datetime

from bot.chat.events import Address, User
from bot.chat.text import hint, text, to_json
from bot.clerk.clerk import Clerk
from bot.clerk.letters import Letter, loose_row
from bot.clerk.notices import Notices
from bot.clerk.policy import Policy
from bot.commands.channels import welcome
from bot.commands.undelivered import BOT_TROUBLE, destination, tell_planning
from bot.engine.outcomes import open_for_posts
from bot.engine.parcels import Parcel
from bot.ics.incident import Incident
from storage.bookkeeping import Action, Channel, Outgoing, Rank
from storage.outbox import STUCK_AFTER_ATTEMPTS
from storage.store import Store

# What the bot can do without, and what people must then do themselves.
_DISPENSABLE = {
    Action.INVITE: "invite {who} ({why}). People must join their section's channel themselves.",
    Action.PIN: "pin messages ({why}). The schedule and the board still stay current.",
    Action.STANDING: "set power levels ({why}). Positions keep their rights over commands.",
}


def wait(store: Store, parcel: Parcel, until: datetime) -> None:
    if row := store.find(Outgoing, parcel.id):
        row.not_before = until


def try_later(
    store: Store, parcel: Parcel, policy: Policy, now: datetime, reason: str, until: datetime
) -> None:
    if row := _troubled(store, parcel, now, reason):
        row.not_before, row.attempts = until, parcel.attempts + 1
        if row.attempts == STUCK_AFTER_ATTEMPTS and (clerk := _clerk(store, row, policy, now)):
            since = clerk.when(row.troubled_since or now)
            tell_planning(
                clerk,
                f"stuck {row.platform}",
                f"Posts to {destination(row)} were held up from {since} ({reason}). ",
                "I keep trying. To see what still waits: ",
                hint("undelivered"),
            )


def give_up(store: Store, parcel: Parcel, policy: Policy, now: datetime, reason: str) -> None:
    """Go another way where there is one. Otherwise the row is kept, to be listed."""
    row = _troubled(store, parcel, now, reason)
    if row is None:
        return
    letter, clerk = Letter.from_json(row.payload), _clerk(store, row, policy, now)
    if parcel.to_make and row.channel:
        _fall_back_to_thread(store, row, row.channel, reason)
    elif parcel.action is Action.EDIT and row.card:
        row.card.message_id = None
    elif parcel.action in _DISPENSABLE and row.channel:
        _say_once(store, row.channel, parcel, reason)
        store.remove(row)
    elif not _mention_instead(store, row, letter):
        row.given_up = True
        if row.action is Action.OPEN_CHANNEL and row.channel:
            open_for_posts(row.channel, None)
        _send_directly(store, row, letter)
        if clerk:
            news = f"I cannot post to {destination(row)} ({reason}). To see what was missed: "
            tell_planning(clerk, row.place, news, hint("undelivered"))


def _troubled(store: Store, parcel: Parcel, now: datetime, reason: str) -> Outgoing | None:
    row = store.find(Outgoing, parcel.id)
    if row is None or row.given_up:
        return None
    row.trouble, row.troubled_since = reason, row.troubled_since or now
    return row


def _clerk(store: Store, row: Outgoing, policy: Policy, now: datetime) -> Clerk | None:
    """None where there is nobody to tell, or where telling them is what failed."""
    if row.incident_id is None or Letter.from_json(row.payload).event == BOT_TROUBLE:
        return None
    return Clerk(store, policy, store.get(Incident, row.incident_id), now)


def _mention_instead(store: Store, row: Outgoing, letter: Letter) -> bool:
    if not (row.incident_id and letter.or_in and isinstance(letter.to, User)):
        return False
    incident = store.get(Incident, row.incident_id)
    person = store.file(incident).person(row.platform, letter.to.id)
    if person is None:
        return False
    urgent = row.rank <= Rank.URGENT
    tell = Notices(store, incident)
    tell.post(letter.or_in, letter.text, letter.event, alert=[person], urgent=urgent)
    store.remove(row)
    return True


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


def _send_directly(store: Store, row: Outgoing, letter: Letter) -> None:
    if isinstance(letter.to, User):
        return
    for user in (letter.answer.user,) if letter.answer else letter.alerts:
        direct = replace(letter, to=user, alerts=(), answer=None)
        store.outbox.put(loose_row(row.platform, direct, row.rank, row.incident_id))
