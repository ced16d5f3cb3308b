"""One changed cell, and how far the change spreads in each layer."""

from collections.abc import Iterable

import ipywidgets as w
import numpy as np

from ca_explorer.analysis.comparison import damage, reached
from ca_explorer.engine.codes import read_code
from ca_explorer.model.experiment import Site, valid_site
from ca_explorer.pictures.pixels import plane
from ca_explorer.widgets.markup import DIFFERENCE, figure, quiet, title
from ca_explorer.widgets.panel import Panel, offer


class DamagePanel(Panel):
    """Change one cell of the start in the selected layer: the damage can only travel along the arrows.

    >>> DamagePanel().close()
    """

    watches = ("experiment", "run", "frame", "selected", "pinned")

    def build(self) -> Iterable[w.Widget]:
        self.layers = self.menu(
            "select", "change layer", "The layer in which one cell is changed", self.state.select
        )
        tip = "The site that is changed; a click on the plot chooses it too"
        self.site = self.field(None, "at site", tip, self._set_site, 70)
        self.pictures = w.HTML()
        return [self.row(self.layers, self.site), self.pictures]

    @property
    def _site(self) -> Site:
        return (
            self.state.pinned[1:]
            if self.state.pinned
            else tuple(n // 2 for n in self.state.history.shape[1:])
        )

    def draw(self) -> None:
        state, model = self.state, self.state.experiment.model
        offer(
            self.layers,
            [(title(node), name) for name, node in model.nodes.items() if node.coordinates],
            state.selected,
        )
        self.site.value = "; ".join(map(str, self._site))
        spread = damage(state.experiment, state.selected, self._site, (*state.run.past, state.history[0]))
        within = reached(model, state.selected, state.experiment.lattice)
        parts = [quiet("Red cells change when that one cell of the start is raised by 1.")]
        for name, differs in spread.items():
            count = f"{differs.sum():,} differ" if name in within else "no arrow leads here"
            cells = plane(differs.view(np.uint8), state.frame, self._site[0])
            parts.append(figure(cells, DIFFERENCE, f"{title(model.nodes[name])}: {count}", 210))
        self.pictures.value = "".join(parts)

    def _set_site(self, text: str) -> None:
        site = tuple(read_code(n, "A site") for n in text.split(";"))
        self.state.pinned = 0, *valid_site(site, self.state.experiment.lattice)
