"""Why a cell has its value: what each layer read, which case applied, and which entry gave the result."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, reduce

import numpy as np

from ca_explorer.engine.codes import code_text
from ca_explorer.engine.digits import Array
from ca_explorer.engine.program import Fill, Lattice, Lookup
from ca_explorer.model.couplings import Applied, Parts, Reading, rule_of
from ca_explorer.model.experiment import Site
from ca_explorer.model.nodes import Node, leaves_of, under
from ca_explorer.model.rules import Rule
from ca_explorer.model.tree import Model


@dataclass(frozen=True)
class Reason:
    """How one layer came to its `value`, in sentences, with the (steps back, site) of each cell it read."""

    layer: Node
    value: int
    text: str
    read: frozenset[tuple[int, Site]]


def _number(cells: Sequence[int], p: int) -> int:
    return reduce(lambda n, y: n * p + y, cells, 0)


def _written(cells: Sequence[int], p: int) -> str:
    text = (" " if p > 10 else "").join(map(str, cells))
    return text if len(text) <= 25 else f"{text[:10]}…{text[-10:]}"


def _apply(rule: Rule, cells: list[int], own: int, lattice: Lattice) -> tuple[int, str]:
    """The rule's result for one neighbourhood, and how it follows."""
    update = rule.update(range(1), lattice)
    if isinstance(update, Fill):
        return update.symbol, f"it is {rule.label}"
    if isinstance(update, Lookup):
        n, seen = {
            "configuration": (_number(cells, rule.p), _written(cells, rule.p)),
            "sum": (sum(cells), f"the sum {sum(cells)}"),
            "outer": (own + rule.p * (sum(cells) - own), f"{own} amid a sum of {sum(cells) - own}"),
        }[update.read.kind]
        return int(update.table[n]), f"{rule.label} sees {seen}, and its entry {n} is {update.table[n]}"
    counts = np.bincount(cells, minlength=rule.p)
    most = getattr(update, "most", True)
    winner = int((np.argmax if most else np.argmin)(2 * counts + (np.arange(rule.p) == own)))
    tie = ", by the tie rule" * int((counts == counts[winner]).sum() > 1)
    rank = "commonest" if most else "rarest"
    return winner, f"{rule.label} finds {winner} the {rank} ({counts[winner]} of {len(cells)} cells{tie})"


def explain(model: Model, lattice: Lattice, states: Sequence[Array], site: Site) -> list[Reason]:
    """For each undivided layer, why `site` takes its value in the state that follows `states`."""
    laws = leaves_of(model.nodes)

    @cache
    def reason(name: str) -> Reason:
        node, parts, read = model.nodes[name], laws[name], set[tuple[int, Site]]()

        def cells(source: Node, left: int = 0, right: int = 0, lag: int = 0) -> list[int]:
            sites, state = lattice.around(site, left, right), states[max(0, len(states) - 1 - lag)]
            read.update((1 + lag, at) for at in sites if at is not None)
            return [
                (lattice.outside if at is None else int(state[at])) // source.place % source.p for at in sites
            ]

        def number(reading: Reading) -> int:
            source = model.node(reading.source)
            if reading.kind == "next":
                leaves = [reason(leaf) for leaf in under(model.nodes, source.name)]
                read.update(*(leaf.read for leaf in leaves))
                return sum(leaf.value * leaf.layer.place for leaf in leaves) // source.place
            seen = cells(source, reading.left, reading.right, reading.lag)
            return sum(seen) if reading.kind == "sum" else _number(seen, source.p)

        key = tuple(map(number, parts.readings))
        case = dict(parts.cases).get(key, parts.default)
        rule, source = rule_of(case), model.node(case.source) if isinstance(case, Applied) else node
        value, text = _apply(rule, cells(source, rule.left, rule.right), cells(source)[0], lattice)
        text = f"{_case(parts, key)}{f'on layer {source.name}, ' if source is not node else ''}{text}."
        if parts.reversible:
            (before,) = cells(node, lag=1)
            value = (value - before) % node.p
            text += f" Less its earlier value {before}, modulo {node.p}, that is {value}."
        return Reason(node, value, text, frozenset(read))

    return [reason(name) for name in laws]


def _case(parts: Parts, key: tuple[int, ...]) -> str:
    if not key:
        return ""
    seen = " and ".join(f"{r.label} is {code_text(n, 24)}" for r, n in zip(parts.readings, key, strict=True))
    return f"{seen}, so {'that case' if key in dict(parts.cases) else 'the rule for elsewhere'} applies: "
