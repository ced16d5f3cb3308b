"""The diagram panel: select layers, change the tree, and draw arrows."""

from collections.abc import Callable, Iterable
from functools import partial

import ipywidgets as w

from ca_explorer.analysis.decomposition import factorisations, merge_node, split_node
from ca_explorer.model import edits, wiring
from ca_explorer.model.diagram import Arrow
from ca_explorer.model.edits import Edited
from ca_explorer.model.rules import Majority, Wolfram
from ca_explorer.pictures.diagram import layout
from ca_explorer.widgets.markup import quiet, title
from ca_explorer.widgets.panel import Action, Panel, offer
from ca_explorer.widgets.tree_figure import TreeFigure

_KEY = "● a CA by itself   ○ depends on others   → influences"


class DiagramPanel(Panel):
    """The tree of layers. Click a node to select it; the menus do from the keyboard what clicks do.

    >>> DiagramPanel().close()
    """

    def build(self) -> Iterable[w.Widget]:
        self._source: str | None = None  # of the arrow being drawn
        self.figure = TreeFigure(partial(self.act, self.click), partial(self.act, self._erase))
        self.key = w.HTML()
        self.layers = self.menu("select", "", "The selected layer", self.state.select)
        self.beside = self._edit(
            "Add beside", "Add a layer to the right of this one", self._add, edits.add_beside
        )
        self.under = self._edit(
            "Add under", "Add a layer one rank below this node", self._add, edits.add_under
        )
        self.left = self._edit("←", "Move this layer left, towards the ground", self._apply, edits.move, -1)
        self.right = self._edit("→", "Move this layer right", self._apply, edits.move, 1)
        self.remove = self._edit("Remove", "Remove this layer", self._apply, edits.remove)
        tip = "Draw or erase an arrow: press this, click its source, then click its target"
        self.arrow = self.control("arrows", w.ToggleButton(description="Arrow"), tip, self._arm)
        self.targets = self.menu(
            "arrows", "", "Draw or erase an arrow from or to the selected layer", self._aim
        )
        self.split = self.menu(
            "decompose", "", "Split this layer into factors; the picture stays", self._split
        )
        self.merge = self.button("decompose", "Merge", "Make one rule of this node’s layers", self._merge)
        self.fold = self.button("decompose", "Fold", "Hide or show this node’s layers", self._fold)
        self.layers.add_class("ca-menu-100")
        for menu in self.targets, self.split:
            menu.add_class("ca-menu-70")
        return [
            w.Box([self.figure], _dom_classes=["ca-tree-frame"]),
            self.key,
            self.row(self.beside, self.under, self.remove, self.left, self.right, self.arrow),
            self.row(self.layers, self.targets, self.split, self.merge, self.fold),
        ]

    def _edit(self, text: str, tip: str, action: Action, *arguments: object) -> w.Button:
        return self.button("layers", text, tip, partial(action, *arguments))

    def draw(self) -> None:
        experiment, node = self.state.experiment, self.state.node
        drawing = layout(experiment.model, experiment.lattice)
        shown = [dot.node for dot in drawing.dots]
        self._arrows = {(curve.arrow.source, curve.arrow.target): curve.arrow for curve in drawing.curves}
        if self._source not in [other.name for other in shown]:
            self._source = None
        self.figure.show(drawing, self._source if self.arrow.value else node.name, self.arrow.value)
        self.key.value = quiet(self._key())
        offer(self.layers, [(title(other), other.name) for other in shown], node.name)
        apart = [other for other in shown if not other.contains(node) and not node.contains(other)]
        ends = {f"to {title(other)}": (node.name, other.name) for other in apart}
        ends |= {f"from {title(other)}": (other.name, node.name) for other in apart}
        aims = [
            (f"{'erase' if pair in self._arrows else 'draw'} {text}", pair) for text, pair in ends.items()
        ]
        offer(self.targets, [("Arrows", ()), *aims], ())
        ways = factorisations(node.p) if node.law else []
        offer(self.split, [("Split", ()), *((" × ".join(map(str, way)), way) for way in ways[:200])], ())
        self.fold.description = "Unfold" if node.folded else "Fold"
        row = [] if node.parent is None else experiment.model.nodes[node.parent].children
        for control, usable in (
            (self.remove, row),
            (self.left, node.name in row[1:]),
            (self.right, node.name in row[:-1]),
            (self.arrow, len(shown) > 1),
            (self.targets, aims),
            (self.split, ways),
            (self.merge, node.children),
            (self.fold, node.children),
        ):
            self.enable(control, bool(usable))

    def _key(self) -> str:
        if self.arrow.value:
            if self._source is None:
                return "Click the arrow’s source, or × to erase an arrow."
            return f"Now click the layer that {self._source} should influence."
        for arrow in self._arrows.values():
            if arrow.idle:
                return f"Dashed: {arrow.target} behaves alike whatever {arrow.source} holds, so it has no effect."
        for arrow in self._arrows.values():
            if arrow.through and arrow.target == self.state.selected:
                return f"{arrow.source} reaches {arrow.target} through the next value of {arrow.through}."
        return _KEY

    def click(self, name: str) -> str | None:
        """What a click on a node does: select it, or make it an end of the arrow being drawn."""
        if not self.arrow.value:
            if self.state.allows("select"):
                self.state.select(name)
        elif self._source not in (None, name):
            return self._toggle(str(self._source), name)
        else:
            self._source = name if self._source is None else None
            self.refresh(force=True)
        return None

    def _arm(self, on: bool) -> None:
        self._source = None
        with self.quietly():
            self.arrow.value = on
        self.refresh(force=True)

    def _aim(self, ends: tuple[str, ...]) -> str:
        return self._toggle(*ends) if ends else ""

    def _erase(self, arrow: Arrow) -> str:
        return self._toggle(arrow.source, arrow.target)

    def _toggle(self, source: str, target: str) -> str:
        experiment = self.state.experiment
        self._arm(False)
        if (source, target) in self._arrows:
            return self.state.edit(wiring.remove_arrow(experiment.model, source, target))
        return self.state.edit(wiring.add_arrow(experiment, source, target))

    def _apply(self, edit: Callable[..., Edited], *arguments: object) -> str:
        return self.state.edit(edit(self.state.experiment.model, self.state.selected, *arguments))

    def _add(self, edit: Callable[..., Edited]) -> str:
        rule = Wolfram(110) if self.state.experiment.lattice.is_line else Majority(1)
        return self._apply(edit, rule)

    def _split(self, factors: tuple[int, ...]) -> str:
        return self._apply(split_node, factors, self.state.experiment.lattice) if factors else ""

    def _merge(self) -> str:
        return self._apply(merge_node, self.state.experiment.lattice)

    def _fold(self) -> str:
        node = self.state.node
        return self.state.edit(
            Edited(edits.folded(self.state.experiment.model, node.name, not node.folded), node.name)
        )
