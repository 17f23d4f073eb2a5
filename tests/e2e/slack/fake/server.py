"""The fake's side of the wire: the Web API, response URLs and Socket Mode, in a thread."""

import asyncio
import json
import threading
from email.utils import formatdate

from aiohttp import WSMsgType, web

from tests.e2e.slack import limits
from tests.e2e.slack.fake.methods import Methods
from tests.e2e.slack.fake.state import TEAM, SlackError, State
from tests.e2e.slack.fake.trouble import Trouble
from tests.e2e.slack.workspace import APP_TOKEN, BOT, BOT_TOKEN

_ACKNOWLEDGE_SECONDS = 3
_RESPONSE_USES, _RESPONSE_SECONDS = 5, 1800


class Server:
    def __init__(self, manifest):
        self.state, self.trouble = State(manifest, self._announce), Trouble()
        # Each call that was carried out, as its method and arguments.
        self.calls = []
        # What Slack's documentation forbids. Any fails the test.
        self.faults = []
        self.sockets, self.bot_token, self._port = [], BOT_TOKEN, 0
        self._tickets, self._acks, self._responses, self._sending = set(), {}, {}, set()
        # Cleared, it holds up every download.
        self.files_flow = asyncio.Event()
        self.files_flow.set()
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)

    def start(self):
        self._thread.start()
        self.run(self.listen)

    async def listen(self):
        """On the same port as before, if any."""
        app = web.Application(client_max_size=2**22)
        app.router.add_route("*", "/api/{method}", self._api)
        app.router.add_post("/respond/{id}", self._respond)
        app.router.add_route("*", "/files/{id}", self._file)
        app.router.add_get("/socket/{ticket}", self._socket)
        self._runner = web.AppRunner(app, shutdown_timeout=0.1)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", self._port).start()
        self._port = self._runner.addresses[0][1]
        self.url = self.state.url = f"http://127.0.0.1:{self._port}"

    async def stop_listening(self):
        await self._runner.cleanup()
        await asyncio.gather(*self._sending)

    def stop(self):
        async def end_delayed_answers():
            delayed = asyncio.all_tasks() - {asyncio.current_task()}
            for task in delayed:
                task.cancel()
            await asyncio.gather(*delayed, return_exceptions=True)

        self.run(self.stop_listening)
        self.run(end_delayed_answers)
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def run(self, act, *arguments, **options):
        """In the server's thread, where nothing else is changing its state."""

        async def there():
            result = act(*arguments, **options)
            return await result if asyncio.iscoroutine(result) else result

        return asyncio.run_coroutine_threadsafe(there(), self._loop).result(30)

    async def _api(self, request):
        method, trouble = request.match_info["method"], self.trouble
        is_json = request.content_type == "application/json"
        arguments = {**request.query, **await (request.json() if is_json else request.post())}
        headers = {"Date": formatdate(self.state.now(), usegmt=True)}
        if trouble.is_reset():
            request.transport.abort()
            return web.Response()
        if trouble.strikes(trouble.outages, method):
            return web.Response(status=503, text="<h1>Try later</h1>", content_type="text/html")
        if wait := trouble.retry_after(method, arguments.get("channel")):
            body = {"ok": False, "error": "ratelimited"}
            return web.json_response(body, status=429, headers={"Retry-After": str(wait)})
        try:
            token = request.headers.get("Authorization", "").removeprefix("Bearer ")
            body = {"ok": True, **self._call(method, token, arguments)}
            self.calls.append((method, arguments))
            if token == self.bot_token:
                headers["X-OAuth-Scopes"] = ",".join(sorted(self.state.scopes))
        except SlackError as error:
            body = error.body
        await asyncio.sleep(trouble.delay(method, arguments.get("channel")))
        if request.transport and (
            trouble.strikes(trouble.unanswered, method) or trouble.is_reset()
        ):
            request.transport.abort()
        return web.json_response(body, headers=headers)

    def _call(self, method, token, arguments):
        if token not in (self.bot_token, APP_TOKEN):
            raise SlackError("token_revoked" if token == BOT_TOKEN else "invalid_auth")
        if (token, method) == (APP_TOKEN, "auth.test"):
            return {"app_name": "icsbot"}
        if (token == APP_TOKEN) != (method == "apps.connections.open"):
            raise SlackError("not_allowed_token_type")
        for what in (method, (method, arguments.get("channel"))):
            if what in self.trouble.forbidden:
                raise SlackError(self.trouble.forbidden[what])
        if token == APP_TOKEN:
            self._tickets.add(ticket := self.state.new_id("ticket"))
            return {"url": f"ws{self.url.removeprefix('http')}/socket/{ticket}"}
        handle = getattr(Methods(self.state), method.replace(".", "_"), None)
        if found := limits.faults(method, arguments) if handle else [f"{method} is unknown"]:
            self.faults += found
            raise SlackError("invalid_arguments")
        return handle(arguments)

    def response_url(self, user, channel, clicked=None):
        key = self.state.new_id("R")
        self._responses[key] = user, channel, clicked, self.state.now(), []
        return f"{self.url}/respond/{key}"

    async def _respond(self, request):
        user, channel, clicked, issued, uses = self._responses[request.match_info["id"]]
        uses.append(message := await request.json())
        self.faults += limits.faults("response_url", message)
        spent = len(uses) > _RESPONSE_USES or self.state.now() - issued > _RESPONSE_SECONDS
        if spent or "response_url" in self.trouble.forbidden:
            return web.Response(status=404, text="expired_url")
        if clicked and message.get("replace_original", True):
            self.faults.append("an answer to a click replaced the card")
        only_for = None if message.get("response_type") == "in_channel" else user
        self.state.add_bot_message(channel, message, ephemeral_to=only_for)
        return web.Response(text="ok")

    async def _file(self, request):
        file_id, state = request.match_info["id"], self.state
        if request.method == "POST":
            state.files[file_id] = await request.read()
            return web.Response(text="OK")
        has_token = request.headers.get("Authorization") == f"Bearer {self.bot_token}"
        if not (has_token and "files:read" in state.scopes):
            return web.Response(text="<h1>Sign in</h1>", content_type="text/html")
        state.indispensable.add("files:read")
        await self.files_flow.wait()
        return web.Response(body=state.files[file_id])

    async def _socket(self, request):
        is_valid = request.match_info["ticket"] in self._tickets
        self._tickets.discard(request.match_info["ticket"])
        if not is_valid or self.trouble.failed_handshakes:
            self.trouble.failed_handshakes -= is_valid
            raise web.HTTPBadRequest
        socket = web.WebSocketResponse()
        await socket.prepare(request)
        await socket.send_json({"type": "hello"})
        self.sockets.append(socket)
        waiting = self._acks[socket] = {}
        try:
            async for frame in socket:
                if frame.type is WSMsgType.TEXT:
                    ack = json.loads(frame.data)
                    self.faults += limits.faults("ack", ack.get("payload", {}))
                    waiting[ack["envelope_id"]].set_result(ack.get("payload", {}))
        finally:
            self.sockets.remove(socket)
            for each in self._acks.pop(socket).values():
                if not each.done():
                    each.set_result(None)
        return socket

    async def deliver(self, kind, payload, attempt=0):
        """What the app acknowledges it with, or None if it does not in time."""
        if not self.sockets:
            return None
        socket, key = self.sockets[-1], self.state.new_id("envelope")
        ack = self._acks[socket][key] = self._loop.create_future()
        envelope = {"envelope_id": key, "type": kind, "payload": payload, "retry_attempt": attempt}
        try:
            await socket.send_json(envelope)
            return await asyncio.wait_for(asyncio.shield(ack), _ACKNOWLEDGE_SECONDS)
        except OSError:
            return None

    def send_event(self, name, event, attempt=0):
        """Only if the manifest subscribes to it. Unacknowledged, it is tried again at once."""

        async def send():
            if await self.deliver("events_api", payload, attempt) is None:
                await self.deliver("events_api", payload, attempt + 1)

        payload = {"type": "event_callback", "team_id": TEAM, "event": event}
        if name in self.state.manifest["settings"]["event_subscriptions"]["bot_events"]:
            self._sending.add(task := asyncio.create_task(send()))
            task.add_done_callback(self._sending.discard)

    def _announce(self, channel, message, attempt=0):
        family = channel.scope_family
        if BOT in channel.members and f"{family}:history" in self.state.scopes:
            event = {**message, "channel_type": family.removesuffix("s")}
            self.send_event(f"message.{family}", event, attempt)

    def announce_again(self, message):
        self._announce(self.state.channels[message["channel"]], message, attempt=1)
