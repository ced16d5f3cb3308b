"""The colour of each symbol, the same in every view and export."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ca_explorer.engine.digits import Array

Chosen: TypeAlias = Iterable[tuple[int, str]]  # an experiment's own colours

# Paper and ink, then six of Okabe and Ito's colours for colour-blind readers. As in the paper's
# Fig. 8, 2 is green and 3 is orange.
FIRST: tuple[str, ...] = (
    "#f7f3ea",
    "#1b2f5e",
    "#009e73",
    "#e69f00",
    "#cc79a7",
    "#56b4e9",
    "#b84a00",
    "#f0e442",
)
# Each of these is the colour furthest from all before it under simulated colour blindness of three kinds.
FIRST += ("#4c1414", "#aef492", "#764cae", "#84ae5a", "#3e6868", "#764c30", "#301430", "#e6aeae")
FIRST += ("#bccae6", "#a068ae", "#7684e6", "#4c3e3e", "#76844c", "#bcca5a", "#4c4c84", "#76ca84")
# Later symbols jump about in lightness and from blue to yellow, which the common kinds of colour blindness
# spare, and a little from green to red. The jumps are powers of 1/g for g⁴ = g + 1, which spread evenly.
_JUMPS = np.array([2360945575, 3518319155, 2882110345], np.uint64)  # in 2⁻³²
_FIRST = np.array([list(bytes.fromhex(colour[1:])) for colour in FIRST])
_AXES = np.array([[150, 150, 150], [44, 38, -74], [40, -24, 0]])


def rgb(symbols: ArrayLike, chosen: Chosen = ()) -> Array:
    """The colours (..., 3) of an array of symbols."""
    x = np.asarray(symbols, np.uint64)
    shares = (x[..., None] * _JUMPS % 2**32 >> 22).astype(np.int64) - 512
    colours: Array = np.clip(132 + shares @ _AXES // 1024, 0, 255).astype(np.uint8)
    colours[x < len(FIRST)] = _FIRST[x[x < len(FIRST)]]
    for symbol, colour in chosen:
        colours[x == symbol] = list(bytes.fromhex(colour[1:]))
    return colours


def colour(symbol: int, chosen: Chosen = ()) -> str:
    """The colour of a symbol as "#rrggbb"."""
    return dict(chosen).get(symbol) or (
        FIRST[symbol] if symbol < len(FIRST) else "#" + rgb([symbol]).tobytes().hex()
    )


def ink(background: str) -> str:
    """Black or white: whichever can be read on this "#rrggbb"."""
    red, green, blue = bytes.fromhex(background[1:])
    return "#000000" if 299 * red + 587 * green + 114 * blue > 120_000 else "#ffffff"
