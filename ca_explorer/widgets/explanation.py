"""Why the pinned cell has its colour."""

from collections.abc import Iterable
from html import escape

import ipywidgets as w

from ca_explorer.analysis.explanation import Reason, explain
from ca_explorer.widgets.markup import chip, place, title
from ca_explorer.widgets.panel import Panel
from ca_explorer.widgets.state import State


def reasons(state: State) -> list[Reason]:
    """Each layer's reason for the pinned cell; none if no cell is pinned, or no earlier state is kept."""
    if not state.pinned or not state.pinned[0]:
        return []
    model, row = state.experiment.model, state.pinned[0] - 1
    states = (*state.run.before(row, model.order), state.history[row])
    return explain(model, state.experiment.lattice, states, state.pinned[1:])


class ExplanationPanel(Panel):
    """What each layer read, which case applied and which entry gave the result, for the pinned cell.

    >>> ExplanationPanel().close()
    """

    watches = ("experiment", "run", "pinned")

    def build(self) -> Iterable[w.Widget]:
        self.text = w.HTML()
        return [self.text]

    def draw(self) -> None:
        state, colours = self.state, self.state.experiment.colours
        if not state.pinned:
            self.text.value = ""
            return
        found, value = reasons(state), chip(int(state.history[state.pinned]), colours)
        terms = " + ".join(f"{reason.layer.place}·{reason.value}".removeprefix("1·") for reason in found)
        head = f"<b>{place(state.run.origin, state.pinned)}</b> is {value}{f' = {terms}' * (len(found) > 1)}"
        lines = [f"{chip(r.value, colours)} <b>{escape(title(r.layer))}</b>: {escape(r.text)}" for r in found]
        given = "The state before it has scrolled away." if state.run.origin else "It belongs to the start."
        self.text.value = f'<div class="ca-why">{"<br>".join([head, *(lines or [given])])}</div>'
