"""What happens to a section's channel without anybody typing."""

from datetime import datetime

from bot.chat.events import User
from bot.chat.text import lines
from bot.clerk.clerk import Clerk
from bot.clerk.policy import Policy
from bot.commands.channels import current_cards, move_section
from bot.ics.incident import Incident
from storage.bookkeeping import Channel
from storage.store import Store


def _open_sections(
    store: Store, policy: Policy, now: datetime, platform: str, address: str
) -> list[tuple[Clerk, Channel]]:
    found = [(store.get(Incident, x.incident_id), x) for x in store.channels(platform, address)]
    return [
        (Clerk(store, policy, incident, now), x) for incident, x in found if not incident.closed_at
    ]


def joined(
    store: Store, policy: Policy, now: datetime, platform: str, key: str, address: str, user: User
) -> None:
    if not store.first_sight(platform, key, now):
        return
    for clerk, channel in _open_sections(store, policy, now, platform, address):
        if cards := current_cards(clerk, channel.section):
            content = lines(f"For {user.name}, who has just joined, these are open:", cards)
            clerk.tell.post(channel.section, content, "current-cards", platform=platform)


def moved(store: Store, policy: Policy, now: datetime, platform: str, old: str, new: str) -> None:
    for clerk, channel in _open_sections(store, policy, now, platform, old):
        clerk.log(f"The channel of {channel.section.label} was replaced")
        move_section(clerk, channel, new)
