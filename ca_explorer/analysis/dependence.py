"""Which arrows matter: an arrow does if changing its source alone can change its target's next value."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ca_explorer.analysis.regroup import tabulated_law
from ca_explorer.engine.digits import Array, dtype_for
from ca_explorer.engine.evolve import evolve
from ca_explorer.engine.grid import Grid
from ca_explorer.engine.program import Lattice
from ca_explorer.model.compile import program_of
from ca_explorer.model.couplings import Applied, Parts
from ca_explorer.model.diagram import influences
from ca_explorer.model.edits import with_laws
from ca_explorer.model.nodes import leaves_of, update_order
from ca_explorer.model.switches import without_source
from ca_explorer.model.tree import Model

Digit = tuple[int, int]  # a place value and a number of symbols
_TRIAL_SITES = 2**13


def witness(model: Model, lattice: Lattice) -> Callable[[Digit, Digit], bool]:
    """A test of whether trial steps show one digit to influence another. True is proof; False is not."""
    if isinstance(lattice, Grid):  # whatever happens on a small torus also happens on a large one
        ndim = len(lattice.shape)
        side = min(sum(model.radii) + 1, max(2, int(256 ** (1 / ndim))))
        lattice = Grid((side,) * ndim, lattice.neighbourhood)
    program, random = program_of(model.nodes, lattice), np.random.default_rng(0)
    runs = max(8, _TRIAL_SITES // int(np.prod(lattice.shape)))
    each = (runs, *[1] * len(lattice.shape))

    def sample(p: int) -> Array:
        """States from pure noise to all but uniform, since gates open only on some of them."""
        plain = np.where(np.arange(runs).reshape(each) % 2, random.integers(p, size=each), p - 1)
        noisy = random.random((model.order, runs, *lattice.shape)) < np.linspace(0, 1, runs).reshape(each)
        return np.where(noisy, random.integers(p, size=noisy.shape), plain)

    def step(states: Array) -> Array:
        return np.asarray(evolve(program, lattice, list(states.astype(dtype_for(model.p))), 1)[1], np.int64)

    x = np.asarray(sum(sample(node.p) * node.place for node in model.nodes.values() if node.law is not None))
    before = step(x)

    @cache
    def after(place: int, p: int) -> Array:
        return step(x + (random.permutation(sample(p), axis=1) - x // place % p) * place)

    return lambda source, target: bool(
        ((after(*source) // target[0] - before // target[0]) % target[1]).any()
    )


def _reads_apart(name: str, parts: Parts) -> bool:
    """Whether the readings are independent of each other and of the rules, so that the cases tell all."""
    sources = [name, *(reading.source for reading in parts.readings)]
    return (
        len(set(sources)) == len(sources)
        and all(reading.kind != "next" for reading in parts.readings)
        and not any(isinstance(case, Applied) for case in parts.choices)
    )


def pruned(model: Model, lattice: Lattice) -> Model:
    """The same automaton with only the arrows that matter. Its couplings must read undivided layers."""
    if not (arrows := influences(model.nodes, lattice)):
        return model
    seen = witness(model, lattice)
    digit = {name: (node.place, node.p) for name, node in model.nodes.items()}
    for name in update_order(model.nodes):
        into = [arrow for arrow in arrows if arrow.target == name]
        doubtful = {arrow.source for arrow in into if not seen(digit[arrow.source], digit[name])}
        if not doubtful:
            continue
        parts = leaves_of(model.nodes)[name]
        idle = {arrow.source for arrow in into if arrow.idle}
        if _reads_apart(name, parts) and not idle:
            continue
        try:
            exact = tabulated_law(model.nodes[name], model.nodes, model.nodes, lattice)
        except ValueError as error:
            if doubtful - idle and not _reads_apart(name, parts):
                raise type(error)(f"Cannot tell whether {min(doubtful)} influences {name}. {error}") from None
            model = with_laws(model, {name: without_source(parts, idle.__contains__).law})
        else:
            if doubtful - set(Parts.of(exact).sources):
                model = with_laws(model, {name: exact})
        arrows = influences(model.nodes, lattice)
    return model
