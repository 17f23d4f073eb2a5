"""Two bots on one PostgreSQL: from killing the one that serves to the other's encrypted answer."""

from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.figures import Figure
from tests.e2e.bot_process import BotProcess
from tests.e2e.matrix.encrypting_person import EncryptingPerson
from tests.e2e.matrix.incident import CONNECTED, small_incident
from tests.e2e.matrix.synapse import Synapse
from tests.postgres import Postgres


def measure(quick: bool) -> list[Figure]:
    with (
        TemporaryDirectory() as one,
        TemporaryDirectory() as other,
        Synapse(Path(one) / "synapse", lean=False) as synapse,
        Postgres(durable=True) as postgres,
    ):
        settings = synapse.bot_settings(ICSBOT_DB=postgres.new_database())
        serving, waiting = BotProcess(one, **settings), BotProcess(other, **settings)
        serving.id, seconds = settings["MATRIX_USER"], []
        try:
            dana, room = small_incident(synapse, serving.start(CONNECTED), EncryptingPerson)
            for number in range(1 if quick else 4):
                waiting.start("Standing by to serve matrix")
                began = perf_counter()
                serving.kill()
                answer = dana.ask(room, f"!213 logistics Need pump {number}")
                seconds.append(perf_counter() - began)
                assert answer.was_encrypted and answer.has("sent to"), answer.text
                serving, waiting = waiting, serving
        finally:
            serving.stop()
            waiting.stop()
    slowest = f"Take-over of the Matrix device to an encrypted answer, slowest of {len(seconds)}"
    return [Figure(slowest, max(seconds), "s", under=10)]
