"""The arithmetic, against cases worked with fractions and by counting."""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.ics.people import Person
from bot.ics.sectors import Coverage, Sector, Vote, outlook, percent

AREAS = ("A", "B", "C", "row")


def table(votes, searches=()):
    """A vote is its consensus and four numbers; a search its consensus, sector and POD."""
    voter = Person(incident_id=1, name="pat")
    return outlook(
        [Sector(incident_id=1, name=name) for name in AREAS[:-1]],
        [
            Vote(incident_id=1, consensus=n, voter=voter, shares=dict(zip(AREAS, x, strict=True)))
            for n, x in votes
        ],
        [
            Coverage(incident_id=1, task_number=1, sector=x, pod=pod, counts=True, consensus=n)
            for n, x, pod in searches
        ],
    )


def poas(odds):
    return [each.poa for each in odds.areas]


def test_each_vote_is_scaled_before_the_votes_are_averaged():
    # 50, 30, 10, 10 and 20, 20, 40, 20.
    odds = table([(1, (50, 30, 10, 10)), (1, (1, 1, 2, 1))])
    assert poas(odds) == pytest.approx([0.35, 0.25, 0.25, 0.15])


def test_a_search_that_finds_nobody_moves_probability_everywhere_else():
    # Of 100 subjects, 50 are in A and 30 of those are found. Of the 70 left, 20 are in A.
    odds = table([(1, (50, 30, 10, 10))], [(1, "A", 0.6)])
    assert poas(odds) == pytest.approx([20 / 70, 30 / 70, 10 / 70, 10 / 70])
    assert odds.pos == pytest.approx(0.3)
    assert [each.name for each in odds.ranked] == ["B", "A", "C"]


def test_searches_add_up():
    # A's 50 become 20 and then 10, and B's 30 become 6.
    odds = table([(1, (50, 30, 10, 10))], [(1, "A", 0.6), (1, "B", 0.8), (1, "A", 0.5)])
    assert poas(odds) == pytest.approx([10 / 36, 6 / 36, 10 / 36, 10 / 36])
    assert [each.pod for each in odds.areas] == pytest.approx([0.8, 0.8, 0, 0])
    assert odds.pos == pytest.approx(0.64)
    assert [each.name for each in odds.ranked] == ["C", "A", "B"]


def test_a_new_consensus_does_not_count_earlier_searches_twice():
    votes = [(1, (50, 30, 10, 10)), (2, (10, 70, 10, 10))]
    odds = table(votes, [(1, "A", 0.6), (2, "B", 0.5)])
    assert poas(odds) == pytest.approx([10 / 65, 35 / 65, 10 / 65, 10 / 65])
    assert [each.pod for each in odds.areas] == pytest.approx([0.6, 0.5, 0, 0])
    assert odds.pos == pytest.approx(1 - 0.7 * 0.65)


def test_with_everywhere_ruled_out_the_subject_is_elsewhere():
    assert poas(table([(1, (1, 0, 0, 0))], [(1, "A", 1.0)])) == [0, 0, 0, 1]


def test_only_what_is_certain_shows_as_certain():
    shares = (0, 0.0001, 0.286, 0.3, 0.9999, 1)
    assert [percent(x) for x in shares] == ["0%", "<0.1%", "28.6%", "30%", ">99.9%", "100%"]


NUMBERS = st.tuples(*[st.integers(0, 10**6)] * 4).filter(any)
SECTORS = st.sampled_from(AREAS[:-1])


@given(
    st.lists(st.tuples(st.integers(1, 3), NUMBERS), min_size=1, max_size=8),
    st.lists(st.tuples(st.integers(1, 4), SECTORS, st.floats(0, 1)), max_size=40),
)
def test_the_probabilities_always_sum_to_one(votes, searches):
    odds = table(votes, searches)
    assert sum(poas(odds)) == pytest.approx(1, abs=1e-9)
    assert all(0 <= x <= 1 for each in odds.areas for x in (each.poa, each.pod, odds.pos))


@given(NUMBERS, st.lists(st.tuples(SECTORS, st.integers(0, 99)), max_size=5))
def test_they_agree_with_a_count_of_every_way_that_things_could_have_gone(vote, searches):
    unfound = dict.fromkeys(AREAS, Fraction(0))
    for (area, weight), sharp in product(
        zip(AREAS, vote, strict=True), product((True, False), repeat=len(searches))
    ):
        chance, found = Fraction(weight, sum(vote)), False
        for (sector, pod), would_see in zip(searches, sharp, strict=True):
            chance *= Fraction(pod if would_see else 100 - pod, 100)
            found = found or (would_see and sector == area)
        unfound[area] += 0 if found else chance
    odds = table([(1, vote)], [(1, sector, pod / 100) for sector, pod in searches])
    failure = sum(unfound.values())
    assert poas(odds) == pytest.approx([float(x / failure) for x in unfound.values()], abs=1e-6)
    assert odds.pos == pytest.approx(float(1 - failure), abs=1e-9)
