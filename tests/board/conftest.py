"""The board's routes on a loopback port, over a stage's database, and a real browser."""

import asyncio
import re
import shutil
import threading
from contextlib import closing
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from aiohttp import web
from playwright.sync_api import sync_playwright

from bot.board import routes
from bot.engine.worker import Worker
from storage.database import Database
from tests.stage import STAFF, Stage


class InAThread:
    """Playwright keeps an event loop running in the test's thread, so others need their own."""

    def __init__(self):
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()

    def run(self, work):
        return asyncio.run_coroutine_threadsafe(work, self._loop).result()

    def close(self):
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()


class Served(Stage):
    def __init__(self, db, reused):
        super().__init__(db=db, web_url="http://board.invalid", commands_a_minute=None)
        self._runner = InAThread()
        self.run = self._runner.run
        self._reader = Database(str(db))
        self._worker, self._port, self._server = Worker(self._reader), 0, None
        self.serve()

    def prepare(self, *lines):
        """That starts a new engine, whose connections the board must follow."""
        self.stop_serving()
        super().prepare(*lines).serve()
        return self

    def serve(self):
        async def start():
            app = web.Application()
            lost_at = self.engine.connections.lost_at
            app.add_routes(routes(self._worker.read, self.policy, self.clock, lost_at))
            self._server = web.AppRunner(app, access_log=None, shutdown_timeout=0.1)
            await self._server.setup()
            await web.TCPSite(self._server, "127.0.0.1", self._port).start()
            self._port = self._server.addresses[0][1]

        self.run(start())

    def stop_serving(self):
        self.run(self._server.cleanup())

    def close(self):
        self.stop_serving()
        self._worker.close()
        self._reader.close()
        super().close()

    def links(self, command="board link"):
        (direct,) = [x.text for x in self.type(f"dana #command /ics {command}") if x.to == "@dana"]
        found = re.findall(r"http://board\.invalid(\S+)", direct)
        return [f"http://127.0.0.1:{self._port}{path}" for path in found]

    def link(self, command="board link"):
        return self.links(command)[0]


def fetch(url, **headers):
    try:
        answer = build_opener(ProxyHandler({})).open(Request(url, headers=headers))
    except HTTPError as refusal:
        answer = refusal
    with closing(answer):
        return answer.status, answer.headers, answer.read()


@pytest.fixture
def unopened(new_stage, location):
    return new_stage(location, kind=Served)


@pytest.fixture
def served(unopened):
    return unopened.open(**STAFF)


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("needs Chromium on PATH. On Debian: apt install chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"])
