import pytest

from tests.e2e.matrix.incident import CONNECTED, Incident, matrix_bot
from tests.e2e.matrix.line import Line
from tests.e2e.matrix.synapse import Synapse
from tests.processes import free_port


@pytest.fixture(scope="session")
def federation_ports():
    """Of the bot's homeserver and of a neighbour, which may speak only to each other."""
    return free_port(), free_port()


@pytest.fixture(scope="session")
def synapse(tmp_path_factory, federation_ports):
    own, other = federation_ports
    folder = tmp_path_factory.mktemp("synapse")
    with Synapse(folder, federation_port=own, peers=[f"localhost:{other}"]) as server:
        yield server


@pytest.fixture(scope="session")
def shared_bot(synapse, tmp_path_factory):
    """For tests that neither stop the bot nor move its clock. It does not encrypt."""
    with matrix_bot(synapse, tmp_path_factory.mktemp("bot"), MATRIX_ENCRYPT="no") as bot:
        yield bot.start(CONNECTED)


@pytest.fixture(scope="session")
def flood(synapse, shared_bot):
    """Omar runs Operations, and Lee runs Logistics."""
    incident = Incident(synapse, shared_bot)
    incident.omar = incident.staff("omar", "osc", "Operations")
    incident.lee = incident.staff("lee", "lsc", "Logistics")
    return incident


@pytest.fixture
def own_bot(synapse, tmp_path):
    """Not yet started."""
    with matrix_bot(synapse, tmp_path, MATRIX_ENCRYPT="no") as bot:
        yield bot


@pytest.fixture
def line(synapse):
    """What lies between a bot and its homeserver."""
    with Line(synapse.url) as between:
        yield between
