"""Where the local server listens, and how to reach it there."""

import re
from dataclasses import dataclass
from ipaddress import ip_address

import ifaddr

from bot.chat.adapter import CannotStart

_DEFAULT_PORT = 8008
_LOOPBACK = "127.0.0.1"
_EVERY_ADDRESS = {"0.0.0.0": _LOOPBACK, "::": "::1"}
_LISTEN = re.compile(r"(?:\[(?P<v6>[0-9a-fA-F:.]+)\]|(?P<host>[\w.-]*))(?::(?P<port>[0-9]{1,5}))?")


@dataclass(frozen=True)
class Listen:
    host: str
    port: int

    @property
    def is_loopback(self) -> bool:
        return _is_loopback(self.host)

    @property
    def own_url(self) -> str:
        return self._url(_EVERY_ADDRESS.get(self.host, self.host))

    def urls_for_phones(self) -> list[str]:
        if self.host not in _EVERY_ADDRESS:
            return [self._url(self.host)]
        return [self._url(host) for host in _own_addresses() or ["THIS-COMPUTERS-ADDRESS"]]

    def _url(self, host: str) -> str:
        return f"http://[{host}]:{self.port}" if ":" in host else f"http://{host}:{self.port}"


def read_listen(typed: str | None) -> Listen:
    found = _LISTEN.fullmatch((typed or "").strip())
    port = int(found["port"] or _DEFAULT_PORT) if found else 0
    if not found or not 0 < port < 2**16 or (found["host"] or "").isdecimal():
        raise CannotStart(
            f"--listen takes HOST or HOST:PORT, such as 0.0.0.0:{_DEFAULT_PORT}, not “{typed}”."
        )
    host = found["v6"] or found["host"]
    return Listen(_LOOPBACK if host in ("", "localhost") else host, port)


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return False


def _own_addresses() -> list[str]:
    found = (each.ip for adapter in ifaddr.get_adapters() for each in adapter.ips if each.is_IPv4)
    return [host for host in dict.fromkeys(map(str, found)) if not _is_loopback(host)]
