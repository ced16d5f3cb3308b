"""Examples, New, Undo and Redo."""

from collections.abc import Iterable
from functools import cache

import ipywidgets as w

from ca_explorer import examples
from ca_explorer.model.experiment import Experiment
from ca_explorer.model.rules import Wolfram
from ca_explorer.widgets.panel import Panel


@cache
def _titles() -> dict[Experiment, str]:
    return {example(): title for title, example in examples.MENU.items()}


class ToolbarPanel(Panel):
    """A menu of the paper's examples, and New, Undo and Redo.

    >>> ToolbarPanel().close()
    """

    watches = ("experiment",)

    def build(self) -> Iterable[w.Widget]:
        options = [("Open an example…", ""), *((title, title) for title in examples.MENU)]
        self.examples = self.menu("examples", "", "Open one of the paper’s models", self._open, options)
        self.new = self.button("examples", "New", "Start again from a single layer with rule 30", self._new)
        self.undo = self.button("undo", "Undo", "Take back the last change", self.state.undo)
        self.redo = self.button("undo", "Redo", "Make the undone change again", self.state.redo)
        return [self.row(self.examples, self.new, self.undo, self.redo)]

    def draw(self) -> None:
        self.examples.value = _titles().get(self.state.experiment, "")
        self.enable(self.undo, bool(self.state.undos))
        self.enable(self.redo, bool(self.state.redos))

    def _open(self, title: str) -> None:
        if title:
            self.state.open(examples.MENU[title]())

    def _new(self) -> None:
        # With this seed, a ground that is made a wide majority settles into two domains.
        self.state.open(Experiment(Wolfram(30), seed=examples.chimera().seed))
