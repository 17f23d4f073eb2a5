"""A running bot, and an incident that has just been opened with it."""

import itertools
import re

from tests.e2e.forked_bot import ForkedBot
from tests.e2e.matrix.person import Person
from tests.processes import eventually

CONNECTED = "Connected to Matrix"
SECTIONS = ("Command", "Operations", "Planning", "Logistics", "Finance")
ENCRYPTION = {"type": "m.room.encryption", "content": {"algorithm": "m.megolm.v1.aes-sha2"}}
_numbers = itertools.count(1)


def matrix_bot(synapse, folder, **settings):
    # Tests type faster than people do.
    settings = {"ICSBOT_COMMANDS_A_MINUTE": "10000", **settings}
    bot = ForkedBot(folder, **synapse.bot_settings(**settings))
    bot.id = bot.settings["MATRIX_USER"]
    return bot


def ref(message):
    """The first item that it names."""
    return re.search(r"\b(?:MTG|M|T|R)-\d+", message.text)[0]


def small_incident(synapse, bot, kind=Person):
    """Dana, and the one room of an incident that has a thread for each section.

    The room is encrypted if her client can encrypt.
    """
    dana = synapse.person("dana", kind)
    room = dana.room_with(bot.id, initial_state=[] if kind is Person else [ENCRYPTION])
    dana.ask(room, f"!ics open Search {next(_numbers)} layout:threads")
    dana.sees(room, "Finance · Search")
    return dana, room


def logs(bot, words):
    return eventually(lambda: words in bot.log, f"the bot to log {words}", seconds=90)


class Incident:
    """Dana commands it, and is in all its rooms."""

    def __init__(self, synapse, bot, kind=Person, options=""):
        self.bot, self.name = bot, f"Flood {next(_numbers)}"
        self._synapse, self._kind = synapse, kind
        self.dana = synapse.person("dana", kind)
        self.lobby = self.dana.room_with(bot.id)
        self.opening = self.dana.ask(self.lobby, f"!ics open {self.name} {options}")
        self.rooms = [self.dana.accept(self.room_name(section)) for section in SECTIONS]
        self.command, self.operations, self.planning, self.logistics, self.finance = self.rooms

    def room_name(self, section):
        return f"{section} · {self.name}"

    def staff(self, name, position, section):
        """Someone who has been given a position, and has joined its room."""
        person = self._synapse.person(name, self._kind)
        self.dana.ask(self.command, f"!ics role {position} ", person)
        person.sees(person.accept(self.room_name(section)), f"{name} is now")
        return person

    def volunteer(self, name, room):
        return self.dana.brings(self._synapse.person(name, self._kind), room)

    def card(self, reader, room, item):
        return reader.sees(room, f" · {item} · ")
