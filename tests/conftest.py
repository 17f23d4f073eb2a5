import gc
from contextlib import closing

import pytest
from hypothesis import HealthCheck, settings

from storage.database import Database
from tests.platform_double import TwoPlatforms
from tests.postgres import Postgres
from tests.stage import STAFF, Stage
from tests.statement_cache import share_compiled_statements

pytest_plugins = ["tests.command_line"]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
share_compiled_statements()


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """The slowest go first, so that no process is left working alone at the end."""
    slowest = ("e2e/matrix/", "e2e/", "cli/", "engine/", "test_river", "board/", "")
    items.sort(key=lambda x: [x.nodeid.startswith(f"tests/{y}") for y in slowest].index(True))


def pytest_collection_finish():
    """What has been imported stays, so the collector need not look through it again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_generate_tests(metafunc):
    """The storage and engine tests run on both databases."""
    if "backend" in metafunc.fixturenames and metafunc.definition.path.parent.name in (
        "engine",
        "storage",
    ):
        metafunc.parametrize("backend", ["sqlite", "postgresql"])


@pytest.fixture
def backend():
    return "sqlite"


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture
def postgres_url(postgres):
    """Of a new, empty database."""
    return postgres.new_database()


@pytest.fixture
def location(backend, request, tmp_path):
    """Of a new database that other processes can open too."""
    if backend == "sqlite":
        return str(tmp_path / "icsbot.db")
    return request.getfixturevalue("postgres").migrated_database()


@pytest.fixture(scope="session")
def reused_postgres(postgres):
    with closing(Database(postgres.migrated_database())) as database:
        yield database


@pytest.fixture
def new_stage(backend, request):
    stages = []
    reused = None if backend == "sqlite" else request.getfixturevalue("reused_postgres")

    def make(*arguments, kind=Stage, **options):
        stages.append(kind(*arguments, reused=reused, **options))
        return stages[-1]

    yield make
    for each in stages:
        each.close()


@pytest.fixture
def empty(new_stage):
    """No incident yet. It is 0600 on Monday 12 April 2027, in New York."""
    return new_stage()


@pytest.fixture
def flood(empty):
    """dana commands; pat has Planning, omar Operations, lee Logistics and rita Recon."""
    return empty.open("summary:1700", **STAFF)


@pytest.fixture
def field(flood):
    """The same, with Team Alpha (amir and ali) and Team Bravo (bea)."""
    return flood.prepare(
        "rita #operations /team add Alpha @ali leader:@amir",
        "rita #operations /team add Bravo leader:@bea",
    )


@pytest.fixture
def wired(new_stage):
    """Mill Creek is open on the platform `wired.one`, with dana, pat, omar and lee."""
    return new_stage(kind=TwoPlatforms).staffed()
