"""A pinned model's run beside the current one, from the same start."""

from collections.abc import Iterable

import ipywidgets as w
import numpy as np

from ca_explorer import examples
from ca_explorer.analysis.comparison import rerun
from ca_explorer.model.tree import Model
from ca_explorer.pictures.pixels import plane
from ca_explorer.widgets.markup import DIFFERENCE, figure, quiet
from ca_explorer.widgets.panel import Panel


class ComparePanel(Panel):
    """Pin the model, change it, and see what differs; or compare with an example.

    >>> ComparePanel().close()
    """

    watches = ("experiment", "run", "frame")

    def build(self) -> Iterable[w.Widget]:
        self._other: tuple[str, Model] | None = None
        self.pin = self.button(
            None, "Pin this run", "Keep this model, to compare later ones with it", self._pin
        )
        options = [("or compare with an example…", ""), *((title, title) for title in examples.MENU)]
        self.examples = self.menu(
            None, "", "Run an example’s model from the current start", self._choose, options
        )
        self.pictures = w.HTML()
        return [self.row(self.pin, self.examples), self.pictures]

    def draw(self) -> None:
        self.pictures.value = quiet("Pin this run, then change the model or open another.")
        if self._other is None:
            return
        (name, model), state = self._other, self.state
        other = rerun(model, state.experiment, (*state.run.past, state.history[0]))
        differs, colours = other != state.history, state.experiment.colours
        times = np.flatnonzero(differs.reshape(len(differs), -1).any(axis=1))
        summary = (
            f"{differs.sum():,} cells differ, from t = {state.run.origin + times[0]}"
            if len(times)
            else "No cell differs"
        )
        shown = (
            (other, colours, name),
            (state.history, colours, "Current"),
            (differs.view(np.uint8), DIFFERENCE, summary),
        )
        width = 400 if state.history.ndim == 2 and len(other) < 100 else 280
        self.pictures.value = "".join(
            figure(plane(run, state.frame), tints, text, width) for run, tints, text in shown
        )
        if model.p != state.experiment.model.p:
            self.pictures.value += quiet(
                f"The pinned model has {model.p} symbols, so it starts from the layers that both share."
            )

    def _pin(self) -> None:
        self._other = "Pinned", self.state.experiment.model
        with self.quietly():
            self.examples.value = ""
        self.refresh(force=True)

    def _choose(self, title: str) -> None:
        self._other = (title, examples.MENU[title]().model) if title else None
        self.refresh(force=True)
