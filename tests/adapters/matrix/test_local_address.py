import asyncio

import pytest

from bot.adapters.matrix.checks import check_local_matrix
from bot.adapters.matrix.local_address import read_listen
from bot.adapters.matrix.local_config import kept_secrets, write_config
from bot.chat.adapter import CannotStart
from tests.processes import free_port


@pytest.mark.parametrize(
    ("typed", "host", "own_url"),
    [
        (None, "127.0.0.1", "http://127.0.0.1:8008"),
        (":9000", "127.0.0.1", "http://127.0.0.1:9000"),
        ("localhost", "127.0.0.1", "http://127.0.0.1:8008"),
        ("0.0.0.0", "0.0.0.0", "http://127.0.0.1:8008"),
        ("[::]:9000", "::", "http://[::1]:9000"),
    ],
)
def test_the_local_server_listens_on_loopback_unless_given_an_address(typed, host, own_url):
    where = read_listen(typed)
    assert (where.host, where.own_url) == (host, own_url)


@pytest.mark.parametrize("typed", ["8008", "localhost:0", "localhost:70000", "http://localhost"])
def test_what_is_no_address_is_refused_with_an_example(typed):
    with pytest.raises(CannotStart, match="HOST:PORT"):
        read_listen(typed)


def test_doctor_tells_no_local_server_from_a_stopped_one_and_a_damaged_one(tmp_path):
    def findings():
        return asyncio.run(check_local_matrix(tmp_path, {}))

    assert findings() == []
    write_config(tmp_path, kept_secrets(tmp_path), "127.0.0.1", free_port())
    (stopped,) = findings()
    assert "not running" in stopped.detail and not stopped.remedy
    (tmp_path / "secrets.json").write_text("{")
    (damaged,) = findings()
    assert damaged.remedy
