"""The manifest from which an agency makes its own Slack app."""

from typing import Any

from bot.chat.declaration import Catalog
from bot.chat.spelling import SLASH_COMMANDS

SCOPES = (
    "channels:history",
    "channels:join",
    "channels:manage",
    "channels:read",
    "chat:write",
    "commands",
    "groups:history",
    "im:history",
    "im:write",
    "users:read",
)


def manifest(catalog: Catalog) -> dict[str, Any]:
    return {
        "display_information": {
            "name": "icsbot",
            "description": "Numbered 213s, tasks, check-ins and meetings for an ICS team",
        },
        "features": {
            "app_home": {"messages_tab_enabled": True, "messages_tab_read_only_enabled": False},
            "bot_user": {"display_name": "icsbot", "always_online": False},
            "slash_commands": [_slash_command(name, catalog) for name in SLASH_COMMANDS],
        },
        "oauth_config": {"scopes": {"bot": list(SCOPES)}},
        "settings": {
            "event_subscriptions": {
                "bot_events": ["message.channels", "message.groups", "message.im"]
            },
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
