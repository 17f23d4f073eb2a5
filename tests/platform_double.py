"""A platform that records what it is sent, and fails when a test tells it to."""

from dataclasses import dataclass
from uuid import uuid4

from bot.chat import splitting
from bot.chat.events import Address, Event, MadeChannel, Post, User
from bot.chat.text import plain
from tests.stage import Stage


@dataclass(frozen=True)
class Sent:
    action: str
    id: str
    post: Post

    @property
    def text(self):
        return plain(self.post.text)

    @property
    def alerted(self):
        direct = isinstance(self.post.to, User)
        return {self.post.to.id} if direct else {user.id for user in self.post.alerts}


def failing(error, when):
    def fault(action, target):
        if when(action, target):
            raise error

    return fault


def to_logistics(action, post):
    return action in ("post", "edit") and getattr(post.to, "channel", None) == "logistics"


class RecordingOutlet:
    def __init__(self, platform):
        self.platform = platform
        self.sent, self.invited, self.pinned, self.standing = [], [], [], {}
        # Called with the action and its post or target; it raises to make that fail.
        self.fault = lambda action, target: None

    def split(self, content):
        return splitting.split(content, 3000, lambda span: len(span.text))

    async def make_channel(self, wanted):
        self.fault("make", wanted)
        return MadeChannel(wanted.section, wanted.section)

    async def invite(self, channel, user):
        self.fault("invite", user)
        self.invited.append((channel, user.id))

    async def pin(self, channel, message):
        self.fault("pin", message)
        self.pinned.append(message)

    async def set_standing(self, channel, standing):
        self.standing[channel] = dict(standing)

    async def post(self, post):
        self.fault("post", post)
        self.sent.append(Sent("post", uuid4().hex, post))
        return self.sent[-1].id

    async def edit(self, message, post):
        self.fault("edit", post)
        self.sent.append(Sent("edit", message, post))

    def of(self, event):
        return [each for each in self.sent if each.post.event == event]

    def card(self, item, channel):
        """As it now stands."""
        return [x for x in self.sent if x.post.heads == item and x.post.to.channel == channel][-1]


class TwoPlatforms(Stage):
    """`one` and `two` stand in for Slack and Matrix."""

    def __init__(self, *arguments, **options):
        self.one, self.two = RecordingOutlet("one"), RecordingOutlet("two")
        super().__init__(*arguments, **options)

    def outlets(self):
        return [self.one, self.two]

    def event(self, outlet, line, thread=None, **changes):
        person, channel, typed = line.split(" ", 2)
        mentions = {word: (User(word[1:], word[1:]),) for word in typed.split() if word[0] == "@"}
        facts = {"key": uuid4().hex, "mentions": mentions, "direct": channel == "dm", **changes}
        user, address = User(person, person), Address(channel, thread)
        return Event(platform=outlet.platform, user=user, address=address, text=typed, **facts)

    def queue(self, outlet, line, **changes):
        """Recorded, with nothing sent yet."""
        self.run(self.engine.receive(self.event(outlet, line, **changes)))

    def flush(self):
        self.run(self.engine.settle())

    def say(self, outlet, line, **changes):
        self.queue(outlet, line, **changes)
        self.flush()
        return [each for each in outlet.sent if each.post.answer][-1]

    def staffed(self):
        def play():
            self.say(self.one, "dana lobby /open Mill Creek")
            for role in ("psc @pat", "osc @omar", "lsc @lee"):
                self.say(self.one, f"dana command /role {role}")
            return self.one.invited, self.one.standing

        self.one.invited, self.one.standing = self._once("staffed", play)
        self.one.sent.clear()
        return self
