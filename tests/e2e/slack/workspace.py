"""What people do and see in a workspace, whichever server stands for Slack.

People are named in lower case. A place is a channel's name, the end of one ("logistics" is the
newest incident's), "@lee" for lee's conversation with the bot, or a message, for its thread.
"""

import re
from abc import ABC, abstractmethod
from contextlib import contextmanager
from html import escape

from tests.e2e.bot_process import BotProcess
from tests.e2e.slack.screen import Shown, user_id
from tests.processes import eventually

PEOPLE = ("dana", "omar", "lee", "pat", "rita", "amir")
BOT = user_id("icsbot")
BOT_TOKEN, APP_TOKEN = "xoxb-made-up-for-tests", "xapp-made-up-for-tests"
READY = "Caught up with Slack"


@contextmanager
def watched(bot):
    """Whatever a test does to the bot, its log holds no token and no traceback."""
    with bot:
        yield bot
    for never_logged in (BOT_TOKEN, APP_TOKEN, "Traceback"):
        assert never_logged not in bot.log


class Workspace(ABC):
    api_url: str

    @abstractmethod
    def channels(self):
        """Each one's id by its name, oldest first."""

    @abstractmethod
    def messages(self, channel):
        """As Slack keeps them, replies and ephemeral ones among them, oldest first."""

    @abstractmethod
    def send_message(self, user, channel, text, thread): ...

    @abstractmethod
    def send_command(self, user, channel, command, text): ...

    @abstractmethod
    def click(self, who, message, label): ...

    @abstractmethod
    def modal(self, who):
        """Waits for one to open."""

    @abstractmethod
    def submit(self, who, **typed):
        """Returns the errors that the open modal then shows, by field."""

    @abstractmethod
    def home(self, who):
        """Opens the app's Home tab, and returns what it shows."""

    @property
    def settings(self):
        return {
            "SLACK_API_URL": self.api_url,
            "SLACK_BOT_TOKEN": BOT_TOKEN,
            "SLACK_APP_TOKEN": APP_TOKEN,
            "ICSBOT_LISTEN": "0",
            "no_proxy": "127.0.0.1",
        }

    def bot(self, folder, **settings):
        return BotProcess(folder, **{**self.settings, **settings})

    def channel(self, place):
        """Waits for it to exist, and returns its id."""
        if isinstance(place, Shown):
            return place.channel
        return eventually(lambda: self._find(place), f"the channel {place}")

    def _find(self, place):
        named = self.channels()
        ending = [each for name, each in named.items() if name.endswith(f"-{place}")]
        return named.get(place) or (ending[-1] if ending else None)

    def types(self, who, place, words):
        """As Slack's own client sends it: escaped, with known @names and #channels as links."""
        thread = (place.thread or place.ts) if isinstance(place, Shown) else None
        text, channel = self._composed(words), self.channel(place)
        if not words.startswith("/"):
            return self.send_message(user_id(who), channel, text, thread)
        assert not thread, "An app's slash commands cannot be used in a thread"
        command, _, text = text.partition(" ")
        return self.send_command(user_id(who), channel, command, text)

    def _composed(self, words):
        def linked(found):
            sign, name = found.groups()
            if sign == "#":
                return f"<#{self.channel(name)}|{name}>"
            if name in ("here", "channel"):
                return f"<!{name}>"
            return f"<@{user_id(name)}>" if name in (*PEOPLE, "icsbot") else found[0]

        words = re.sub(r"https?://\S+", r"<\g<0>>", escape(words, quote=False))
        return re.sub(r"(?<![\w&])([@#])([a-z][a-z-]*)", linked, words)

    def shown(self, place, *phrases):
        """The bot's messages there that hold all these phrases. A channel's threads count."""
        channel = place.channel if isinstance(place, Shown) else self._find(place)
        said = [
            Shown(message)
            for message in (self.messages(channel) if channel else ())
            if message.get("user") == BOT and message.get("blocks")
        ]
        if isinstance(place, Shown):
            said = [each for each in said if each.thread == (place.thread or place.ts)]
        return [each for each in said if all(phrase in each.text for phrase in phrases)]

    def sees(self, place, *phrases):
        """Waits for such a message, and returns the latest."""
        return self.waits_for(1, place, *phrases)[-1]

    def waits_for(self, count, place, *phrases):
        """At least that many such messages. Returns them all."""

        def enough():
            found = self.shown(place, *phrases)
            return len(found) >= count and found

        try:
            return eventually(enough, f"{count} of {phrases} in {place}", 60 + 2 * count)
        except AssertionError as error:
            error.add_note("\n".join(map(repr, self.shown(place)[-15:])))
            raise

    def open_incident(self, options="", name="Ridge Fire"):
        """Dana commands; omar has Operations, lee Logistics and pat Planning."""
        self.types("dana", "lobby", f"/ics open {name} {options}".strip())
        threads = "layout:threads" in options
        self.sees("lobby", f"Finance · {name}" if threads else f"Channels of {name}")
        for position, who in (("osc", "omar"), ("lsc", "lee"), ("psc", "pat")):
            self.types("dana", "lobby" if threads else "command", f"/ics role {position} @{who}")
        for section, who in (("operations", "omar"), ("logistics", "lee"), ("planning", "pat")):
            self.sees("lobby" if threads else section, f"{who} is now")
