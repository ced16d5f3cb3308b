"""Layered cellular automata, after García-Morales's diagrammatic approach (arXiv:1605.06937).

>>> import ca_explorer as ca
>>> ca.examples.chimera().run().shape
(201, 200)
"""

from ca_explorer import examples
from ca_explorer.engine.digits import digit, join, split
from ca_explorer.engine.graph import Graph
from ca_explorer.engine.grid import Grid
from ca_explorer.model import starts
from ca_explorer.model.couplings import Applied, Gate, Reading, Reversible, Switch
from ca_explorer.model.experiment import Experiment
from ca_explorer.model.life import Life
from ca_explorer.model.rules import Cayley, Constant, Majority, Minority, OuterTotalistic, Totalistic, Wolfram
from ca_explorer.model.tree import Model

__all__ = [
    "Applied",
    "Cayley",
    "Constant",
    "Experiment",
    "Gate",
    "Graph",
    "Grid",
    "Life",
    "Majority",
    "Minority",
    "Model",
    "OuterTotalistic",
    "Reading",
    "Reversible",
    "Switch",
    "Totalistic",
    "Wolfram",
    "digit",
    "examples",
    "join",
    "split",
    "starts",
]
