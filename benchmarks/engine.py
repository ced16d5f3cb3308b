"""The engine beside its peers. Every peer's result is compared with ours before it is timed."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import ca_explorer as ca
from benchmarks import peers
from benchmarks.timing import Row, check, ms, race
from ca_explorer.formats.rle import from_rle


def runner(experiment, every=1):
    """The run from a ready start, which is what the peers are given too."""
    return partial(experiment.model.run, experiment.initial, experiment.steps, every=every)


def best(ways):
    return min(zip(race(*ways.values(), rounds=3), ways, strict=True))[1]


def beside(work, experiment, peer, ways, low):
    ours, setting = runner(experiment), best(ways)
    check(ours(), ways[setting](), peer)
    a, b = race(ours, ways[setting])
    return Row(work, ms(a), f"{peer}, {setting}: {ms(b)}", b / a, low)


def beside_cellpylib(work, experiment, rule, low):
    ways = peers.in_cellpylib(rule, max(experiment.model.radii), experiment.initial, experiment.steps)
    return beside(work, experiment, "CellPyLib", ways, low)


def beside_golly(work, rule, rules):
    experiment = ca.Experiment(rule, (512, 512), steps=500)
    ours = runner(experiment, every=500)
    with tempfile.TemporaryDirectory() as folder:
        ways = peers.in_golly(rules, experiment.initial, Path(folder))
        algorithm = best({name: partial(way, 500) for name, way in ways.items()})
        golly = ways[algorithm]
        # Golly writes only the box round the live cells.
        live = np.argwhere(last := ours()[-1])
        check(last[*map(slice, live.min(axis=0), live.max(axis=0) + 1)], from_rle(golly(500)).cells, "bgolly")
        # One step stands for starting up, reading and writing, which are not counted against it.
        a, whole, overhead = race(ours, partial(golly, 500), partial(golly, 1), rounds=5)
    b = whole - overhead
    return Row(
        f"{work}, 512×512 torus, 500 steps, last frame", ms(a), f"bgolly, {algorithm}: {ms(b)}", b / a, 3
    )


def rows():
    small, square, wide = (
        ca.Experiment(ca.Wolfram(30), sites, steps=steps)
        for sites, steps in [(200, 400), (1000, 1000), (10**5, 1000)]
    )
    yield beside_cellpylib("Rule 30, 200×400", small, peers.rule_30, 25)
    yield beside("Rule 30, 200×400", small, "CAX", peers.in_cax(small.initial, 400), 1)
    yield beside_cellpylib("Rule 30, 1,000×1,000", square, peers.rule_30, 75)
    yield beside_cellpylib(
        "Chimera, ξ=30, 200×400", ca.examples.chimera(30).replace(steps=400), peers.chimera, 50
    )
    yield beside("Rule 30, 100,000×1,000", wide, "Numba loop", peers.in_numba(wide.initial, 1000), 2)
    a, b = race(runner(wide), lambda: np.ones((1001, 10**5), np.uint8))
    yield Row("Rule 30, 100,000×1,000", ms(a), f"filling the array: {ms(b)}", a / b, high=4)
    yield beside_golly(
        "Majority of radius 3", ca.Majority(3), {"Larger than Life": "R3,C0,M1,S25..49,B25..49,NM"}
    )
    yield beside_golly(
        "Life soup", ca.Life(), {"QuickLife": "B3/S23", "Larger than Life": "R1,C0,M0,S2..3,B3..3,NM"}
    )
    a, b = race(*(runner(wide.replace(model=ca.Majority(radius))) for radius in (300, 3)))
    yield Row("Majority of radius 300, 100,000×1,000", ms(a), f"radius 3: {ms(b)}", a / b, high=3)


def goal_rows():
    for work, experiment, rule in [
        ("Fig. 4A, 200×200", ca.examples.klein_four(), peers.klein_four),
        ("Fig. 4B, 200×200", ca.examples.cyclic(), peers.cyclic),
        ("Fig. 5B, 200×20", ca.examples.filtered_majority(), peers.filtered_majority),
        ("Fig. 6C, 200×400", ca.examples.confined(110), peers.confined_110),
        ("Fig. 7, 200×200", ca.examples.chimera(), peers.chimera),
    ]:
        yield beside_cellpylib(f"Further goal: {work}", experiment, rule, 100)
