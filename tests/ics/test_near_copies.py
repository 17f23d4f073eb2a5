from types import SimpleNamespace

import pytest

from bot.ics.near_copies import is_near_copy


def message(typed):
    subject, _, body = typed.partition(" | ")
    return SimpleNamespace(subject=subject, body=body or None)


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("Need 20 cots", "need 20 cots!", True),
        ("Need 20 cots", "Please send 20 cots ASAP", True),
        ("Need 20 cots", "Need 20 cots | For the gym shelter, north door, by noon", True),
        ("Need a generator for the clinic", "Need genrator at clinic", True),
        ("20 cots", "20 masks", False),
        ("20 cots", "30 cots", False),
        (
            "Need 20 cots | For the gym shelter, north door",
            "Need 20 masks | For the gym shelter, north door",
            False,
        ),
        ("Status | The north road is open", "Status | The north road is closed", False),
        ("Water", "Water main broken at Oak Street school", False),
        ("Need", "Please", False),
    ],
)
def test_near_copies(one, other, expected):
    assert is_near_copy(message(one), message(other)) is expected
    assert is_near_copy(message(other), message(one)) is expected
