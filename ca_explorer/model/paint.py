"""Painting cells of the start."""

from collections.abc import Iterable

import numpy as np

from ca_explorer import limits
from ca_explorer.model.experiment import Experiment, Site
from ca_explorer.model.nodes import Node


def painted(experiment: Experiment, node: Node, sites: Iterable[Site], symbol: int) -> Experiment:
    """The experiment whose start has `symbol` at these sites in one layer, and the other layers as they were."""
    symbol, initial = limits.whole(symbol, "The symbol", 0, node.p - 1), experiment.initial
    values = {site: int(initial[site]) for site in sites}
    paint = {site: x + (symbol - x // node.place % node.p) * node.place for site, x in values.items()}
    return experiment.replace(painted=dict(experiment.painted) | paint)


def stroke(start: tuple[int, int], end: tuple[int, int]) -> list[tuple[int, int]]:
    """The cells on the line between two, so that a quick drag leaves no gaps."""
    points = np.linspace(start, end, np.abs(np.subtract(end, start)).max() + 1).round().astype(int)
    return [(row, column) for row, column in points.tolist()]
