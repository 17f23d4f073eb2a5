"""People who go on sending and answering 213s, whatever becomes of the bot."""

import random
import re
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import count

from tests.e2e.slack.workspace import READY
from tests.processes import eventually

# None of them has a position in Logistics, so each sender's copy goes to Operations.
_SENDERS = ("omar", "rita", "amir")
_PAUSE_SECONDS = 0.3
UNLIMITED = {"ICSBOT_COMMANDS_A_MINUTE": "100000"}


class Traffic:
    """`with Traffic(slack, seed) as traffic:`, and afterwards `traffic.check(bot)`."""

    def __init__(self, slack, seed):
        self._slack, self._dice = slack, random.Random(seed)
        # Subjects that must be recorded, and those whose sender Slack told of a failure.
        self.taken, self.failed = [], []
        # The text of each reply, by its 213's id.
        self.replies = {}
        self._stopping, self._pool = threading.Event(), ThreadPoolExecutor(1)

    def __enter__(self):
        self._flowing = self._pool.submit(self._flow)
        return self

    def __exit__(self, *error):
        self._stopping.set()
        self._flowing.result()
        self._pool.shutdown()

    def goes_on(self, commands):
        """Waits until that many more have been taken."""
        wanted = len(self.taken) + commands
        eventually(lambda: len(self.taken) >= wanted or self._flowing.done(), "more traffic")

    def _flow(self):
        for number in count():
            # On a busy machine, a steady rate would pile up work without end.
            behind = max(len(self.taken) - len(self._slack.shown("logistics", "From")), 0)
            if self._stopping.wait(self._dice.uniform(0, _PAUSE_SECONDS * (1 + behind / 3))):
                return
            if not (self._dice.random() < 0.3 and self._reply(f"Answer {number}.")):
                mark, subject = self._dice.choice("!/"), f"Crate {number}"
                who = self._dice.choice(_SENDERS)
                went = self._slack.types(who, "operations", f"{mark}213 log {subject}")
                (self.taken if went else self.failed).append(subject)

    def _reply(self, words):
        """To the newest card, which the bot may not know that it has posted."""
        for card in reversed(self._slack.shown("logistics", "PENDING")):
            if (ref := _ref(card)) not in self.replies:
                self.replies[ref] = words
                return self._slack.types("lee", card, f"!reply {words}")
        return None

    def check(self, bot):
        """Each command was recorded once, and each post that follows from it is there once."""
        slack = self._slack
        slack.types("dana", "command", "!214 That is all")
        slack.sees("command", "log")
        eventually(lambda: bot.log.rfind(READY) > bot.log.rfind("Connected to"), "catching up")
        eventually(bot.has_sent_all, "the outbox to empty", 120)
        record = bot.record()

        subjects = Counter(each["subject"] for each in record["messages"])
        assert set(self.taken) <= set(subjects) <= {*self.taken, *self.failed}
        assert set(subjects.values()) == {1}
        refs = [f"M-{number + 1}" for number in range(len(subjects))]
        assert [each["id"] for each in record["messages"]] == refs
        replied = {each["id"] for each in record["messages"] if each["status"] == "replied"}
        assert replied == set(self.replies)
        for words in self.replies.values():
            assert sum(words in each["text"] for each in record["journal"]) == 1, words

        def posted(place, *phrases):
            return Counter(map(_ref, slack.shown(place, *phrases)))

        for place in ("logistics", "operations"):
            assert posted(place, "PENDING ·") == Counter(set(refs) - replied)
            assert posted(place, "REPLIED ·") == Counter(replied)
        assert posted("operations", "sent to Logistics") == Counter(refs)
        assert posted("operations", "Reply to M-") == Counter(replied)
        assert posted("logistics", "Reply to M-") == Counter(replied)
        assert bot.command("verify")[0] == 0


def _ref(shown):
    return re.search(r"M-\d+", shown.text)[0]
