"""kill -9 at random moments, with people typing. SOAK_KILLS=200 makes a soak of it."""

import os
import random
import re
import time
from collections import Counter

import pytest

from tests.e2e.matrix.encrypting_person import EncryptingPerson
from tests.e2e.matrix.incident import CONNECTED, Incident, matrix_bot
from tests.processes import eventually

KILLS = int(os.environ.get("SOAK_KILLS", "5"))
SEED = int(os.environ.get("SOAK_SEED", "213"))


class Traffic:
    """Dana sends 213s from an encrypted room to one that is encrypted and one that is not."""

    def __init__(self, synapse, bot):
        incident = Incident(synapse, bot, EncryptingPerson)
        self.dana, self.home = incident.dana, incident.command
        self.lee = incident.staff("lee", "lsc", "Logistics")
        plain = self.dana.room_with(bot.id)
        self.omar = self.dana.brings(synapse.person("omar"), plain)
        self.dana.ask(plain, "!ics channel operations")
        self.dana.ask(self.home, "!ics role osc ", self.omar)
        self.desks = {"log": (self.lee, incident.logistics), "ops": (self.omar, plain)}
        self.sent, self.replied, self.typed = [], [], []

    def type_something(self, chance):
        """A reply to the oldest 213 that has none, or else a new 213."""
        if len(self.replied) < len(self.sent) and chance.random() < 0.4:
            number = len(self.replied) + 1
            person, room = self.desks[self.sent[number - 1]]
            words = f"!213 reply M-{number} Answer {number}."
            self.replied.append(number)
        else:
            person, room = self.dana, self.home
            self.sent.append(chance.choice(list(self.desks)))
            words = f"!213 {self.sent[-1]} Request {len(self.sent)}."
        if chance.random() < 0.2 and person is not self.omar:
            person.discard_session(room)
        self.typed.append(person.say(room, words))

    def expected(self):
        posts = Counter(("answer to", each) for each in self.typed)
        for number, desk in enumerate(self.sent, 1):
            state = "REPLIED" if number in self.replied else "PENDING"
            posts.update((room, state, number) for room in (self.home, self.desks[desk][1]))
        return posts + Counter(("reply", number) for number in self.replied)

    def seen(self):
        posts = Counter()
        for person, room in [(self.dana, self.home), *self.desks.values()]:
            for message in person.heard(room):
                if message.answers in self.typed:
                    posts["answer to", message.answers] += 1
                elif card := re.search(r"([A-Z]+) · M-(\d+) · ", message.text):
                    posts[room, card[1], int(card[2])] += 1
                elif room == self.home and (reply := re.search(r"Reply to M-(\d+)", message.text)):
                    posts["reply", int(reply[1])] += 1
        return posts


@pytest.mark.timeout(400 + 30 * KILLS)
def test_every_command_is_recorded_once_and_every_post_arrives_once(synapse, tmp_path):
    chance = random.Random(SEED)
    with matrix_bot(synapse, tmp_path) as bot:
        traffic = Traffic(synapse, bot.start(CONNECTED))
        for _ in range(KILLS):
            for _ in range(chance.randint(1, 3)):
                traffic.type_something(chance)
            time.sleep(chance.uniform(0, 0.4))
            bot.kill()
            traffic.type_something(chance)
            # A third of the kills land while it is still starting or catching up.
            if chance.random() < 1 / 3:
                bot.start("Health is at")
            else:
                bot.start(CONNECTED)
                time.sleep(chance.uniform(0, 1))

        expected = traffic.expected()
        try:
            eventually(lambda: traffic.seen() >= expected, "every post", seconds=120 + KILLS)
        finally:
            print("Missing:", expected - traffic.seen())
        traffic.dana.ask(traffic.home, "!ics help")
        bot.stop()

        assert traffic.seen() == expected
        kept = bot.record()
        assert [(each["id"], each["subject"]) for each in kept["messages"]] == [
            (f"M-{number}", f"Request {number}.") for number in range(1, len(traffic.sent) + 1)
        ]
        replies = re.findall(r"Answer (\d+)\.", " ".join(x["text"] for x in kept["journal"]))
        assert list(map(int, replies)) == traffic.replied
        assert bot.command("verify")[0] == 0
        assert len(synapse.devices(bot.id)) == 1 and "Traceback" not in bot.log
        print(f"{KILLS} kills, {len(traffic.typed)} commands, {expected.total()} posts")
