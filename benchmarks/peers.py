"""The same work in other tools. Each function returns its ways of doing the work, by the name of the setting."""

import subprocess
from functools import partial
from pathlib import Path

import cellpylib
import jax
import numba
import numpy as np
from cax.cs.elementary import Elementary
from flax import nnx

from ca_explorer.formats.rle import to_rle


def elementary(code, n):
    left, own, right = n
    return code >> (4 * left + 2 * own + right) & 1


def vote(n, layer):
    return int(2 * np.count_nonzero(n & 1 << layer) > len(n))


def middle(n, layer):
    return [x >> layer & 1 for x in n[len(n) // 2 - 1 : len(n) // 2 + 2].tolist()]


# The models written for CellPyLib, as functions of a neighbourhood, a site and a time.
def rule_30(n, *_):
    return elementary(30, n.tolist())


def klein_four(n, *_):
    return n[1] ^ n[2]


def cyclic(n, *_):
    return (n[1] + n[2]) % 4


def filtered_majority(n, *_):
    return vote(n, 0) and 1 + 2 * (sum(middle(n, 1)) > 1)


def confined_110(n, *_):
    return vote(n, 0) and 1 + 2 * elementary(110, middle(n, 1))


def chimera(n, *_):
    return 1 + 4 * elementary(105, middle(n, 2)) if vote(n, 0) else 2 * (1 - vote(n, 1))


def in_cellpylib(rule, radius, initial, steps):
    settings = {"memoised": True, "recursive": "recursive", "not memoised": False}
    return {
        name: partial(cellpylib.evolve, initial[None], steps + 1, rule, radius, memoize)
        for name, memoize in settings.items()
    }


def in_cax(initial, steps):
    system = Elementary(wolfram_code=Elementary.wolfram_code_from_rule_number(30), rngs=nnx.Rngs(0))
    start = jax.numpy.asarray(initial[:, None], float)

    # One jax.jit round CAX's own step spares it the cost of walking its module on each call.
    @jax.jit
    def run(state):
        later = jax.lax.scan(lambda x, _: (system._step(x),) * 2, state, length=steps)[1]
        return jax.numpy.concatenate([state[None], later])[..., 0]

    run(start)
    return {"compiled": lambda: np.asarray(run(start))}


@numba.njit
def _loop(history, table):
    sites = history.shape[1]
    for t in range(len(history) - 1):
        x, y = history[t], history[t + 1]
        y[0] = table[4 * x[-1] + 2 * x[0] + x[1]]
        for j in range(1, sites - 1):
            y[j] = table[4 * x[j - 1] + 2 * x[j] + x[j + 1]]
        y[-1] = table[4 * x[-2] + 2 * x[-1] + x[0]]


def in_numba(initial, steps):
    def run():
        history = np.empty((steps + 1, len(initial)), np.uint8)
        history[0] = initial
        _loop(history, np.array([30 >> n & 1 for n in range(8)], np.uint8))
        return history

    run()
    return {"compiled": run}


def in_golly(rules, initial, folder: Path):
    """For each algorithm and its rule string, a function from the number of steps to the last frame as RLE."""

    def run(algorithm, steps):
        start, end = folder / f"{algorithm}.rle", folder / "end.rle"
        command = ["bgolly", "-q", "-q", "-a", algorithm, "-m", str(steps), "-o", end, start]
        subprocess.run(command, check=True, capture_output=True)
        return end.read_text()

    for algorithm, rule in rules.items():
        torus = "T{1},{0}".format(*initial.shape)
        (folder / f"{algorithm}.rle").write_text(to_rle(initial, f"{rule}:{torus}", 2))
    return {algorithm: partial(run, algorithm) for algorithm in rules}
