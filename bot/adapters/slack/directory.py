"""Who is who in the workspace."""

import asyncio
import logging
import re
import time
from contextlib import suppress

from bot.adapters.slack.api import Json, WebApi
from bot.chat.events import User

log = logging.getLogger(__name__)

Mentions = dict[str, tuple[User, ...]]

_TYPED = re.compile(r"(?<![\w@])@\w")
_FRESH_SECONDS = 300
# A command has three seconds in all.
_PATIENCE_SECONDS = 1


class Directory:
    """A failed or slow look-up costs a name, never the command."""

    def __init__(self, api: WebApi, identity: Json) -> None:
        self._api, self._identity = api, identity
        self._profiles: dict[str, Json] = {}
        self._asked_at: dict[str, float] = {}
        self._list_wanted, self._listed = asyncio.Event(), asyncio.Event()
        self._listed_at: float | None = None

    async def user(self, user_id: str) -> User:
        if _is_stale(self._asked_at.get(user_id)):
            # A slow Slack must not cost each of a known person's commands a wait.
            if user_id in self._profiles:
                self._asked_at[user_id] = time.monotonic()
            try:
                async with asyncio.timeout(_PATIENCE_SECONDS):
                    self._keep((await self._api.call("users.info", user=user_id))["user"])
            except Exception as error:
                log.warning("Cannot look up %s: %r", user_id, error)
        return _user(self._profiles.get(user_id, {"id": user_id}))

    def is_bot(self, user: User) -> bool:
        return bool(self._profiles.get(user.id, {}).get("is_bot"))

    def is_guest(self, user: User) -> bool:
        """Someone whom Slack will tell us nothing about counts as one."""
        profile = self._profiles.get(user.id)
        if not profile or any(map(profile.get, ("is_restricted", "is_ultra_restricted"))):
            return True
        enterprise = (profile.get("enterprise_user") or {}).get("enterprise_id")
        if enterprise and enterprise == self._identity.get("enterprise_id"):
            return False
        return bool(
            profile.get("is_stranger") or profile.get("team_id") != self._identity["team_id"]
        )

    async def typed_mentions(self, words: str) -> Mentions:
        """Whom each `@name` that Slack did not turn into a mention could mean."""
        if not _TYPED.search(words):
            return {}
        if self._listed.is_set() and _is_stale(self._listed_at):
            self._listed.clear()
            self._list_wanted.set()
        with suppress(TimeoutError):
            await asyncio.wait_for(self._listed.wait(), _PATIENCE_SECONDS)
        found: Mentions = {}
        folded = words.casefold()
        for profile in self._profiles.values():
            if profile.get("deleted") or profile.get("is_bot"):
                continue
            for name in {profile["id"], *_names(profile)}:
                if f"@{name.casefold()}" not in folded:
                    continue
                pattern = rf"(?<![\w@])@{re.escape(name)}(?![\w-]|\.\w)"
                for typed in re.findall(pattern, words, re.IGNORECASE):
                    found[typed] = tuple(dict.fromkeys((*found.get(typed, ()), _user(profile))))
        return found

    async def keep_listed(self) -> None:
        """In the background, since in a large workspace it takes minutes."""
        while True:
            try:
                async for profile in self._api.pages("users.list", "members", patiently=True):
                    self._keep(profile)
                self._listed_at = time.monotonic()
            except Exception as error:
                log.warning("Cannot list the workspace's users: %r", error)
            self._listed.set()
            await self._list_wanted.wait()
            self._list_wanted.clear()

    def _keep(self, profile: Json) -> None:
        self._profiles[profile["id"]] = profile
        self._asked_at[profile["id"]] = time.monotonic()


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
