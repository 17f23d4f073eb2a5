import pytest

from bot.adapters.matrix.failures import LoggedOut, failure
from bot.chat.adapter import Throttled, Undeliverable


@pytest.mark.parametrize(
    ("status", "answer", "kind", "words"),
    [
        (403, {"errcode": "M_FORBIDDEN", "error": "Not in room."}, Undeliverable, "Not in room"),
        (401, {"errcode": "M_UNKNOWN_TOKEN", "error": "Expired"}, LoggedOut, "login: Expired"),
        (403, {"errcode": "M_USER_SUSPENDED", "error": "Suspended"}, ConnectionError, "Suspended"),
        (500, {"errcode": "M_UNKNOWN", "error": "Disk full"}, ConnectionError, "Disk full"),
        (404, None, ConnectionError, "not a Matrix server (HTTP 404)"),
        (429, {"errcode": "M_LIMIT_EXCEEDED", "retry_after_ms": 1500}, Throttled, "1.5 s"),
        (429, None, Throttled, "5 s"),
    ],
)
def test_a_post_is_given_up_only_when_the_homeserver_refuses_that_post(status, answer, kind, words):
    error = failure(status, answer)
    assert type(error) is kind and words in str(error)
