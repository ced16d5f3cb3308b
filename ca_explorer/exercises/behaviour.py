"""What several lessons ask of an answer."""

from numpy.typing import ArrayLike

from ca_explorer.engine.digits import Array, symbols
from ca_explorer.model.starts import Random
from ca_explorer.model.tree import Model


def ring_of(cells: ArrayLike, sites: int) -> Array:
    """An answer as a ring of so many 0s and 1s."""
    ring = symbols(cells, 2, "The ring")
    if ring.shape != (sites,):
        raise ValueError(
            f"The ring should be one row of {sites} sites, and yours has the shape {ring.shape}."
        )
    return ring


def agree(yours: Model, wanted: Model) -> list[bool]:
    """For each of two binary layers, whether the models step it alike on a long random ring."""
    if yours.p != 4:
        raise ValueError(f"Two layers of two symbols make 4 symbols, and your model has {yours.p}.")
    start = Random().state(4, (5000,))
    differs = yours.run(start, 1)[1] ^ wanted.run(start, 1)[1]
    return [not (differs & place).any() for place in (1, 2)]
