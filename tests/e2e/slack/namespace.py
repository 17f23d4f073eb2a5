"""Run inside a new network namespace: starts a server there, and relays one socket to it.

Usage: namespace.py FD COMMAND…, where FD is a socket that listens on the loopback outside, and
the command listens on the same port number inside.
"""

import asyncio
import fcntl
import signal
import socket
import struct
import sys
from contextlib import suppress

_SIOCSIFFLAGS, _UP_LOOPBACK_RUNNING = 0x8914, 0x49


async def _copy(reader, writer):
    with suppress(OSError):
        while data := await reader.read(2**16):
            writer.write(data)
            await writer.drain()
    writer.close()


async def main(outside, command):
    with socket.socket() as control:
        fcntl.ioctl(control, _SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", _UP_LOOPBACK_RUNNING))

    async def relay(reader, writer):
        try:
            from_inside, to_inside = await asyncio.open_connection(*outside.getsockname())
        except OSError:
            writer.close()
        else:
            await asyncio.gather(_copy(reader, to_inside), _copy(from_inside, writer))

    server = await asyncio.create_subprocess_exec(*command)
    asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, server.terminate)
    await asyncio.start_server(relay, sock=outside)
    await server.wait()


if __name__ == "__main__":
    asyncio.run(main(socket.socket(fileno=int(sys.argv[1])), sys.argv[2:]))
