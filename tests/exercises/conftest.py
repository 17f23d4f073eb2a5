import pytest

from tests.exercises.play import INJECTS, load
from tests.stage import STAFF


@pytest.fixture
def drill(empty):
    """Mill Creek as an exercise, at 0600, with no injects."""
    return empty.open("exercise:yes summary:1700", **STAFF)


@pytest.fixture
def loaded(drill):
    """cora controls it, and has loaded three injects: at 5, 10 and 20 minutes."""
    load(drill, INJECTS)
    return drill


@pytest.fixture
def running(loaded):
    loaded.do("cora dm /ics exercise start")
    return loaded
