"""The manifest from which an agency makes its own Slack app."""

from typing import Any

from bot.adapters.slack.shortcuts import SHORTCUTS
from bot.chat.declaration import Catalog
from bot.chat.spelling import SLASH_COMMANDS

# Private channels are heard in either case, or a `!` command typed in one would be lost in silence.
_SCOPES = (
    "channels:history",
    "channels:join",
    "channels:read",
    "chat:write",
    "commands",
    "files:read",
    "files:write",
    "groups:history",
    "groups:read",
    "im:history",
    "im:read",
    "im:write",
    "pins:write",
    "users:read",
)
# To make channels of one kind, and to invite people to existing ones of the other.
_FOR_PUBLIC = ("channels:manage", "groups:write.invites")
_FOR_PRIVATE = ("groups:write", "channels:write.invites")
_EVENTS = (
    "app_home_opened",
    "channel_id_changed",
    "channel_left",
    "message.channels",
    "message.groups",
    "message.im",
)


def scopes(private_channels: bool) -> list[str]:
    return sorted([*_SCOPES, *(_FOR_PRIVATE if private_channels else _FOR_PUBLIC)])


def manifest(catalog: Catalog, private_channels: bool = False) -> dict[str, Any]:
    return {
        "display_information": {
            "name": "icsbot",
            "description": "Numbered 213s, tasks, check-ins and meetings for an ICS team",
        },
        "features": {
            "app_home": {
                "home_tab_enabled": True,
                "messages_tab_enabled": True,
                "messages_tab_read_only_enabled": False,
            },
            "bot_user": {"display_name": "icsbot", "always_online": False},
            "shortcuts": [
                {"name": name, "type": "message", "callback_id": key, "description": description}
                for key, (name, description, *_) in SHORTCUTS.items()
            ],
            "slash_commands": [_slash_command(name, catalog) for name in SLASH_COMMANDS],
        },
        "oauth_config": {"scopes": {"bot": scopes(private_channels)}},
        "settings": {
            "event_subscriptions": {"bot_events": list(_EVENTS)},
            "interactivity": {"is_enabled": True},
            "socket_mode_enabled": True,
        },
    }


def _slash_command(name: str, catalog: Catalog) -> dict[str, Any]:
    description, usage = "Any icsbot command", "help | status | mine | open NAME"
    if command := catalog.families.get(name, {}).get(""):
        description = command.summary.split(". ")[0].split("; ")[0].rstrip(".")
        usage = command.usage(options=False).removeprefix(name).strip()
    hint = {"usage_hint": usage} if usage else {}
    # Without `should_escape`, a mention arrives as a name and not as an id.
    return {"command": f"/{name}", "description": description, **hint, "should_escape": True}
