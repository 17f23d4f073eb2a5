"""A TCP relay on loopback between a bot and the tests' Synapse, which a test can make fail."""

import asyncio
import socket
import struct
import threading
from contextlib import suppress
from urllib.parse import urlsplit

from tests.processes import free_port

_BAD_GATEWAY = b"HTTP/1.1 502 Bad Gateway\r\nContent-Length: 6\r\nConnection: close\r\n\r\n<html>"


class Line:
    def __init__(self, url):
        self._far_port, self._port = urlsplit(url).port, free_port()
        self.url = f"http://127.0.0.1:{self._port}"
        # Given the first line of each request, it names a fault below or returns None.
        self.trouble = lambda request: None
        self.delay_seconds = 0
        self.faults = []
        self._open = set()
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)

    def __enter__(self):
        self._thread.start()
        self.plug_in()
        return self

    def __exit__(self, *error):
        self.unplug()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def plug_in(self):
        self._server = self._run(asyncio.start_server(self._relay, "127.0.0.1", self._port))

    def unplug(self):
        async def hang_up():
            self._server.close()
            for relay in self._open:
                relay.cancel()
            await asyncio.gather(*self._open, return_exceptions=True)

        self._run(hang_up())

    def _run(self, work):
        return asyncio.run_coroutine_threadsafe(work, self._loop).result()

    async def _relay(self, from_bot, to_bot):
        self._open.add(asyncio.current_task())
        fault = None

        async def pass_requests(to_server):
            nonlocal fault
            while data := await from_bot.read(2**16):
                if b" /_matrix/" in data[:20]:
                    fault = self.trouble(data.partition(b"\r\n")[0].decode())
                    self.faults += [fault] if fault else []
                if fault == "reset":
                    return
                if fault in ("bad gateway", "garble"):
                    to_bot.write(_BAD_GATEWAY if fault == "bad gateway" else b"SSH-2.0\r\n\r\n")
                else:
                    to_server.write(data)

        async def pass_answers(from_server):
            while (data := await from_server.read(2**16)) and fault != "lose the answer":
                await asyncio.sleep(self.delay_seconds)
                to_bot.write(data)

        ways, to_server = [], None
        try:
            with suppress(OSError, asyncio.CancelledError):
                from_server, to_server = await asyncio.open_connection("127.0.0.1", self._far_port)
                passing = (pass_requests(to_server), pass_answers(from_server))
                ways = [asyncio.create_task(each) for each in passing]
                await asyncio.wait(ways, return_when=asyncio.FIRST_COMPLETED)
        finally:
            for each in ways:
                each.cancel()
            for each in filter(None, (to_bot, to_server)):
                _reset(each)
            await asyncio.gather(*ways, return_exceptions=True)
            self._open.discard(asyncio.current_task())


def _reset(writer):
    with suppress(OSError):
        at_once = struct.pack("ii", 1, 0)
        writer.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, at_once)
    writer.transport.abort()
