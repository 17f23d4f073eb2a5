"""`icsbot run --local-matrix`, which starts a Synapse of its own."""

import json
import os
import re
import signal
import socket
import sys
from pathlib import Path

import pytest

from tests.e2e.bot_process import BotProcess
from tests.e2e.matrix.encrypting_person import EncryptingPerson
from tests.e2e.matrix.incident import CONNECTED, SECTIONS, logs
from tests.e2e.matrix.person import PASSWORD, Refused, request
from tests.processes import eventually, free_port, icsbot

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds Synapse through /proc")


def register(url, name, token):
    """As an app does: each refusal names the next step."""
    body = {"username": name, "password": PASSWORD}
    for step in ({"type": "m.login.registration_token", "token": token}, {"type": "m.login.dummy"}):
        with pytest.raises(Refused) as asked:
            request(url, "POST", "/_matrix/client/v3/register", body)
        body["auth"] = {**step, "session": asked.value.answer["session"]}
    return EncryptingPerson(url, request(url, "POST", "/_matrix/client/v3/register", body))


def synapse_of(bot):
    pid = bot.process.pid
    (child,) = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    return int(child)


def is_listening(port, host="127.0.0.1"):
    with socket.socket() as probe:
        return probe.connect_ex((host, port)) == 0


def test_a_command_post_with_no_server_of_its_own_runs_an_incident(tmp_path):
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    with BotProcess(tmp_path, "--local-matrix", "--listen", f":{port}") as bot:
        bot.start()
        logs(bot, CONNECTED)
        token = re.search(r"registration token (\w+)", bot.log)[1]
        assert f"homeserver {url}" in bot.log and "Only this computer" in bot.log
        assert not is_listening(port, "127.0.0.2")
        with pytest.raises(Refused, match="401"):
            register(url, "mallory", "guessed")
        with pytest.raises(Refused, match="404"):
            request(url, "GET", "/_matrix/federation/v1/version")

        dana = register(url, "dana", token)
        (lobby,) = eventually(lambda: dana.call("GET", "/joined_rooms")["joined_rooms"])
        dana.ask(lobby, "!ics open Quake")
        command, *_ = [dana.accept(f"{section} · Quake") for section in SECTIONS]
        # A sixth invitation, which Synapse's limits would put off for minutes.
        assert dana.accept("Quake")
        assert dana.ask(command, "!213 log Need water").was_encrypted

        os.kill(synapse_of(bot), signal.SIGKILL)
        eventually(lambda: bot.log.count(CONNECTED) == 2, "Synapse to be restarted", seconds=120)
        assert dana.ask(command, "!213 log Need tents").has("M-2")
        examined = icsbot("doctor", cwd=tmp_path)
        assert examined.returncode == 0, examined.stdout

        bot.stop()
        assert not is_listening(port)
        bot.start(f"registration token {token}", CONNECTED)
        assert dana.ask(command, "!213 log Need light").has("M-3")

        bot.kill()
        eventually(lambda: not is_listening(port), "Synapse to stop with the bot")
        (folder,) = tmp_path.glob("icsbot.db.matrix-server")
        kept = json.loads((folder / "secrets.json").read_text())
        assert [name for name, secret in kept.items() if secret in bot.log] == [
            "registration_token"
        ]
        assert json.loads((folder / "homeserver.yaml").read_text())["trusted_key_servers"] == []
        assert folder.stat().st_mode & 0o077 == 0 and "Traceback" not in bot.log


def test_a_port_that_is_taken_is_one_clear_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refused = icsbot("run", "--local-matrix", "--listen", f"localhost:{port}", cwd=tmp_path)
    (message,) = refused.stderr.splitlines()
    assert refused.returncode == 1 and f"Port {port} is taken" in message
