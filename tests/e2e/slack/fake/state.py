"""What the fake workspace holds."""

import time
from dataclasses import dataclass, field
from itertools import count

from tests.e2e.slack.screen import user_id
from tests.e2e.slack.workspace import BOT, PEOPLE

TEAM, BOT_ID = "T0COUNTY", "B0ICSBOT"


class SlackError(Exception):
    def __init__(self, code, **more):
        self.body = {"ok": False, "error": code, **more}


@dataclass
class Channel:
    id: str
    name: str
    # As the Web API names it: public_channel, private_channel or im.
    kind: str
    creator: str
    members: set
    archived: bool = False
    messages: list = field(default_factory=list)
    pins: list = field(default_factory=list)
    by_ts: dict = field(default_factory=dict)
    threads: dict = field(default_factory=dict)

    @property
    def scope_family(self):
        return {"public_channel": "channels", "private_channel": "groups", "im": "im"}[self.kind]

    def add(self, message):
        self.messages.append(message)
        if "ephemeral_to" not in message:
            self.by_ts[message["ts"]] = message
            self.threads.setdefault(message.get("thread_ts"), []).append(message)

    def delete(self, ts):
        self.messages.remove(self.by_ts.pop(ts))

    def find(self, ts, error="message_not_found"):
        if ts not in self.by_ts:
            raise SlackError(error)
        return self.by_ts[ts]

    def replies(self, ts):
        return self.threads.get(ts, [])


class State:
    def __init__(self, manifest, on_message):
        self.manifest, self._on_message = manifest, on_message
        self.scopes = set(manifest["oauth_config"]["scopes"]["bot"])
        # The scopes without which something that happened would have failed.
        self.indispensable = set()
        self.seconds_ahead = 0
        self.users, self.channels = {}, {}
        # By user id.
        self.modals, self.homes = {}, {}
        # Each trigger id with its user and when it was issued.
        self.triggers = {}
        # The bytes of each file, by its id, and the names and sizes of those yet to be shared.
        self.files, self.uploads = {}, {}
        self.url = None
        self._numbers, self._last_ts = count(1), 0
        self.add_user("icsbot", is_bot=True)
        for name in PEOPLE:
            self.add_user(name)
        self.add_channel("lobby", members=self.users)

    def now(self):
        return time.time() + self.seconds_ahead

    def new_id(self, prefix):
        return f"{prefix}{next(self._numbers):08}"

    def new_ts(self):
        self._last_ts = max(self._last_ts + 1, int(self.now() * 10**6))
        return f"{self._last_ts // 10**6}.{self._last_ts % 10**6:06}"

    def add_user(self, name, shown_as=None, **traits):
        profile = {"display_name": shown_as or name}
        user = {"id": user_id(name), "team_id": TEAM, "name": name, "profile": profile, **traits}
        self.users[user["id"]] = user

    def add_channel(self, name, kind="public_channel", members=(), creator="U0DANA"):
        new_id = self.new_id("D" if kind == "im" else "C")
        self.channels[new_id] = Channel(new_id, name, kind, creator, set(members))
        return self.channels[new_id]

    def direct(self, user):
        name = f"@{self.users[user]['name']}"
        known = [each for each in self.channels.values() if each.name == name]
        return known[0] if known else self.add_channel(name, "im", {user, BOT})

    def join(self, channel, user):
        channel.members.add(user)
        self.add_message(channel, user=user, subtype="channel_join", text=f"<@{user}> has joined")

    def add_message(self, channel, **content):
        given = {name: value for name, value in content.items() if value is not None}
        message = {"type": "message", "channel": channel.id, "ts": self.new_ts(), **given}
        if head := channel.by_ts.get(message.get("thread_ts")):
            message["parent_user_id"] = head["user"]
        channel.add(message)
        if "ephemeral_to" not in message:
            self._on_message(channel, message)
        return message

    def add_bot_message(self, channel, sent, **more):
        content = {name: sent.get(name) for name in ("text", "blocks", "thread_ts")}
        return self.add_message(channel, user=BOT, bot_id=BOT_ID, **content, **more)

    def change_message(self, channel, ts, **content):
        message = channel.find(ts)
        message.update(content, edited={"user": message["user"], "ts": self.new_ts()})
        news = {"type": "message", "subtype": "message_changed", "message": dict(message)}
        self._on_message(channel, {**news, "channel": channel.id, "ts": self.new_ts()})
