"""The paper's count of the majority rule's fixed points, and the entropy that is lost in reaching one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from html import escape
from operator import ne

import numpy as np

from ca_explorer import limits
from ca_explorer.analysis.decomposition import runnable
from ca_explorer.analysis.enumeration import phase_space
from ca_explorer.analysis.reports import count_text, html_table
from ca_explorer.engine.digits import Array
from ca_explorer.engine.grid import Grid
from ca_explorer.engine.program import Lattice
from ca_explorer.model.couplings import Law
from ca_explorer.model.nodes import leaves_of
from ca_explorer.model.rules import Majority
from ca_explorer.model.switches import without_source
from ca_explorer.model.tree import Layer, Model

__all__ = ["Additivity", "additivity", "entropy_change", "majority_count"]

_SITES = 100_000


def majority_count(sites: int, radius: int | Sequence[int]) -> int:
    """The paper's F(N, ξ), or for several radii the product that a graded model has.

    It counts the fixed points whose domains are all longer than ξ. From ξ = 2 on there can be others.

    >>> majority_count(200, 30), majority_count(8, (2, 1))
    (8710902, 1196)
    """
    if isinstance(radius, list | tuple | range):
        return math.prod(majority_count(sites, limits.whole(each, "A radius")) for each in radius)
    sites = limits.at_most(limits.whole(sites, "The number of sites", 1), _SITES, "The ring", "sites")
    xi = limits.whole(radius, "The radius", 0, limits.RADIUS)
    total, n, binomial = 2, sites, 1
    for k in range(2, sites // (xi + 1) + 1, 2):  # k = 2ℓ domains; each binomial (n, k) follows from the last
        binomial = binomial * math.perm(n - k + 2, 2 * xi + 2) // (math.perm(n, 2 * xi) * (k - 1) * k)
        n -= 2 * xi
        total += 2 * sites * binomial // n
    return total


def entropy_change(fixed_points: int, p: int, sites: int) -> float:
    """ΔS = ln(`fixed_points` / pᴺ), for N `sites` of `p` symbols; −∞ if there is no fixed point.

    >>> round(entropy_change(majority_count(200, 30), 2, 200), 2)
    -122.65
    """
    count = limits.whole(fixed_points, "The number of fixed points")
    whole = limits.whole(sites, "The number of sites", 1) * math.log(limits.whole(p, "p", 2))
    return math.log(count) - whole if count else -math.inf


def entropy_text(change: float) -> str:
    """An entropy change as tables show it."""
    return f"{round(change, 3) + 0:.3f}".replace("-", "−") if math.isfinite(change) else "none"


def alone(model: Model) -> dict[str, Law]:
    """Each undivided layer without its arrows: one that switches follows the rule of its first case."""
    return {
        name: without_source(parts, partial(ne, name)).law for name, parts in leaves_of(model.nodes).items()
    }


def vote_radius(law: Law, lattice: Lattice) -> int | None:
    """The ξ of a law to which F applies: a symmetric majority of two symbols on a ring."""
    if type(law) is Majority and law.p == 2 and law.left == law.right:
        return law.left if isinstance(lattice, Grid) and lattice == Grid(lattice.shape[0]) else None
    return None


@dataclass(frozen=True)
class Count:
    """The fixed points of one layer alone: their `exact` number and ΔS; F, and one that it has `missed`."""

    name: str
    exact: int
    entropy: float
    formula: int | None
    missed: str | None


def _missed(fixed: Array, radius: int) -> str | None:
    """The first of these states of a ring that has a domain of `radius` sites or fewer."""
    walls, short = fixed != np.roll(fixed, 1, axis=1), np.zeros(len(fixed), bool)
    for length in range(1, min(radius, fixed.shape[1]) + 1):
        short |= (walls & np.roll(walls, length, axis=1)).any(axis=1)
    return "".join(map(str, fixed[short.argmax()])) if short.any() else None


@dataclass(frozen=True)
class Additivity:
    """The `exact` number of a model's fixed points and their ΔS, `entropy`, beside those of its `layers`.

    >>> from ca_explorer import examples
    >>> graded = additivity(examples.graded_majority((2, 1)).model, 8)
    >>> graded.exact, graded.product, [layer.formula for layer in graded.layers]
    (1288, 1288, [26, 46])
    """

    exact: int
    entropy: float
    layers: tuple[Count, ...]

    @property
    def product(self) -> int:
        """The number of fixed points that there would be without arrows."""
        return math.prod(layer.exact for layer in self.layers)

    @property
    def entropy_sum(self) -> float:
        """The sum of the layers' ΔS, which is the model's own if it is graded."""
        return sum(layer.entropy for layer in self.layers)

    def __repr__(self) -> str:
        return (
            f"<{self.exact:,} fixed points, ΔS {entropy_text(self.entropy)}; "
            f"without arrows {self.product:,}, ΔS {entropy_text(self.entropy_sum)}>"
        )

    def _repr_html_(self) -> str:
        formulas = [layer.formula or 0 for layer in self.layers]
        rows = [(f"{x.name} alone", x.exact, x.entropy, x.formula or 0) for x in self.layers]
        if len(rows) > 1:
            rows.append(("all, without arrows", self.product, self.entropy_sum, math.prod(formulas)))
            rows.append(("the model", self.exact, self.entropy, 0))
        cells = [(x, count_text(n), entropy_text(s), count_text(f) if f else "") for x, n, s, f in rows]
        head = ["Layer", "Fixed points", "ΔS", "F"]
        table = html_table(head[: 3 + any(formulas)], (row[: 3 + any(formulas)] for row in cells))
        remarks = [
            f"F misses {x.exact - (x.formula or 0):,} of {x.name}’s fixed points, such as {x.missed}: "
            "they have domains no longer than ξ."
            for x in self.layers
            if x.missed
        ]
        if len(self.layers) > 1:
            adds = "is the sum of the layers’" if self.exact == self.product else "is not additive"
            remarks.append(f"The model’s entropy change {adds}." * bool(self.exact or self.product))
        return table + "".join(f"<p>{escape(remark)}</p>" for remark in remarks)


def additivity(model: Layer, lattice: Lattice | int | tuple[int, ...]) -> Additivity:
    """Whether entropy adds up: the fixed points of a model on a small lattice, and of each layer alone.

    A layer alone follows the rule of its first case everywhere, so a gate is always open.

    >>> from ca_explorer import examples
    >>> additivity(examples.filtered_majority((2, 1)).model, 8)
    <225 fixed points, ΔS −5.674; without arrows 1,288, ΔS −3.930>
    """
    lattice = lattice if isinstance(lattice, Lattice) else Grid(lattice)
    model, sites = runnable(model, lattice), math.prod(lattice.shape)
    exact, layers = phase_space(model, lattice).fixed_count, []
    for name, law in alone(model).items():
        node, own = model.nodes[name], lattice
        if isinstance(lattice, Grid):
            own = replace(lattice, outside=lattice.outside // node.place % node.p)
        space, xi = phase_space(Model.of([(name, law)]), own), vote_radius(law, lattice)
        count, missed = space.fixed_count, _missed(space.fixed_points, xi) if xi else None
        formula = None if xi is None else majority_count(sites, xi)
        layers.append(Count(name, count, entropy_change(count, node.p, sites), formula, missed))
    return Additivity(exact, entropy_change(exact, model.p, sites), tuple(layers))
