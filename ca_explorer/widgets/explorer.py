"""The Explorer: all the panels on one state."""

from collections.abc import Collection, Iterable
from typing import Any

import ipywidgets as w

from ca_explorer.engine.digits import Array
from ca_explorer.model.experiment import Experiment
from ca_explorer.model.tree import Layer
from ca_explorer.widgets.algebra import AlgebraPanel
from ca_explorer.widgets.compare import ComparePanel
from ca_explorer.widgets.damage import DamagePanel
from ca_explorer.widgets.diagram import DiagramPanel
from ca_explorer.widgets.equations import EquationsPanel
from ca_explorer.widgets.explanation import ExplanationPanel
from ca_explorer.widgets.files import FilesPanel
from ca_explorer.widgets.fixed_points import FixedPointsPanel
from ca_explorer.widgets.gallery import GalleryPanel
from ca_explorer.widgets.guide import GuidePanel
from ca_explorer.widgets.lattice import LatticePanel
from ca_explorer.widgets.layer import LayerPanel
from ca_explorer.widgets.measures import MeasuresPanel
from ca_explorer.widgets.panel import Panel
from ca_explorer.widgets.play import PlayPanel
from ca_explorer.widgets.python import PythonPanel
from ca_explorer.widgets.spacetime import SpacetimePanel
from ca_explorer.widgets.start import StartPanel
from ca_explorer.widgets.state import State
from ca_explorer.widgets.structure import StructurePanel
from ca_explorer.widgets.toolbar import ToolbarPanel

TABS: dict[str, type[Panel]] = {
    "How to read this": GuidePanel,
    "Equations": EquationsPanel,
    "Browse": GalleryPanel,
    "Compare": ComparePanel,
    "Damage": DamagePanel,
    "Measures": MeasuresPanel,
    "Structure": StructurePanel,
    "Algebra": AlgebraPanel,
    "Fixed points": FixedPointsPanel,
    "Lattice": LatticePanel,
    "Python": PythonPanel,
}


class Explorer(Panel):
    """Build a layered automaton by clicking its diagram, and watch it run.

    It opens on an experiment, a model or a rule, or else on the chimera. `tabs` lists the titles of the
    tabs to offer. Controls named in `hide` are not shown and those in `lock` cannot be used; `only` locks
    all others that would change the experiment. `layer` is selected first.

    >>> from ca_explorer import examples
    >>> explorer = Explorer(examples.confined(110), only=["radius"], layer="ground", tabs=[])
    >>> explorer.history.shape
    (401, 200)
    >>> explorer.experiment = examples.klein_four()
    >>> explorer.close()
    """

    watches = ("selected",)

    def __init__(
        self,
        experiment: Experiment | Layer | None = None,
        *,
        layer: str | None = None,
        tabs: Collection[str] | None = None,
        hide: Collection[str] = (),
        lock: Collection[str] = (),
        only: Collection[str] | None = None,
    ) -> None:
        self._titles = list(TABS if tabs is None else [tabs] if isinstance(tabs, str) else tabs)
        if unknown := [title for title in self._titles if title not in TABS]:
            raise ValueError(f"There is no tab {unknown[0]!r}; there are {', '.join(TABS)}.")
        super().__init__(State(experiment, layer=layer, hide=hide, lock=lock, only=only))

    @property
    def experiment(self) -> Experiment:
        """The experiment on the screen. Assigning one, or a model, shows it."""
        return self.state.experiment

    @experiment.setter
    def experiment(self, experiment: Experiment | Layer) -> None:
        self.state.open(experiment)

    @property
    def history(self) -> Array:
        """The run on the screen, which cannot be written to."""
        return self.state.history

    def build(self) -> Iterable[w.Widget]:
        state = self.state
        self.spacetime = SpacetimePanel(
            state
        )  # panels redraw in the order made, and the plot should be first
        self.toolbar, self.files = ToolbarPanel(state), FilesPanel(state)
        self.diagram, self.layer = DiagramPanel(state), LayerPanel(state)
        self.play = PlayPanel(state)
        self.start, self.explanation = StartPanel(state), ExplanationPanel(state)
        self.tabs = {title: TABS[title](state, shown=not i) for i, title in enumerate(self._titles)}
        self.tab_bar = w.Tab(list(self.tabs.values()), titles=self._titles, _dom_classes=["ca-tabs"])
        self.tab_bar.observe(self._turn, "selected_index")
        self.show(self.tab_bar, bool(self.tabs))
        for card in self.diagram, self.layer:
            card.add_class("ca-card")
        left = w.VBox([self.diagram, self.layer], _dom_classes=["ca-left"])
        right = w.VBox([self.spacetime, self.explanation, self.start], _dom_classes=["ca-right"])
        top = w.HBox([self.toolbar, self.play, self.files], _dom_classes=["ca-top"])
        return [top, w.HBox([left, right], _dom_classes=["ca-main"]), self.tab_bar]

    def draw(self) -> None:
        """Each panel draws itself."""

    def _turn(self, change: Any) -> None:
        with self.busy():
            for i, panel in enumerate(self.tabs.values()):
                panel.shown = i == change.new
