"""Timing rivals in turn, and the rows of the table."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median

import numpy as np


@dataclass(frozen=True)
class Row:
    """Our figure beside another. `ratio` must be at least `low` and at most `high`, where they are given."""

    work: str
    ours: str
    against: str
    ratio: float
    low: float | None = None
    high: float | None = None
    unit: str = "×"

    def __str__(self) -> str:
        bounds = [f"{sign} {x:g}{self.unit}" for sign, x in (("≥", self.low), ("≤", self.high)) if x]
        met = (self.low or 0) <= self.ratio <= (self.high or np.inf)
        cells = self.work, self.ours, self.against, f"{self.ratio:.3g}{self.unit}", ", ".join(bounds)
        return f"| {' | '.join(cells)} | {'yes' if met else '**no**'} |"


def ms(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.2f} s"


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def race(*works: Callable[[], object], rounds: int = 7) -> list[float]:
    """The median seconds of each. They take turns, so a busy machine slows them alike."""
    times = [[] for _ in works]
    for _ in range(rounds):
        for work, own in zip(works, times, strict=True):
            first = timed(work)
            # Quick work is repeated, or it would only show how cold its rival left the caches.
            own.append(median([first, *(timed(work) for _ in range(min(20, int(0.1 / first))))]))
    return [median(own) for own in times]


def check(ours: np.ndarray, theirs: np.ndarray, peer: str) -> None:
    if not np.array_equal(ours, theirs):
        raise SystemExit(f"{peer} gives another result than ca_explorer.")
