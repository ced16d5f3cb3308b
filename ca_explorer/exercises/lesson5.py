"""The checks of lesson 5. Reading on gives the answers away."""

from collections.abc import Sequence

from ca_explorer.analysis.enumeration import phase_space
from ca_explorer.analysis.fixed_points import majority_count
from ca_explorer.analysis.measures import domain_sizes
from ca_explorer.exercises.behaviour import ring_of
from ca_explorer.exercises.feedback import exercise
from ca_explorer.model.rules import Majority
from ca_explorer.model.tree import Model


@exercise("a list of 8 zeros and ones", list | tuple, "Everyone is outvoted at every step: a cycle of two.")
def restless(cells: Sequence[int]) -> str | None:
    """A ring of 8 that the majority rule of radius 1 never fixes."""
    *_, before, last = Model(Majority(1)).run(ring_of(cells, 8), 8).tolist()
    if before == last:
        return (
            f"It settles as {last}. Two equal neighbours keep each other safe, so there must be no such pair."
        )
    return None


@exercise("a list of 12 zeros and ones", list | tuple, "Each site is saved by allies beyond the next domain.")
def uncounted(cells: Sequence[int]) -> str | None:
    """A fixed point of the majority rule of radius 2 that has a short domain."""
    history = Model(Majority(2)).run(ring_of(cells, 12), 1)
    if (history[0] != history[1]).any():
        return f"That is not fixed: it becomes {history[1].tolist()}. Try a pattern that repeats."
    if (shortest := domain_sizes(history).min()) > 2:
        return f"That is fixed, but its shortest domain has {shortest} sites, so the formula counts it."
    return None


@exercise("a whole number", int, "Any fixed point of one layer goes with any of the other: 94 × 324.")
def two_votes(count: int) -> str | None:
    """The number of fixed points of the graded majority with radii (2, 1) on 12 sites."""
    wide, narrow = (len(phase_space(Majority(radius), 12).fixed_points) for radius in (2, 1))
    if count == wide + narrow:
        return "You added the counts. But each fixed point of the ground goes with every one of the lifted layer."
    if count == majority_count(12, (2, 1)):
        return "The right idea, but F misses some fixed points at ξ = 2. Use the exact counts."
    return (
        None
        if count == wide * narrow
        else "The model is fixed when both layers are. How many such pairs are there?"
    )
