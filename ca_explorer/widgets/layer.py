"""The layer panel: the selected node's name and symbols, above its cases and its rule."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import ipywidgets as w

from ca_explorer.engine.codes import read_code
from ca_explorer.model import edits
from ca_explorer.model.couplings import Applied, Reading
from ca_explorer.model.nodes import ROOT
from ca_explorer.model.switches import with_reading
from ca_explorer.widgets.cases import CasesPanel
from ca_explorer.widgets.law import LawPanel
from ca_explorer.widgets.markup import quiet
from ca_explorer.widgets.panel import Action, offer
from ca_explorer.widgets.rule import RulePanel


class LayerPanel(LawPanel):
    """All that can be set for the selected layer.

    >>> LayerPanel().close()
    """

    def build(self) -> Iterable[w.Widget]:
        self.heading, self.about = w.HTML(), w.HTML()
        self.name = self.field("layers", "", "The layer’s name", self._rename, 70)
        self.symbols = self.field("symbols", "symbols", "The number of symbols, p", self._set_symbols, 35)
        tip = "More: second order in time, or the rule applied to another layer"
        self.more = self.menu(
            "kind", "", tip, lambda text: self._extras()[text]() if text != "More" else None
        )
        self.more.add_class("ca-menu-70")
        self.cases, self.editor = CasesPanel(self.state), RulePanel(self.state)
        return [
            self.row(self.heading, self.name, self.symbols, self.more),
            self.about,
            self.cases,
            self.editor,
        ]

    def draw(self) -> None:
        node, nodes = self.state.node, self.state.experiment.model.nodes
        self.heading.value = "<b>{} ({},{})</b>".format(
            "Layer" if node.name else "Model", *node.coordinates or ()
        )
        self.name.value, self.symbols.value = node.name, str(node.p)
        self.show(self.name, node.name != ROOT)
        self.enable(self.symbols, node.law is not None)
        self.show(self.more, node.law is not None)
        if node.law is None:
            terms = [f"{nodes[c].place // node.place}·{c}".removeprefix("1·") for c in node.children]
            advice = "Unfold it" if node.folded else "Select one of them"
            about = [f"Its value is {' + '.join(terms)}. {advice} to edit the rules."]
        else:
            offer(self.more, ["More", *self._extras()], "More")
            about = ["Reversible: its value a step ago is subtracted."] * self.parts.reversible
            if isinstance(self.case, Applied):
                about.append(f"The rule reads the neighbourhood of {self.case.source}.")
        self.about.value = "".join(map(quiet, about))

    def _extras(self) -> dict[str, Action]:
        """The rarer edits, by their titles."""
        node, parts, rule = self.state.node, self.parts, self.rule
        order = "Make it first order again" if parts.reversible else "Make it reversible (second order)"
        past = with_reading(parts, Reading(node.name, "value", lag=1), 0)
        extras: dict[str, Action] = {
            order: partial(self.set_parts, replace(parts, reversible=not parts.reversible)),
        }
        if self.state.allows("cases"):
            extras["Switch on its own past"] = partial(self.set_parts, past)
        for other in self.state.experiment.model.nodes.values() if self.state.allows("arrows") else ():
            if other.p == node.p and other.name != getattr(self.case, "source", node.name):
                case = rule if other is node else Applied(rule, other.name)
                extras[f"Apply the rule to {other.name}"] = partial(self.set_case, case)
        return extras

    def _rename(self, name: str) -> str:
        return self.state.edit(edits.rename(self.state.experiment.model, self.state.selected, name.strip()))

    def _set_symbols(self, text: str) -> str:
        experiment, p = self.state.experiment, read_code(text, "The number of symbols")
        return self.state.edit(
            edits.set_symbols(experiment.model, self.state.selected, p, experiment.lattice)
        )
