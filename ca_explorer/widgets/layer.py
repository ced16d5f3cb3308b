"""The layer panel: the selected node's name and symbols, above its cases and its rule."""

from collections.abc import Iterable
from dataclasses import replace

import ipywidgets as w

from ca_explorer.engine.codes import read_code
from ca_explorer.model import edits
from ca_explorer.model.couplings import Reading
from ca_explorer.model.nodes import ROOT
from ca_explorer.model.switches import with_reading
from ca_explorer.widgets.cases import CasesPanel
from ca_explorer.widgets.law import LawPanel
from ca_explorer.widgets.markup import quiet
from ca_explorer.widgets.panel import offer
from ca_explorer.widgets.rule import RulePanel

_MEMORIES = ("Plain", "Reversible", "Read past")


class LayerPanel(LawPanel):
    """All that can be set for the selected layer.

    >>> LayerPanel().close()
    """

    watches = ("experiment", "selected")

    def build(self) -> Iterable[w.Widget]:
        self.heading, self.about = w.HTML(), w.HTML()
        self.name = self.field("layers", "", "The layer’s name", self._rename, 70)
        self.symbols = self.field("symbols", "symbols", "The number of symbols, p", self._set_symbols, 35)
        tip = "Second order in time: subtract the value one step ago, which is reversible, or switch on that value"
        self.memory = self.menu("kind", "", tip, self._remember)
        self.cases, self.rule = CasesPanel(self.state), RulePanel(self.state)
        return [
            self.row(self.heading, self.name, self.symbols, self.memory),
            self.about,
            self.cases,
            self.rule,
        ]

    def draw(self) -> None:
        node, nodes = self.state.node, self.state.experiment.model.nodes
        self.heading.value = "<b>{} ({},{})</b>".format(
            "Layer" if node.name else "Model", *node.coordinates or ()
        )
        self.name.value, self.symbols.value = node.name, str(node.p)
        self.show(self.name, node.name != ROOT)
        self.enable(self.symbols, node.law is not None)
        self.show(self.memory, node.law is not None)
        if node.law is not None:
            offer(self.memory, _MEMORIES, _MEMORIES[self.parts.reversible])
        terms = [f"{nodes[c].place // node.place}·{c}".removeprefix("1·") for c in node.children]
        advice = "Unfold it" if node.folded else "Select one of them"
        self.about.value = (
            quiet(f"Its value is {' + '.join(terms)}. {advice} to edit the rules.") if terms else ""
        )

    def _rename(self, name: str) -> str:
        return self.state.edit(edits.rename(self.state.experiment.model, self.state.selected, name.strip()))

    def _set_symbols(self, text: str) -> str:
        experiment, p = self.state.experiment, read_code(text, "The number of symbols")
        return self.state.edit(
            edits.set_symbols(experiment.model, self.state.selected, p, experiment.lattice)
        )

    def _remember(self, memory: str) -> str:
        if memory == "Read past":
            past = Reading(self.state.selected, "value", lag=1)
            return self.set_parts(
                with_reading(self.parts, past, 0), "It now follows its rule where it was 0 a step ago."
            )
        return self.set_parts(replace(self.parts, reversible=memory == "Reversible"))
