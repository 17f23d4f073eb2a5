"""Journals that are already written must be read for ever, however their sentences are reworded."""

import pytest

from bot.ics import logged
from bot.ics.logged import Sentence

RELEASED = {
    "PASSED": ("Passed M-1 to Logistics", {}),
    "RESENT": ("Resent M-1: Cots | Forty", {}),
    "FORWARDED": ("Forwarded M-1 to Finance", {}),
    "REPLIED": ("Replied to M-1 for Depot: Ten\ntoday", {}),
    "NOTE": ("Note on RR-12 from Depot: Gate: north", {"words": "Gate: north"}),
    "FILE_NOT_KEPT": ("File not kept, as it is over the limit of 25 MB: a.jpg", {}),
    "AWAITS_APPROVAL": ("RR-1 waits for the approval of Operations Section Chief (omar)", {}),
    "MEETING_DUE": ("MTG-1 was due to begin at 1400: Tactics: night", {"when": "1400"}),
    "SIGNED_IN": ("Signed in", {}),
    "SIGNED_OUT": ("Signed out Maria, after 3 h on duty", {}),
    "SIGNED_OUT_ON_CLOSING": ("Signed pat out on closing the incident", {}),
    "DETAILS_UPDATED": ("Updated pat (Red Cross; emt)", {}),
    "CHECK_IN": ("Check-in from J. Lee, at Elm: All well.", {"who": "J. Lee"}),
    "TOLD": ("M-1 “I Told you” is late. Told pat, dana.", {"names": "pat, dana"}),
    "OVERDUE": (
        "M-1 “Rent is now overdue: no word from Al” is 5 min overdue: no reply from Finance "
        "(dana, jo), due 0700.",
        {"lack": "reply", "who": "Finance (dana, jo)", "due": "0700"},
    ),
    "UNACKNOWLEDGED": (
        "M-2 “Fuel”, priority 1, is not acknowledged by Logistics (lee) after 5 min.",
        {"who": "Logistics (lee)"},
    ),
    "MISSED": (
        "Team Alpha missed the 0620 roll call, 10 min ago · Last contact 0600: Al missed the bus",
        {"before": "Team Alpha", "due": "0620", "lack": "roll call"},
    ),
    "SUMMARY_POSTED": ("Posted the daily summary", {}),
    "BOARD_LINK_ASKED": ("Asked for the link to the wall board", {}),
    "STEP_TICKED": ("Checklist of the Safety Officer, done: Walk the site", {}),
}


@pytest.mark.parametrize("name", [x for x, y in vars(logged).items() if isinstance(y, Sentence)])
def test_a_released_wording_is_still_read(name):
    words, facts = RELEASED[name]
    assert getattr(logged, name).read(words).items() >= facts.items()


def test_a_reworded_sentence_is_written_anew_and_read_either_way():
    passed = Sentence("Let {ref} through to {to}", "Passed {ref} to {to}")
    facts = {"ref": "M-1", "to": "{Finance}"}
    assert passed(**facts) == "Let M-1 through to {Finance}"
    assert passed.read(passed(**facts)) == passed.read("Passed M-1 to {Finance}") == facts
    assert not passed.fits("Note on M-1: Passed M-1 to Finance")
