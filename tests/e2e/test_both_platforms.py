"""One `icsbot run` and one incident, on the Slack fake and on a real Synapse."""

import re

from tests.e2e.matrix.synapse import Synapse
from tests.e2e.slack.fake import FakeSlack
from tests.e2e.slack.workspace import READY


def test_a_213_goes_from_slack_to_matrix_and_its_reply_comes_back(tmp_path, tmp_path_factory):
    with Synapse(tmp_path_factory.mktemp("synapse")) as synapse, FakeSlack() as slack:
        matrix = synapse.bot_settings(MATRIX_ENCRYPT="no")
        with slack.bot(tmp_path, **matrix) as bot:
            bot.start(READY, "Connected to Matrix")
            slack.open_incident()
            slack.types("dana", "command", "/ics bridge")
            code = re.search(r"!ics code \S+", slack.sees("@dana", "works once").text)[0]
            mia = synapse.person("mia")
            assert mia.ask(mia.room_with(matrix["MATRIX_USER"]), code).has("now here too")
            finance = mia.accept("Finance · Ridge Fire")
            slack.types("dana", "command", "/ics role fsc @mia")
            mia.sees(finance, "mia is now Finance")

            slack.types("omar", "operations", "/213 finance Cost code? | For fuel & <ice>")
            card = mia.sees(finance, "PENDING", "M-1", "For fuel & <ice>")
            copy = slack.sees("operations", "PENDING", "M-1")
            assert mia.is_alerted_by(card)
            mia.say(finance, "!reply Use 4471 <!channel>", thread=card.id)

            assert slack.sees(copy, "Reply to M-1", "Use 4471 <!channel>").alerts == {"omar"}
            assert mia.sees(finance, "REPLIED", "M-1").id == card.id
            slack.click("omar", slack.sees("operations", "REPLIED"), "File")
            assert mia.sees(finance, "COMPLETED", "M-1").id == card.id
            assert slack.sees("finance", "COMPLETED", "M-1").edited
