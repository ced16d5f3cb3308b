"""The lattice: its kind, its neighbourhoods and its edges."""

import re
from collections.abc import Callable, Iterable
from typing import Any

import ipywidgets as w

from ca_explorer import limits
from ca_explorer.engine.codes import read_code
from ca_explorer.engine.graph import Graph
from ca_explorer.engine.grid import EDGES, NEIGHBOURHOODS, Grid
from ca_explorer.engine.program import Lattice
from ca_explorer.model.carry import with_lattice
from ca_explorer.model.starts import random_words
from ca_explorer.widgets.markup import quiet
from ca_explorer.widgets.panel import Panel, offer

_NODES = 100_000


def _graph(links: Iterable[tuple[int, int]], both_ways: bool = True) -> Graph:
    pairs = list(links)
    pairs += [(b, a) for a, b in pairs] * both_ways
    adjacency: dict[int, list[int]] = {
        i: [] for i in range(limits.whole(max(map(max, pairs)), "A node", 0, _NODES) + 1)
    }
    for a, b in pairs:
        adjacency[a].append(b)
    return Graph(adjacency)


def _small_world() -> Graph:
    shortcuts = (random_words("small world", 60) % 200).reshape(-1, 2).tolist()
    return _graph([*((i, (i + 1) % 200) for i in range(200)), *shortcuts])


_KINDS: dict[str, Callable[[], Lattice]] = {
    "ring": lambda: Grid(200),
    "2D grid": lambda: Grid((100, 100)),
    "3D grid": lambda: Grid((32, 32, 32)),
    "graph": _small_world,
}
_ABOUT = {
    "ring": "Sites in a row, shown against time.",
    "2D grid": "Shown one frame at a time. A hexagonal grid is drawn sheared into a square one.",
    "3D grid": "Shown one slice of one frame at a time.",
    "graph": "Nodes are shown in a row against time. Radius r reaches the nodes within r links. Only rules that "
    "count neighbours fit; in a tied majority a node keeps its value if it can, or else takes the lowest winner.",
}


class LatticePanel(Panel):
    """Rings, grids and graphs. A rule that does not fit the lattice is refused, with the reason.

    >>> LatticePanel().close()
    """

    watches = ("experiment",)

    def build(self) -> Iterable[w.Widget]:
        self.kind = self.menu(
            "lattice", "lattice", "Where the sites are", lambda kind: self._set(_KINDS[kind]()), list(_KINDS)
        )
        self.neighbourhood = self.menu(
            "lattice", "neighbourhood", "Which sites are within radius 1", self._set_shape
        )
        tip = "Where the neighbours are, such as -1,0; 0,1. The site itself always counts"
        self.offsets = self.field("lattice", "", tip, self._set_offsets, 200)
        tip = "Beyond an edge lies the other side, a fixed symbol, or a mirror image"
        self.edges = self.menu("lattice", "edges", tip, lambda edges: self._change(edges=edges), EDGES)
        self.outside = self.field("lattice", "outside", "The symbol beyond the edges", self._set_outside, 35)
        tip = "Links such as 0-1 1-2 2-0; 3>0 means that only 3 reads 0"
        self.links = self.field("lattice", "links", tip, self._set_links, 200)
        self.about = w.HTML()
        return [
            self.row(self.kind, self.neighbourhood, self.offsets, self.edges, self.outside, self.links),
            self.about,
        ]

    def draw(self) -> None:
        lattice = self.state.experiment.lattice
        grid = isinstance(lattice, Grid)
        self.kind.value = list(_KINDS)[min(len(lattice.shape), 3) - 1 if grid else -1]
        self.about.value = quiet(_ABOUT[self.kind.value])
        if isinstance(lattice, Grid):
            names = NEIGHBOURHOODS[: {1: 1, 2: 3}.get(len(lattice.shape), 2)]
            named = isinstance(lattice.neighbourhood, str)
            offer(self.neighbourhood, [*names, "offsets"], lattice.neighbourhood if named else "offsets")
            self.offsets.value = (
                "" if named else "; ".join(",".join(map(str, at)) for at in lattice.neighbourhood)
            )
            self.edges.value, self.outside.value = lattice.edges, str(lattice.outside)
        else:
            pairs = {(a, b) for a, others in enumerate(lattice.links) for b in others}
            links = [
                f"{a}{'-' if (b, a) in pairs else '>'}{b}"
                for a, b in sorted(pairs)
                if a < b or (b, a) not in pairs
            ]
            self.links.value = " ".join(links)
        for control in self.neighbourhood, self.edges:
            self.show(control, grid)
        self.show(self.offsets, grid and self.neighbourhood.value == "offsets")
        self.show(self.outside, grid and self.edges.value == "fixed")
        self.show(self.links, not grid)

    def _set(self, lattice: Lattice) -> str:
        new, note = with_lattice(self.state.experiment, lattice)
        self.state.edit(new)
        return note

    def _change(self, **changes: Any) -> str:
        return self._set(Grid(**vars(self.state.experiment.lattice) | changes))

    def _set_shape(self, name: str) -> str:
        return self._change(
            neighbourhood=self.state.experiment.lattice.offsets(1, 1) if name == "offsets" else name
        )

    def _set_offsets(self, text: str) -> str:
        offsets = [
            offset.replace(",", " ").replace("−", "-").strip(" ()").split() for offset in text.split(";")
        ]
        if odd := [k for offset in offsets for k in offset if not re.fullmatch(r"[+-]?[0-9]{1,9}", k)]:
            raise ValueError(
                f"Offsets are whole numbers such as -1,0; 0,1, and {limits.brief(odd[0])} is none."
            )
        return self._change(neighbourhood=[list(map(int, offset)) for offset in offsets if offset])

    def _set_outside(self, text: str) -> str:
        return self._change(outside=read_code(text, "The symbol outside"))

    def _set_links(self, text: str) -> str:
        pairs = []
        for link in re.split(r"[\s,;]+", text.strip(" ,;")):
            if not (found := re.fullmatch(r"([0-9]{1,9})([->])([0-9]{1,9})", link)):
                raise ValueError(f"A link is written 0-1, or 0>1 for one way, not {limits.brief(link)}.")
            a, b = int(found[1]), int(found[3])
            pairs += [(a, b), (b, a)] if found[2] == "-" else [(a, b)]
        return self._set(_graph(pairs, both_ways=False))
