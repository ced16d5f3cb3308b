"""The checks of lesson 4. Reading on gives the answers away."""

from collections.abc import Collection, Sequence
from itertools import product

from ca_explorer import limits
from ca_explorer.analysis.algebra import algebra_of, chein_loop, cyclic_group
from ca_explorer.exercises.feedback import exercise
from ca_explorer.model.rules import Cayley


@exercise("a list of sets", list | tuple, "There is one for each divisor of 6.")
def subgroups_of_six(subsets: Sequence[Collection[int]]) -> str | None:
    """The closed subsets of addition modulo 6."""
    for subset in subsets:
        if not isinstance(subset, set | list | tuple) or not subset or any(x not in range(6) for x in subset):
            return f"Each should be a set of symbols from 0 to 5, and {limits.brief(subset)} is not."
        for x, y in product(sorted(subset), repeat=2):
            if (x + y) % 6 not in subset:
                return f"{set(subset)} is not closed: {x} + {y} is {(x + y) % 6} modulo 6."
    for closed in algebra_of(cyclic_group(6)).closed_subsets:
        if set(closed) not in map(set, subsets):
            return f"Those are closed, but there are more. Start from {closed[:2][-1]}, and keep adding it."
    return None


@exercise("a list of three rows", list | tuple, "Subtraction modulo 3 is one such table.")
def no_identity(table: Sequence[Sequence[int]]) -> str | None:
    """A quasigroup on three symbols that is no loop."""
    algebra = algebra_of(Cayley(table))
    if len(table) != 3:
        return f"It should have 3 rows, not {len(table)}."
    if not algebra.is_quasigroup:
        return f"A symbol repeats in a row or a column: {algebra.counterexamples['quasigroup']}."
    if algebra.is_loop:
        return f"{algebra.identity} is an identity: its row and its column both read 0, 1, 2. Swap some rows."
    return None


@exercise("a tuple of three symbols", tuple | list, "One such triple is enough: this loop is no group.")
def brackets_matter(triple: Sequence[int]) -> str | None:
    """Three symbols of the Moufang loop that do not associate."""
    if len(triple) != 3:
        return f"Give three symbols, not {len(triple)}."
    table, (x, y, z) = chein_loop().table, (limits.whole(s, "A symbol", 0, 11) for s in triple)
    if (product := table[table[x, y], z]) != table[x, table[y, z]]:
        return None
    if max(x, y, z) < 6:
        return f"Both ways give {product}. The symbols 0 to 5 form a group, so bring in one from 6 to 11."
    return (
        f"Both ways give {product}. Try three different symbols, none of them 0 or a product of the others."
    )
