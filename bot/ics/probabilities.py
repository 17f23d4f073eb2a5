"""Where the subject probably is: a Mattson consensus, shifted by Bayes' rule after each search.

POA is the probability that the subject is in an area, POD that a search of it would have found
them there, and POS that the searching done should have succeeded.
"""

from collections.abc import Iterable, Mapping, Sequence
from math import fsum

# The rest of the world: everywhere that is in no sector. It is never searched.
ROW = "row"

Shares = Mapping[str, float]


def scaled(vote: Shares, areas: Sequence[str]) -> dict[str, float]:
    """To a sum of 1. A sector added since has nothing, and one removed since is part of ROW."""
    total = fsum(vote.values())
    shares = {name: vote.get(name, 0) / total for name in areas}
    shares[ROW] += fsum(share for name, share in vote.items() if name not in shares) / total
    return shares


def consensus(votes: Sequence[Shares], areas: Sequence[str]) -> dict[str, float]:
    """Every voter weighs the same, whatever their numbers add up to."""
    ballots = [scaled(vote, areas) for vote in votes]
    return {name: fsum(ballot[name] for ballot in ballots) / len(ballots) for name in areas}


def cumulative_pod(searches: Iterable[tuple[str, float]]) -> dict[str, float]:
    """Each search is a sector and a POD. They are taken to be independent."""
    missed: dict[str, float] = {}
    for name, pod in searches:
        missed[name] = missed.get(name, 1.0) * (1 - pod)
    return {name: 1 - chance for name, chance in missed.items()}


def success(poa: Shares, pod: Shares) -> float:
    return min(fsum(share * pod.get(name, 0) for name, share in poa.items()), 1.0)


def shifted(poa: Shares, pod: Shares) -> dict[str, float]:
    """Given that the searches found nobody."""
    left = {name: share * (1 - pod.get(name, 0)) for name, share in poa.items()}
    total = fsum(left.values())
    if not total:
        # Every place thought possible has been ruled out, so the subject is somewhere else.
        return {name: float(name == ROW) for name in poa}
    return {name: share / total for name, share in left.items()}
