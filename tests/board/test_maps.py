"""A search's maps on the board."""

import json

from tests.board.conftest import fetch
from tests.importing.posting import imported
from tests.search.test_maps import SECTORS


def maps(link):
    return json.loads(fetch(f"{link}/state")[2])["maps"]


def test_the_board_has_the_maps_and_they_change_only_when_the_search_does(served):
    link = served.link()
    assert (maps(link), fetch(f"{link}/status.png")[0]) == ([], 404)
    imported(served, SECTORS)
    first = maps(link)
    assert [each.partition("?")[0] for each in first] == ["status.png", "coverage.png"]
    status, headers, _ = fetch(f"{link}/{first[0]}")
    assert (status, headers["Content-Type"]) == (200, "image/png")
    assert fetch(f"{link}x/{first[0]}")[0] == 404
    served.do("omar #operations /213 logistics Cots")
    assert maps(link) == first
    served.do("omar #operations /ics clue Hat at:38.58,-78.37")
    assert maps(link) != first
