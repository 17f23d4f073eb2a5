"""Tells the engine whether the bot can both hear and speak on Slack."""

import logging

from bot.adapters.slack.api import PLATFORM
from bot.chat.adapter import Host

log = logging.getLogger(__name__)


class Presence:
    """The two tokens fail apart: with the bot's revoked, the socket can stay open."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._socket: str | None = None
        self._token: str | None = None

    @property
    def is_mute(self) -> bool:
        return self._token is not None

    def socket(self, fault: str | None) -> None:
        self._socket = fault
        self._report()

    def token(self, refusal: str | None) -> None:
        fault = refusal and f"Slack does not accept SLACK_BOT_TOKEN ({refusal})"
        if fault != self._token:
            if fault:
                log.error("%s. Restart with a new one; what is waiting will then be sent.", fault)
            self._token = fault
            self._report()

    def _report(self) -> None:
        if fault := self._token or self._socket:
            self._host.disconnected(PLATFORM, fault)
        else:
            self._host.connected(PLATFORM)
