import pytest
from hypothesis import HealthCheck, settings

from tests.platform_double import TwoPlatforms
from tests.stage import STAFF, Stage

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def new_stage():
    stages = []

    def make(*arguments, kind=Stage, **options):
        stages.append(kind(*arguments, **options))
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
    flood.do("rita #operations /team add Alpha @ali leader:@amir")
    flood.do("rita #operations /team add Bravo leader:@bea")
    flood.heard.clear()
    return flood


@pytest.fixture
def wired(new_stage):
    """Mill Creek is open on the platform `wired.one`, with dana, pat, omar and lee."""
    return new_stage(kind=TwoPlatforms).staffed()
