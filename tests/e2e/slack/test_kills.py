"""`kill -9` at random moments. SOAK_KILLS=200 makes a soak of it, and SOAK_SEED another soak."""

import os
import random
import time
from contextlib import ExitStack

import pytest

from tests.e2e.forked_bot import ForkedBot
from tests.e2e.slack.traffic import UNLIMITED, Traffic
from tests.e2e.slack.workspace import READY, watched
from tests.postgres import Postgres
from tests.processes import eventually

_KILLS = int(os.environ.get("SOAK_KILLS", 5))
_SEED = int(os.environ.get("SOAK_SEED", 0))
# Each incident gets so many, or reading back would come to take up the bot's whole short life.
_ROUND = 10


@pytest.mark.parametrize("before", range(0, _KILLS, _ROUND))
def test_a_bot_that_is_killed_again_and_again_loses_and_repeats_nothing(slack, idle_bot, before):
    dice = random.Random(_SEED + before)
    idle_bot.settings |= UNLIMITED
    bot = idle_bot.start(READY)
    slack.open_incident()
    # Widens the moment between a post's arrival and the bot's hearing so.
    slack.trouble.delays["*"] = 0.03

    with Traffic(slack, _SEED + before) as traffic:
        traffic.goes_on(2)
        for _ in range(min(_ROUND, _KILLS - before)):
            time.sleep(dice.uniform(0, 1.5))
            bot.kill()
            # So that the next kill finds it starting, reading back, or at work.
            bot.start(*dice.choice([(), ("Connected to Slack",), (READY,), (READY,)]))
        traffic.goes_on(2)

    traffic.check(bot)
    print(
        f"{len(traffic.taken)} 213s, {len(traffic.replies)} replies, {len(traffic.failed)} failed"
    )


def test_of_two_processes_on_postgresql_one_takes_over_when_the_other_is_killed(
    slack, postgres_url, tmp_path_factory
):
    settings = {**slack.settings, **UNLIMITED, "ICSBOT_DB": postgres_url}
    with ExitStack() as stack:
        serving, waiting = (
            stack.enter_context(watched(ForkedBot(tmp_path_factory.mktemp("bot"), **settings)))
            for _ in range(2)
        )
        serving.start(READY)
        slack.open_incident()
        slack.trouble.delays["*"] = 0.03

        with Traffic(slack, seed=1) as traffic:
            for _ in range(2):
                waiting.start("Standing by to serve slack")
                traffic.goes_on(6)
                assert READY not in waiting.log.rpartition("Standing by")[2]
                serving.kill()
                serving, waiting = waiting, serving
                eventually(lambda bot=serving: READY in bot.log.rpartition("Standing by")[2])
            traffic.goes_on(6)

        traffic.check(serving)


def test_when_postgresql_restarts_the_same_process_serves_slack_again(slack, idle_bot):
    with Postgres() as postgres, idle_bot as bot:
        bot.settings["ICSBOT_DB"] = postgres.new_database()
        bot.start(READY)
        slack.open_incident()
        slack.types("omar", "operations", "/213 log Cots")
        card = slack.sees("logistics", "PENDING", "M-1")

        postgres.stop()
        eventually(lambda: not slack.is_connected, "the bot to leave Slack to another")
        slack.types("lee", card, "!reply On their way")
        postgres.start()

        slack.sees("operations", "Reply to M-1")
        assert slack.types("omar", "operations", "/213 log Fuel")
        slack.sees("logistics", "PENDING", "M-2")
        assert len(slack.shown("logistics", "From omar")) == 2
