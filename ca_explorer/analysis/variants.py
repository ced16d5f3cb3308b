"""Variants of an experiment with one rule changed, and their runs in batches."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

import numpy as np

from ca_explorer.engine.batch import evolve_all
from ca_explorer.engine.codes import read_code, vector_of
from ca_explorer.engine.digits import Array
from ca_explorer.engine.program import Lattice
from ca_explorer.model.compile import program_of
from ca_explorer.model.couplings import Applied, Parts, rule_of
from ca_explorer.model.edits import with_layer
from ca_explorer.model.experiment import Experiment
from ca_explorer.model.nodes import leaves_of
from ca_explorer.model.reshape import with_vector
from ca_explorer.model.rules import Constant, Rule, Totalistic, Wolfram
from ca_explorer.model.starts import Random
from ca_explorer.model.tree import Model


def _parts(model: Model, layer: str) -> Parts:
    law = model.node(layer).law
    if law is None:
        names = ", ".join(map(repr, leaves_of(model.nodes)))
        raise ValueError(f"A layer made of others has no rule of its own. Choose one of {names}.")
    return Parts.of(law)


def rule_at(model: Model, layer: str, case: int = 0) -> Rule:
    """The rule of a layer; in a switch, that of one case, and beyond the cases the default."""
    choices = _parts(model, layer).choices
    return rule_of(choices[min(case, len(choices) - 1)])


def with_rule(model: Model, layer: str, rule: Rule, case: int = 0) -> Model:
    """The model with another rule in the place of `rule_at`."""
    parts = _parts(model, layer)
    choices, case = parts.choices, min(case, len(parts.cases))
    old = choices[case]
    choices[case] = Applied(rule, old.source) if isinstance(old, Applied) else rule
    return with_layer(model, layer, parts.choosing(choices).law)


def entries(rule: Rule, lattice: Lattice) -> int:
    """The length of a rule's vector; 0 for a vote or a constant."""
    if isinstance(rule, Wolfram):
        return len(rule.vector)
    return rule.entries(lattice) if isinstance(rule, Totalistic) else 0


def weight(experiment: Experiment) -> int:
    """How many symbols it takes to hold an experiment's tables and its history."""
    cases = [case for parts in leaves_of(experiment.model.nodes).values() for case in parts.choices]
    return experiment.cells + sum(entries(rule_of(case), experiment.lattice) for case in cases)


def with_code(rule: Rule, code: int | str, lattice: Lattice) -> Rule:
    """The rule of the same kind and radii with another code."""
    if not (size := entries(rule, lattice)):
        raise ValueError(f"{rule!r} has no code to vary. Use a Wolfram or a totalistic rule in its place.")
    return with_vector(rule, vector_of(read_code(code), rule.p, size))


def family(rule: Rule, lattice: Lattice) -> Rule:
    """Code 0 of the rule's kind. A vote or a constant belongs to the elementary or the totalistic rules."""
    if entries(rule, lattice):
        return with_code(rule, 0, lattice)
    shape = (rule.p, 1, 1) if isinstance(rule, Constant) else (rule.p, rule.left, rule.right)
    return Wolfram(0) if lattice.is_line and shape == (2, 1, 1) else Totalistic(0, *shape)


def relatives(rule: Rule, lattice: Lattice, count: int, seed: int = 0) -> list[Rule]:
    """All rules of this kind and radii if there are no more than `count`, or else a sample of as many."""
    size = entries(rule, lattice)
    if size <= count.bit_length() and rule.p**size <= count:
        return [with_code(rule, code, lattice) for code in range(rule.p**size)]
    found: dict[Rule, None] = {}
    drawn = 0
    while len(found) < count:
        found[with_vector(rule, Random().state(rule.p, (size,), f"{seed}:{drawn}"))] = None
        drawn += 1
    return list(found)


@cache
def elementary_classes() -> tuple[int, ...]:
    """The lowest code in each class of elementary rules that mirroring, or swapping 0 and 1, makes alike.

    >>> len(elementary_classes())
    88
    """

    def lowest(table: Array) -> int:
        return min(Wolfram.from_table(x).code for t in (table, table.T) for x in (t, 1 - np.flip(t)))

    return tuple(sorted({lowest(Wolfram(code).table) for code in range(256)}))


def histories(experiments: Sequence[Experiment]) -> list[Array]:
    """Each experiment's run. Those that differ only in their codes and starts run together."""
    groups: dict[tuple[Lattice, int], list[int]] = defaultdict(list)
    for i, experiment in enumerate(experiments):
        groups[experiment.lattice, experiment.steps].append(i)
    runs: dict[int, Array] = {}
    for (lattice, steps), group in groups.items():
        programs = [program_of(experiments[i].model.nodes, lattice) for i in group]
        starts = [experiments[i].initial for i in group]
        runs |= {group[k]: history for k, history in evolve_all(programs, lattice, starts, steps)}
    return [runs[i] for i in range(len(experiments))]
