"""The fake as a test uses it: people act in it, and it can be made to misbehave."""

import asyncio
import time
from contextlib import contextmanager
from copy import deepcopy

from bot.adapters.slack.manifest import manifest
from bot.commands import catalog
from tests.e2e.slack.fake.server import Server
from tests.e2e.slack.fake.state import TEAM
from tests.e2e.slack.screen import Drawn, Modal, Shown, name_of, user_id
from tests.e2e.slack.workspace import BOT, BOT_TOKEN, Workspace
from tests.processes import eventually, free_port


class FakeSlack(Workspace):
    """`with FakeSlack() as slack, slack.bot(folder) as bot:`. The app is made from our manifest."""

    def __init__(self, private_channels=False):
        self._server = Server(manifest(catalog(), private_channels))
        self.state, self.trouble = self._server.state, self._server.trouble
        self._run = self._server.run
        self._last_request = None

    def __enter__(self):
        self._server.start()
        self.api_url = f"{self._server.url}/api"
        return self

    def __exit__(self, *error):
        self._server.stop()
        assert self._server.faults == []

    def channels(self):
        return self._run(lambda: {each.name: each.id for each in self.state.channels.values()})

    def messages(self, channel):
        return self._run(lambda: list(map(dict, self.state.channels[channel].messages)))

    def room(self, place):
        """The channel itself, with its members and pins."""
        return self.state.channels[self.channel(place)]

    def members(self, place):
        return set(map(name_of, self._run(list, self.room(place).members)))

    def calls(self, method):
        """The arguments of each call of it that was carried out."""
        return [arguments for called, arguments in self._server.calls if called == method]

    def add_channel(self, name, *members, kind="public_channel"):
        return self._run(self.state.add_channel, name, kind, map(user_id, members))

    def joins(self, who, place):
        self._run(self.state.join, self.room(place), user_id(who))

    def opens_conversation(self, who):
        self._run(self.state.direct, user_id(who))

    def send_message(self, user, channel, text, thread, **more):
        room = self.state.channels[channel]
        room.members.add(user)
        return self._run(
            self.state.add_message, room, user=user, text=text, thread_ts=thread, **more
        )

    def shares(self, who, place, name, data, **traits):
        file_id = self.state.new_id("F")
        self.state.files[file_id] = data
        url = f"{self._server.url}/files/{file_id}"
        file = {"id": file_id, "name": name, "size": len(data), "url_private_download": url}
        thread, files = place.ts if isinstance(place, Shown) else None, [file | traits]
        channel = self.channel(place)
        self.send_message(user_id(who), channel, "", thread, subtype="file_share", files=files)

    def upload_in(self, place):
        """Waits for the bot to share a file there. Returns its message and its bytes."""

        def shared():
            return [
                x for x in self.messages(self.channel(place)) if x["user"] == BOT and "files" in x
            ]

        message = eventually(shared, f"a file in {place}")[-1]
        return message, self.state.files[message["files"][0]["id"]]

    @contextmanager
    def slow_downloads(self):
        self._run(self._server.files_flow.clear)
        try:
            yield
        finally:
            self._run(self._server.files_flow.set)

    def edits(self, message, text):
        room = self.state.channels[message["channel"]]
        self._run(self.state.change_message, room, message["ts"], text=text)

    def send_command(self, user, channel, command, text):
        """False where Slack would tell the sender that it failed."""
        ack = self._request("slash_commands", self._command(user, channel, command, text))
        if ack:
            blocks = [{"type": "section", "text": {"type": "mrkdwn", "text": ack["text"]}}]
            room, said = self.state.channels[channel], {**ack, "blocks": blocks}
            self._run(self.state.add_bot_message, room, said, ephemeral_to=user)
        return ack is not None

    def burst(self, commands):
        """Sends each (who, place, typed) at once. Returns the seconds to each acknowledgement."""
        payloads = [
            self._command(user_id(who), self.channel(place), *typed.split(" ", 1))
            for who, place, typed in commands
        ]

        async def one(payload, began):
            ack = await self._server.deliver("slash_commands", payload)
            return None if ack is None else time.perf_counter() - began

        async def send_all():
            began = time.perf_counter()
            return await asyncio.gather(*(one(each, began) for each in payloads))

        return self._run(send_all)

    def _command(self, user, channel, command, text):
        declared = {x["command"]: x for x in self.state.manifest["features"]["slash_commands"]}
        assert declared[command]["should_escape"] and "commands" in self.state.scopes
        self.state.indispensable.add("commands")
        self.state.channels[channel].members.add(user)
        payload = {"command": command, "text": text, "user_id": user, "channel_id": channel}
        return payload | {"team_id": TEAM, **self._means_to_answer(user, channel)}

    def click(self, who, message, label):
        container = {"type": "message", "message_ts": message.ts, "channel_id": message.channel}
        container["is_ephemeral"] = bool(message.only_for)
        if message.thread:
            container["thread_ts"] = message.thread
        payload = {"container": container, "actions": [message.buttons[label]]}
        if not message.only_for:
            payload["message"] = message.raw
        self._interact("block_actions", who, message.channel, payload)

    def click_in_home(self, who, label):
        payload = {"container": {"type": "view"}, "actions": [self.home(who).buttons[label]]}
        self._interact("block_actions", who, None, payload)

    def uses_shortcut(self, who, message, name):
        message = message.raw if isinstance(message, Shown) else message
        [key] = [
            each["callback_id"]
            for each in self.state.manifest["features"]["shortcuts"]
            if each["name"] == name
        ]
        payload = {"callback_id": key, "message": message}
        self._interact("message_action", who, message["channel"], payload)

    def modal(self, who):
        return Modal(eventually(lambda: self.state.modals.get(user_id(who)), "a modal", 30))

    def submit(self, who, **typed):
        modal = self.modal(who)
        view = {**modal.view, "state": {"values": modal.filled(typed)}}
        errors = self._interact("view_submission", who, None, {"view": view}).get("errors", {})
        assert set(errors) <= set(modal.inputs), "Slack shows only an error that is on a field"
        if not errors:
            del self.state.modals[user_id(who)]
        return errors

    def home(self, who):
        user = user_id(who)
        self.state.homes.pop(user, None)
        self.send_event({"type": "app_home_opened", "user": user, "tab": "home"})
        return Drawn(eventually(lambda: self.state.homes.get(user), "the Home tab", 30)["blocks"])

    def send_event(self, event):
        self._run(self._server.send_event, event["type"], event)

    def delivers_again(self, message=None):
        """That message, or else the latest command, click or form."""
        if message:
            return self._run(self._server.announce_again, message)
        return self._request(*self._last_request)

    @property
    def is_connected(self):
        return bool(self._server.sockets)

    @contextmanager
    def out_of_reach(self):
        """The bot's connections break, and new ones are refused. People carry on."""
        self._run(self._server.stop_listening)
        try:
            yield
        finally:
            self._run(self._server.listen)

    def behind_proxy(self):
        """Its addresses now lead nowhere. Returns the settings that reach it all the same."""
        proxy, self._server.url = self._server.url, f"http://127.0.0.1:{free_port()}"
        return {"SLACK_API_URL": f"{self._server.url}/api", "http_proxy": proxy, "no_proxy": ""}

    def replaces_token(self):
        self._server.bot_token = f"{BOT_TOKEN}-anew"
        return self._server.bot_token

    def removes_bot(self, place):
        room = self.room(place)
        self._run(room.members.remove, BOT)
        self._run(self.state.add_message, room, user=BOT, subtype="channel_leave", text="has left")
        if room.kind == "public_channel":
            self.send_event({"type": "channel_left", "channel": room.id})

    def drops_connection(self):
        for socket in list(self._server.sockets):
            self._run(socket.close)

    def retires_connection(self):
        """As Slack does every few hours."""
        notice = {"type": "disconnect", "reason": "refresh_requested"}
        self._run(self._server.sockets[-1].send_json, notice)

    def _means_to_answer(self, user, channel, clicked=False):
        trigger = self.state.new_id("trigger")
        self.state.triggers[trigger] = user, time.monotonic()
        if not channel:
            return {"trigger_id": trigger}
        url = self._server.response_url(user, self.state.channels[channel], clicked)
        return {"trigger_id": trigger, "response_url": url}

    def _interact(self, kind, who, channel, payload):
        user = user_id(who)
        payload |= {"type": kind, "team": {"id": TEAM}, "user": {"id": user, "team_id": TEAM}}
        payload |= self._means_to_answer(user, channel, clicked=kind == "block_actions")
        if channel:
            self.state.channels[channel].members.add(user)
            payload["channel"] = {"id": channel}
        answer = self._request("interactive", deepcopy(payload))
        assert answer is not None, f"The {kind} was not acknowledged"
        return answer

    def _request(self, kind, payload):
        self._last_request = kind, payload
        return self._run(self._server.deliver, kind, payload)
