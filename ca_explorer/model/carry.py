"""Carrying an experiment's start over to an edited model, or to another lattice."""

import numpy as np
from numpy.typing import ArrayLike

from ca_explorer import limits
from ca_explorer.engine.digits import Array, dtype_for
from ca_explorer.engine.program import Lattice
from ca_explorer.model.experiment import Experiment
from ca_explorer.model.nodes import Node, recoded, under
from ca_explorer.model.starts import Pattern, Random, Single, Start
from ca_explorer.model.tree import Model


def carried(values: ArrayLike, old: Model, new: Model, name: str | None = None) -> Array:
    """Values of the old model, or of one node of it, as values of the new.

    A node that was only split, merged or renamed keeps them; otherwise each of its layers keeps its own.
    """
    before, after = (model.root if name is None else model.nodes[name] for model in (old, new))
    if before.p != after.p or set(under(old.nodes, before.name)) == set(under(new.nodes, after.name)):
        values = recoded(values, old.nodes, before, new.nodes, after)
    return np.asarray(values).astype(dtype_for(after.p))


def _start(start: Start, old: Model, new: Model, name: str | None) -> Start:
    p = new.p if name is None else new.nodes[name].p
    if isinstance(start, Pattern):
        return Pattern(carried(start.cells, old, new, name))
    if isinstance(start, Single):
        return Single(int(carried(start.symbol, old, new, name)) or min(start.symbol, 1))
    if not isinstance(start, Random) or not start.weights:
        return start
    if p < len(start.weights):  # symbols that became one add their weights
        images = carried(np.arange(len(start.weights)), old, new, name)
        return Random(weights=np.bincount(images.astype(int), start.weights, p).tolist())
    limits.at_most(p, limits.TABLE, "The start", "weights")
    return Random(weights=np.take(start.weights, carried(np.arange(p), new, old, name).astype(int)).tolist())


def _heir(node: Node, old: Model, new: Model) -> str | None:
    """The node of the new model that stands for one of the old: of its name, or else in its very place."""
    if node.name in new.nodes:
        return node.name
    same = [x.name for x in new.nodes.values() if (x.place, x.p) == (node.place, node.p) and old.p == new.p]
    return same[0] if same else None


def with_model(experiment: Experiment, model: Model) -> Experiment:
    """The experiment with another model, and as much of its start and colours as still applies."""
    old, starts = experiment.model, {}
    for name, start in experiment.layer_starts:
        heir = _heir(old.nodes[name], old, model)
        if heir is None and old.p == model.p:  # merged away: only the cells themselves can keep the picture
            return with_model(
                experiment.replace(start=experiment.initial, layer_starts=(), painted=()), model
            )
        if heir is not None:
            starts[heir] = _start(start, old, model, name) if heir == name else start
    paint = carried([symbol for _, symbol in experiment.painted], old, model)
    return experiment.replace(
        model=model,
        start=_start(experiment.start, old, model, None),
        layer_starts=starts,
        painted=zip(dict(experiment.painted), paint.tolist(), strict=True),
        colours={symbol: colour for symbol, colour in experiment.colours if symbol < model.p},
    )


def with_lattice(experiment: Experiment, lattice: Lattice) -> tuple[Experiment, str]:
    """The experiment on another lattice, with given cells cut to fit, and a sentence if any were."""
    shape = lattice.shape

    def cut(start: Start) -> Start:
        if not isinstance(start, Pattern):
            return start
        cells = start.cells
        while cells.ndim > len(shape):
            cells = cells[len(cells) // 2]
        sides = zip(cells.shape, shape[-cells.ndim :], strict=True)
        return Pattern(
            cells[*(slice(max(0, m // 2 - n // 2), max(0, m // 2 - n // 2) + n) for m, n in sides)]
        )

    old = experiment.start, experiment.layer_starts, experiment.painted
    new = experiment.replace(
        lattice=lattice,
        start=cut(experiment.start),
        layer_starts={name: cut(start) for name, start in experiment.layer_starts},
        painted=[
            (at, x) for at, x in experiment.painted if len(at) == len(shape) and np.less(at, shape).all()
        ],
    )
    kept = old == (new.start, new.layer_starts, new.painted)
    return new, "" if kept else "Cells of the start that no longer fit were cut; Undo brings them back."
