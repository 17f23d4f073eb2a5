"""The ways in which a test can have the Web API turn the bot away."""

import math
import random
import time
from collections import Counter, defaultdict

# Calls a second, and how many may come in a burst. Posts are counted by channel.
_DOCUMENTED_RATES = {
    "chat.postMessage": (1, 3),
    "chat.update": (50 / 60, 50),
    "conversations.history": (50 / 60, 50),
    "conversations.replies": (50 / 60, 50),
    "conversations.invite": (50 / 60, 50),
    "conversations.create": (20 / 60, 20),
    "pins.add": (20 / 60, 20),
    "users.list": (20 / 60, 20),
}


class Trouble:
    def __init__(self):
        # Off unless asked for, since at one post a second the tests would take many minutes.
        self.documented_rates = False
        # By method, or by method and channel id: the error that it answers.
        self.forbidden = {}
        # By method: how many more calls pass before the rest are answered with 429.
        self.allowance = {}
        # The Retry-After of those, in seconds.
        self.asks_to_wait = 1
        # By method: how many calls are carried out but never answered.
        self.unanswered = Counter()
        # By method: how many calls get an error page, with nothing done.
        self.outages = Counter()
        # By method, channel id or "*": seconds between carrying a call out and answering it.
        self.delays = {}
        # The share of calls whose connection is reset, half before and half after they are done.
        self.resets, self.dice = 0, random.Random(213)
        # How many WebSocket handshakes fail, each spending its URL.
        self.failed_handshakes = 0
        # By method: how many 429s have been given.
        self.throttled = Counter()
        self._level_at = defaultdict(float)

    def retry_after(self, method, channel):
        """In seconds, or 0 if the call may pass."""
        wait = 0
        if method in self.allowance:
            wait = 0 if self.allowance[method] else self.asks_to_wait
            self.allowance[method] -= not wait
        elif self.documented_rates and method in _DOCUMENTED_RATES:
            rate, burst = _DOCUMENTED_RATES[method]
            bucket = method, channel if method == "chat.postMessage" else None
            now = time.monotonic()
            level_at = max(self._level_at[bucket], now) + 1 / rate
            if not (wait := max(math.ceil(level_at - now - burst / rate), 0)):
                self._level_at[bucket] = level_at
        self.throttled[method] += bool(wait)
        return wait

    def is_reset(self):
        return self.dice.random() < self.resets / 2

    def delay(self, method, channel):
        return max(self.delays.get(each, 0) for each in (method, channel, "*"))

    @staticmethod
    def strikes(counter, method):
        struck = counter[method] > 0
        counter[method] -= struck
        return struck
