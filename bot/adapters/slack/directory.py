"""Who is who in the workspace."""

import logging
import re
import time

from bot.adapters.slack.api import Json, WebApi
from bot.chat.events import User

log = logging.getLogger(__name__)

_TYPED = re.compile(r"(?<![\w@])@\w(?:[\w.-]*\w)?")
_FRESH_SECONDS = 300


class Directory:
    """A failed look-up costs a name, never the command."""

    def __init__(self, api: WebApi) -> None:
        self._api = api
        self._profiles: dict[str, tuple[float, Json]] = {}
        self._listed_at: float | None = None

    async def profile(self, user_id: str) -> Json:
        fetched_at, profile = self._profiles.get(user_id, (None, {"id": user_id}))
        if _is_stale(fetched_at):
            try:
                profile = (await self._api.call("users.info", user=user_id))["user"]
                self._profiles[user_id] = time.monotonic(), profile
            except Exception as error:
                log.warning("Cannot look up %s: %r", user_id, error)
        return profile

    async def user(self, user_id: str) -> User:
        return _user(await self.profile(user_id))

    async def typed_mentions(self, words: str) -> dict[str, tuple[User, ...]]:
        """Whom each `@name` that Slack did not turn into a mention could mean."""
        if not _TYPED.search(words):
            return {}
        await self._list_everyone()
        found: dict[str, tuple[User, ...]] = {}
        for _, profile in self._profiles.values():
            if profile.get("deleted") or profile.get("is_bot"):
                continue
            for name in {profile["id"], *_names(profile)}:
                if f"@{name.casefold()}" not in words.casefold():
                    continue
                typed = re.search(
                    rf"(?<![\w@])@{re.escape(name)}(?![\w-]|\.\w)", words, re.IGNORECASE
                )
                if typed and _user(profile) not in found.get(typed[0], ()):
                    found[typed[0]] = (*found.get(typed[0], ()), _user(profile))
        return found

    async def _list_everyone(self) -> None:
        if not _is_stale(self._listed_at):
            return
        try:
            async for profile in self._api.pages("users.list", "members"):
                self._profiles[profile["id"]] = time.monotonic(), profile
            self._listed_at = time.monotonic()
        except Exception as error:
            log.warning("Cannot list the workspace's users: %r", error)


def _is_stale(since: float | None) -> bool:
    return since is None or time.monotonic() - since > _FRESH_SECONDS


def _names(profile: Json) -> list[str]:
    names = (
        profile.get("profile", {}).get("display_name"),
        profile.get("real_name"),
        profile.get("name"),
    )
    return [name for name in names if name]


def _user(profile: Json) -> User:
    return User(profile["id"], next(iter(_names(profile)), profile["id"]))
