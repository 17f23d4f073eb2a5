from time import time

import pytest

from tests.e2e.forked_bot import ForkedBot
from tests.e2e.slack.download import NotToBeHad, local_slack_program
from tests.e2e.slack.fake import FakeSlack
from tests.e2e.slack.local_slack import LocalSlack
from tests.e2e.slack.workspace import READY, watched
from tests.processes import eventually


@pytest.fixture
def slack():
    with FakeSlack() as fake:
        yield fake


@pytest.fixture
def idle_bot(slack, tmp_path):
    """For the fake, and not yet started."""
    with watched(ForkedBot(tmp_path, **slack.settings)) as bot:
        yield bot


@pytest.fixture
def bot(idle_bot):
    return idle_bot.start(READY)


@pytest.fixture
def local_slack(tmp_path):
    try:
        program = local_slack_program()
    except NotToBeHad as reason:
        pytest.skip(str(reason))
    with LocalSlack(program, tmp_path) as server:
        yield server


@pytest.fixture(params=["local-slack", "fake"])
def either(request, tmp_path):
    """Each of the two servers in turn, with a bot on it."""
    if request.param == "fake":
        yield request.getfixturevalue("slack"), request.getfixturevalue("bot")
        return
    server = request.getfixturevalue("local_slack")
    with watched(ForkedBot(tmp_path, **server.settings)) as bot:
        bot.start(READY)
        # Its messages bear whole seconds, and the bot reads back none from before its first run.
        started = int(time())
        eventually(lambda: int(time()) > started, "the next second")
        yield server, bot
