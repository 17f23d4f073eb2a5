"""Whether Slack accepts the two tokens, and what to do if it does not."""

import re

from bot.adapters.slack.api import Json, WebApi
from bot.adapters.slack.errors import BadToken, Refused

_REMEDIES = {
    "SLACK_BOT_TOKEN": "Copy the Bot User OAuth Token (xoxb-…) from the app's page "
    "“OAuth & Permissions”.",
    "SLACK_APP_TOKEN": "On the app's page “Basic Information”, generate an app-level token "
    "(xapp-…) with the scope connections:write.",
}


class WrongToken(Exception):
    def __init__(self, setting: str, why: object) -> None:
        super().__init__(f"Slack does not accept {setting} ({why}).")
        self.remedy = _REMEDIES[setting]


async def identify(api: WebApi) -> Json:
    """Who the bot is, and in which workspace."""
    identity = await _call(api, "SLACK_BOT_TOKEN", api.client.token or "", "auth.test")
    if not identity.get("bot_id"):
        raise WrongToken("SLACK_BOT_TOKEN", "it is not a bot's token")
    return identity


async def socket_url(api: WebApi, app_token: str) -> str:
    """Good for one connection."""
    method = "apps.connections.open"
    return str((await _call(api, "SLACK_APP_TOKEN", app_token, method, app_token=app_token))["url"])


async def _call(api: WebApi, setting: str, token: str, method: str, **arguments: str) -> Json:
    if not re.fullmatch(r"[!-~]+", token):
        raise WrongToken(setting, "it holds a space or another character that no token has")
    try:
        return await api.call(method, **arguments)
    except BadToken as bad:
        raise WrongToken(setting, bad) from None
    except Refused as refused:
        raise WrongToken(setting, refused.code) from None
