"""local-slack: a stand-in by other authors, which catches what our own fake has misunderstood."""

import asyncio
import json
import shutil
import socket
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from urllib.request import Request

import aiohttp

from tests.e2e.slack import limits
from tests.e2e.slack.screen import Drawn, Modal, name_of, user_id
from tests.e2e.slack.workspace import APP_TOKEN, BOT, BOT_TOKEN, PEOPLE, Workspace
from tests.processes import WITHOUT_PROXY, eventually

_CONFIG = {
    "workspace": {"name": "County EOC", "domain": "county", "teamId": "T0COUNTY"},
    "app": {
        "appId": "A0ICSBOT",
        "botUserId": BOT,
        "botName": "icsbot",
        "botToken": BOT_TOKEN,
        "appToken": APP_TOKEN,
        "mode": "socket",
    },
    "users": [{"id": user_id(name), "name": name} for name in PEOPLE],
    "channels": [{"id": "C0LOBBY", "name": "lobby", "members": [BOT, *map(user_id, PEOPLE)]}],
}


def _unshare():
    """The command that gives a process a network of its own, if this machine allows one."""
    for command in (["unshare", "--net"], ["unshare", "--map-root-user", "--net"]):
        if (
            shutil.which("unshare")
            and subprocess.run([*command, "true"], capture_output=True).returncode == 0
        ):
            return command
    return None


class LocalSlack(Workspace):
    def __init__(self, program, folder):
        config = Path(folder, "local-slack.json")
        config.write_text(json.dumps(_CONFIG))
        with socket.create_server(("127.0.0.1", 0)) as door:
            port = door.getsockname()[1]
            command = [program, "--config", config, "--port", str(port), "--base-host", "127.0.0.1"]
            # It listens on every interface, and has no setting for that.
            if unshare := _unshare():
                relay = Path(__file__).with_name("namespace.py")
                command = [*unshare, sys.executable, relay, str(door.fileno()), *command]
            else:
                door.close()
            self._process = subprocess.Popen(
                command, pass_fds=[door.fileno()] if unshare else [], stdout=subprocess.DEVNULL
            )
        self.url = f"http://127.0.0.1:{port}"
        self.api_url = f"{self.url}/api"

    def __enter__(self):
        def is_up():
            assert self._process.poll() is None, "local-slack has stopped"
            with suppress(OSError):
                return self._control("state")

        eventually(is_up, "local-slack to start")
        return self

    def __exit__(self, *error):
        try:
            assert self.faults() == []
        finally:
            self._process.terminate()
            self._process.wait(30)

    def faults(self):
        """It checks no limits itself, but logs what it was sent."""
        log = self._control("log")["log"]
        assert len(log) < 1000, "local-slack has dropped the start of its log"
        sent = [
            ("ack" if entry["kind"] == "ack" else entry["summary"], entry["detail"])
            for entry in log
            if entry["direction"] == "from_bot" and entry.get("detail")
        ]
        # What came through a response URL is only among the messages.
        for channel in self.channels().values():
            said = (x for x in self.messages(channel) if x["user"] == BOT and not x.get("files"))
            sent += [("response_url", each) for each in said]
        return [fault for method, arguments in sent for fault in limits.faults(method, arguments)]

    def _control(self, path, **body):
        data = json.dumps(body).encode() if body else None
        with WITHOUT_PROXY.open(f"{self.url}/_control/{path}", data, timeout=30) as response:
            return json.load(response)

    def channels(self):
        return {
            f"@{name_of(each['members'][0])}" if each["is_im"] else each["name"]: each["id"]
            for each in self._control("state")["channels"]
        }

    def messages(self, channel):
        return self._control(f"messages/{channel}")["messages"]

    def send_message(self, user, channel, text, thread):
        sent = self._control("message", channel=channel, user=user, text=text, thread_ts=thread)
        return sent["message"]

    def send_command(self, user, channel, command, text):
        self._control("command", channel=channel, user=user, command=command, text=text)

    def shares(self, who, card, name, data):
        async def send():
            form = aiohttp.FormData({"channel": card.channel, "thread_ts": card.ts})
            form.add_field("user", user_id(who))
            form.add_field("file", data, filename=name)
            async with aiohttp.ClientSession(raise_for_status=True) as http:
                (await http.post(f"{self.url}/_control/upload", data=form)).close()

        asyncio.run(send())

    def upload_in(self, place):
        def shared():
            return [
                x for x in self.messages(self.channel(place)) if x["user"] == BOT and x.get("files")
            ]

        message = eventually(shared, f"a file in {place}")[-1]
        url, token = message["files"][0]["url_private"], {"Authorization": f"Bearer {BOT_TOKEN}"}
        with WITHOUT_PROXY.open(Request(url, headers=token), timeout=30) as response:
            return message, response.read()

    def click(self, who, message, label):
        where = {"channel": message.channel, "messageTs": message.ts}
        self._control("interact", **where, user=user_id(who), action=message.buttons[label])

    def modal(self, who):
        return Modal(eventually(lambda: self._page()["state"]["modalStack"], "a modal")[-1])

    def submit(self, who, **typed):
        submission = {"t": "view_submit", "user": user_id(who)}
        submission["values"] = self.modal(who).filled(typed)
        return self._page(submission, until=("view", "view_errors")).get("errors", {})

    def home(self, who):
        published = self._page({"t": "open_home", "user": user_id(who)}, until=("home",))
        return Drawn(published["view"]["blocks"])

    def _page(self, act=None, until=("init",)):
        """Does what its web page would, and returns the first news of one of these kinds."""

        async def visit():
            async with (
                asyncio.timeout(30),
                aiohttp.ClientSession() as http,
                http.ws_connect(f"{self.url}/ui", max_msg_size=0) as page,
            ):
                if act:
                    await page.send_json(act)
                while (news := await page.receive_json())["t"] not in until:
                    pass
                return news

        return asyncio.run(visit())
