"""What a benchmark reports."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Figure:
    measure: str
    value: float
    unit: str
    # Measured in the same run, in the same unit.
    baseline: float | None = None
    baseline_is: str = ""
    # The reach: at most so many times the baseline, or under so many of the unit.
    most_times: float | None = None
    under: float | None = None

    @property
    def times(self) -> float | None:
        return self.value / self.baseline if self.baseline else None

    @property
    def holds(self) -> bool | None:
        """None for a figure that is only reported."""
        if self.most_times is not None and self.times is not None:
            return self.times <= self.most_times
        return None if self.under is None else self.value < self.under


def percentile(samples: Sequence[float], share: float) -> float:
    """The nearest sample at or above that share of them: 0.5 for p50."""
    return sorted(samples)[min(int(share * len(samples)), len(samples) - 1)]


def megabytes(pid: int) -> float:
    """Resident, as Linux reports it."""
    pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20
