"""The start, its seed, and the size of the run."""

import random
import re
from collections.abc import Iterable
from typing import Any

import ipywidgets as w

from ca_explorer import limits
from ca_explorer.engine.codes import read_code
from ca_explorer.engine.grid import Grid
from ca_explorer.model.carry import with_lattice
from ca_explorer.model.starts import Patches, Pattern, Random, Single, Start
from ca_explorer.widgets.panel import Panel, offer

_INHERITED = "as the whole"
# Each kind of start, with the tooltip of its one setting.
_KINDS = {
    "random": "",
    "density": "The share of sites that are not 0, from 0 to 1",
    "weights": "A weight for each symbol, separated by spaces",
    "single site": "The symbol of the site in the middle",
    "patches": "The width of each patch",
    "digits": "Cells for the middle: 0110, or 10 0 12 with spaces; / ends a row",
}
_LONGEST = 5000  # cells that the field lists


def _described(start: Start) -> tuple[str, str]:
    """A start's kind, and its setting as text."""
    match start:
        case Random(density=float(density)):
            return "density", f"{density:g}"
        case Random(weights=[*weights]):
            return "weights", " ".join(f"{weight:g}" for weight in weights)
        case Single(symbol):
            return "single site", str(symbol)
        case Patches(width):
            return "patches", str(width)
        case Pattern():
            return "digits", start.text if start.cells.size <= _LONGEST and len(start.shape) < 3 else ""
    return "random", ""


def _real(text: str) -> float:
    try:
        return float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        raise ValueError(f"{limits.brief(text)} is not a number such as 0.25 or 25%.") from None


def _parsed(kind: str, text: str) -> Start:
    match kind:
        case "density":
            return Random(density=_real(text.strip()))
        case "weights":
            return Random(
                weights=[
                    _real(word)
                    for word in re.split(r"[,;]?\s+|;" if " " in text.strip() else "[,;]", text.strip())
                ]
            )
        case "single site":
            return Single(read_code(text, "The symbol"))
        case "patches":
            return Patches(read_code(text, "The width"))
        case "digits":
            return Pattern(text)
    return Random()


class StartPanel(Panel):
    """The start of the whole or of one layer, with the seed, the sites and the steps.

    >>> StartPanel().close()
    """

    watches = ("experiment",)

    def build(self) -> Iterable[w.Widget]:
        self._layer = ""
        self.layers = self.menu("start", "start", "Set the start of the whole, or of one layer", self._choose)
        self.layers.add_class("ca-menu-70")
        self.kind = self.menu("start", "", "How the first state is made", self._set_kind)
        self.setting = self.field("start", "", "The start’s setting", self._set_setting, 100)
        self.seed = self.field("seed", "seed", "The same seed gives the same random start", self._set_seed)
        self.reseed = self.button("seed", "Reseed", "Another random start", self._reseed)
        self.unpaint = self.button(
            "paint", "Unpaint", "Remove all painted cells", lambda: self._set(painted=())
        )
        self.sites = self.field(
            "lattice", "sites", "Sites on the ring, or a grid such as 50x50", self._set_sites, 70
        )
        self.steps = self.field("steps", "steps", "Steps in time", self._set_steps)
        return [
            self.row(
                self.layers,
                self.kind,
                self.setting,
                self.seed,
                self.reseed,
                self.unpaint,
                self.sites,
                self.steps,
            )
        ]

    def draw(self) -> None:
        experiment = self.state.experiment
        own = dict(experiment.layer_starts)
        names = [
            name for name, node in experiment.model.nodes.items() if node.parent is not None or name in own
        ]
        self._layer = self._layer if self._layer in names else ""
        offer(
            self.layers,
            [("whole", ""), *((name + " •" * (name in own), name) for name in names if name)],
            self._layer,
        )
        start = own.get(self._layer) if self._layer else experiment.start
        kind, self.setting.value = _described(start) if start else (_INHERITED, "")
        offer(self.kind, [*[_INHERITED] * bool(self._layer), *_KINDS], kind)
        self.setting.tooltip = _KINDS.get(kind, "")
        self.setting.placeholder = f"{start.cells.size:,} cells" if isinstance(start, Pattern) else ""
        self.show(self.setting, bool(self.setting.tooltip))
        self.show(self.unpaint, bool(experiment.painted))
        for control in self.seed, self.reseed:
            self.show(control, any(isinstance(x, Random) for x in (experiment.start, *own.values())))
        self.seed.value, self.steps.value = str(experiment.seed), str(experiment.steps)
        self.sites.value = "×".join(map(str, experiment.lattice.shape))
        self.enable(self.sites, isinstance(experiment.lattice, Grid))

    def _set(self, **changes: Any) -> str:
        return self.state.edit(self.state.experiment.replace(**changes))

    def _choose(self, layer: str) -> None:
        self._layer = layer
        self.refresh(force=True)

    def _set_start(self, start: Start | None) -> str:
        if not self._layer:
            return self._set(start=start)
        starts = dict(self.state.experiment.layer_starts) | {self._layer: start}
        return self._set(layer_starts={name: start for name, start in starts.items() if start})

    def _set_kind(self, kind: str) -> str:
        model = self.state.experiment.model
        p = model.nodes[self._layer].p if self._layer else model.p
        if kind == "weights":
            limits.at_most(p, _LONGEST, "The field", "weights")
        first = {
            "density": "0.25",
            "weights": "3" + " 1" * min(p - 1, _LONGEST),
            "patches": "64",
            "digits": f"{p - 1} 0 1",
        }
        return self._set_start(None if kind == _INHERITED else _parsed(kind, first.get(kind, f"{p - 1}")))

    def _set_setting(self, text: str) -> str:
        return self._set_start(_parsed(self.kind.value, text))

    def _set_seed(self, text: str) -> str:
        return self._set(seed=read_code(text, "The seed"))

    def _reseed(self) -> str:
        return self._set(seed=(self.state.experiment.seed + random.randrange(1, 10_000)) % 10_000)

    def _set_steps(self, text: str) -> str:
        return self._set(steps=read_code(text, "The number of steps"))

    def _set_sites(self, text: str) -> str:
        experiment, shape = (
            self.state.experiment,
            [read_code(n, "The number of sites") for n in re.split("[x×*X]", text)],
        )
        old = experiment.lattice
        assert isinstance(old, Grid)
        neighbourhood = old.neighbourhood if len(shape) == len(old.shape) else "moore"
        new, note = with_lattice(experiment, Grid(shape, neighbourhood, old.edges, old.outside))
        self.state.edit(new)
        return note
