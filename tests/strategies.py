"""Hypothesis strategies for rules, models and states on a ring."""

import random

from hypothesis import strategies as st

import ca_explorer as ca

seeds = st.integers(0, 2**32)


def code(draw, p, entries):
    return random.Random(draw(seeds)).randrange(p**entries)


@st.composite
def rules(draw, p=2, radius=2):
    left, right = draw(st.integers(0, radius)), draw(st.integers(0, radius))
    cells = left + right + 1
    kinds = ["totalistic", "outer", "majority", "minority", "constant"] + 3 * ["wolfram"] * (p**cells <= 1024)
    match draw(st.sampled_from(kinds[::-1])):
        case "wolfram":
            return ca.Wolfram(code(draw, p, p**cells), p, left, right)
        case "totalistic":
            return ca.Totalistic(code(draw, p, (p - 1) * cells + 1), p, left, right)
        case "outer":
            return ca.OuterTotalistic(code(draw, p, p * ((p - 1) * (cells - 1) + 1)), p, left, right)
        case "majority":
            return ca.Majority(p=p, left=left, right=right)
        case "minority":
            return ca.Minority(p=p, left=left, right=right)
    return ca.Constant(draw(st.integers(0, p - 1)), p)


@st.composite
def models(draw, factors=(2, 2, 3, 5), most=5, radius=2, memory=True):
    """Trees of up to `most` layers with every kind of coupling; `memory` allows higher orders in time."""
    sizes = {
        f"L{h}": p for h, p in enumerate(draw(st.lists(st.sampled_from(factors), min_size=1, max_size=most)))
    }
    leaves, turn = {name: [name] for name in sizes}, draw(st.permutations(list(sizes)))
    row, children = list(sizes), {}
    while len(row) > 2 and draw(st.booleans()):
        at, name = draw(st.integers(0, len(row) - 2)), f"G{len(children)}"
        a, b = children[name] = row[at : at + 2]
        row[at : at + 2], sizes[name], leaves[name] = [name], sizes[a] * sizes[b], leaves[a] + leaves[b]

    def reading(name, sources):
        source = draw(st.sampled_from(sources))
        ready = all(turn.index(leaf) < turn.index(name) for leaf in leaves[source])
        kind = draw(st.sampled_from(["next", "next"] * ready + ["configuration", "sum", "value"]))
        lag = draw(st.sampled_from([0, 0, 0, 1, 2])) if memory and kind != "next" else 0
        return ca.Reading(source, kind, draw(st.integers(0, radius)), draw(st.integers(0, radius)), lag)

    def key(reading):
        p, cells = sizes[reading.source], reading.left + reading.right + 1
        return draw(st.integers(0, (p - 1) * cells if reading.kind == "sum" else min(p**cells - 1, 8)))

    def case(name, sources):
        rule, alike = draw(rules(sizes[name], radius)), [s for s in sources if sizes[s] == sizes[name]]
        return ca.Applied(rule, draw(st.sampled_from(alike))) if draw(st.integers(0, 5)) == 5 else rule

    def layer(name):
        if name in children:
            return ca.Model(**{child: layer(child) for child in children[name]})
        sources = [source for source in sizes if name not in leaves[source]] + [name]
        law = case(name, sources)
        if readings := [reading(name, sources) for _ in range(draw(st.sampled_from([1, 0, 1, 2])))]:
            keys = {tuple(map(key, readings)) for _ in range(draw(st.integers(1, 4)))}
            law = ca.Switch(readings, {key: case(name, sources) for key in sorted(keys)}, law)
        return ca.Reversible(law) if memory and draw(st.integers(0, 6)) == 6 else law

    return ca.Model(**{name: layer(name) for name in row})


def state(p, shape, seed=0):
    return ca.starts.Random().state(p, shape if isinstance(shape, tuple) else (shape,), seed)
