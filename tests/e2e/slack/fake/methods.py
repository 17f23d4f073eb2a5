"""The Web API's methods, each with the scopes, errors and paging that Slack documents for it."""

import json
import time

from tests.e2e.slack.fake.state import BOT_ID, TEAM, SlackError
from tests.e2e.slack.workspace import BOT

# Slack may give fewer than were asked for. A small page makes every caller follow the cursor.
_MOST_IN_PAGE = 25
_TRIGGER_SECONDS = 3


def _paged(key, things, arguments):
    start = int(arguments.get("cursor") or 0)
    end = start + min(int(arguments.get("limit", 100)), _MOST_IN_PAGE)
    cursor = str(end) if end < len(things) else ""
    return {key: things[start:end], "response_metadata": {"next_cursor": cursor}}


def _is_true(value):
    return value in (True, "1", "true")


class Methods:
    """`chat.postMessage` is `chat_postMessage`."""

    def __init__(self, state):
        self._state = state

    def _needs(self, *any_of):
        granted = self._state.scopes & set(any_of)
        if not granted:
            raise SlackError("missing_scope", needed=any_of[0])
        if len(granted) == 1:
            self._state.indispensable |= granted

    def _channel(self, arguments, *, as_member=True, to_change=True):
        channel = self._state.channels.get(arguments.get("channel"))
        if not channel or (channel.kind != "public_channel" and BOT not in channel.members):
            raise SlackError("channel_not_found")
        if to_change and channel.archived:
            raise SlackError("is_archived")
        if as_member and BOT not in channel.members:
            raise SlackError("not_in_channel")
        return channel

    def _user(self, user):
        if user not in self._state.users:
            raise SlackError("user_not_found")
        return self._state.users[user]

    def auth_test(self, arguments):
        bot = {"user": "icsbot", "user_id": BOT, "bot_id": BOT_ID}
        return {"team": "County EOC", "team_id": TEAM, **bot}

    def users_info(self, arguments):
        self._needs("users:read")
        return {"user": self._user(arguments["user"])}

    def users_list(self, arguments):
        self._needs("users:read")
        ours = [user for user in self._state.users.values() if user["team_id"] == TEAM]
        return _paged("members", ours, arguments)

    def users_conversations(self, arguments):
        kinds, found = arguments.get("types", "public_channel").split(","), []
        for each in self._state.channels.values():
            hidden = each.archived and _is_true(arguments.get("exclude_archived"))
            if each.kind in kinds and BOT in each.members and not hidden:
                self._needs(f"{each.scope_family}:read")
                found.append({"id": each.id, "name": each.name, "creator": each.creator})
        return _paged("channels", found, arguments)

    def conversations_create(self, arguments):
        private, name = _is_true(arguments.get("is_private")), arguments["name"]
        self._needs("groups:write" if private else "channels:manage")
        if any(each.name == name for each in self._state.channels.values()):
            raise SlackError("name_taken")
        kind = "private_channel" if private else "public_channel"
        channel = self._state.add_channel(name, kind, creator=BOT)
        self._state.join(channel, BOT)
        return {"channel": {"id": channel.id, "name": name}}

    def conversations_join(self, arguments):
        self._needs("channels:join")
        channel = self._channel(arguments, as_member=False)
        if BOT not in channel.members:
            self._state.join(channel, BOT)
        return {}

    def conversations_invite(self, arguments):
        channel, user = self._channel(arguments), self._user(arguments["users"])
        if channel.kind == "im":
            raise SlackError("method_not_supported_for_channel_type")
        manage = "channels:manage" if channel.kind == "public_channel" else "groups:write"
        self._needs(manage, f"{channel.scope_family}:write.invites")
        if user["id"] in channel.members:
            raise SlackError("already_in_channel")
        self._state.join(channel, user["id"])
        return {}

    def conversations_open(self, arguments):
        self._needs("im:write")
        return {"channel": {"id": self._state.direct(self._user(arguments["users"])["id"]).id}}

    def conversations_history(self, arguments):
        channel = self._readable(arguments)
        outside_threads = [
            message
            for message in reversed(channel.messages)
            if "thread_ts" not in message or message.get("subtype") == "thread_broadcast"
        ]
        return self._page_of(channel, outside_threads, arguments)

    def conversations_replies(self, arguments):
        channel = self._readable(arguments)
        head = channel.find(arguments["ts"], "thread_not_found")
        return self._page_of(channel, [head, *channel.replies(head["ts"])], arguments)

    def _readable(self, arguments):
        channel = self._channel(arguments, to_change=False)
        self._needs(f"{channel.scope_family}:history")
        return channel

    def _page_of(self, channel, messages, arguments):
        def as_listed(message):
            listed = {name: value for name, value in message.items() if name != "channel"}
            if replies := channel.replies(message["ts"]):
                listed.update(thread_ts=message["ts"], latest_reply=replies[-1]["ts"])
            return listed

        oldest = float(arguments.get("oldest", 0))
        kept = [
            message
            for message in messages
            if "ephemeral_to" not in message
            and (float(message["ts"]) > oldest or message["ts"] == arguments.get("ts"))
        ]
        page = _paged("messages", kept, arguments)
        return {**page, "messages": list(map(as_listed, page["messages"]))}

    def chat_postMessage(self, arguments):
        self._needs("chat:write")
        channel = self._channel(arguments)
        if thread := arguments.get("thread_ts"):
            channel.find(thread, "thread_not_found")
        return {"channel": channel.id, "ts": self._state.add_bot_message(channel, arguments)["ts"]}

    def chat_postEphemeral(self, arguments):
        self._needs("chat:write")
        channel, thread = self._channel(arguments), arguments.get("thread_ts")
        if arguments["user"] not in channel.members:
            raise SlackError("user_not_in_channel")
        # Slack accepts one for a thread that has no replies yet, and shows it to nobody.
        if not thread or channel.replies(thread):
            self._state.add_bot_message(channel, arguments, ephemeral_to=arguments["user"])
        return {"message_ts": self._state.new_ts()}

    def chat_update(self, arguments):
        self._needs("chat:write")
        content = {name: arguments[name] for name in ("text", "blocks")}
        self._state.change_message(self._channel(arguments), arguments["ts"], **content)
        return {"ts": arguments["ts"]}

    def files_getUploadURLExternal(self, arguments):
        self._needs("files:write")
        file_id = self._state.new_id("F")
        self._state.uploads[file_id] = arguments["filename"], int(arguments["length"])
        return {"file_id": file_id, "upload_url": f"{self._state.url}/files/{file_id}"}

    def files_completeUploadExternal(self, arguments):
        self._needs("files:write")
        (file,) = json.loads(arguments["files"])
        name, length = self._state.uploads.pop(file["id"], (None, None))
        if length != len(self._state.files.get(file["id"], b"")):
            raise SlackError("file_not_found")
        self._state.add_message(
            self._channel({"channel": arguments["channel_id"]}),
            user=BOT,
            text=arguments.get("initial_comment"),
            thread_ts=arguments.get("thread_ts"),
            files=[{"id": file["id"], "name": name}],
        )
        return {"files": [file]}

    def pins_add(self, arguments):
        self._needs("pins:write")
        channel = self._channel(arguments)
        if channel.find(arguments["timestamp"])["ts"] in channel.pins:
            raise SlackError("already_pinned")
        channel.pins.append(arguments["timestamp"])
        return {}

    def views_open(self, arguments):
        if arguments["trigger_id"] not in self._state.triggers:
            raise SlackError("exchanged_trigger_id")
        user, issued = self._state.triggers.pop(arguments["trigger_id"])
        if time.monotonic() - issued > _TRIGGER_SECONDS:
            raise SlackError("expired_trigger_id")
        self._state.modals[user] = {**arguments["view"], "id": self._state.new_id("V")}
        return {"view": self._state.modals[user]}

    def views_publish(self, arguments):
        if not self._state.manifest["features"]["app_home"].get("home_tab_enabled"):
            raise SlackError("not_enabled")
        self._state.homes[arguments["user_id"]] = arguments["view"]
        return {}
