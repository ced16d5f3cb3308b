"""The cases panel: what a hollow node reads, and which rule applies where."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as w

from ca_explorer.engine.codes import code_text, read_code
from ca_explorer.model import switches
from ca_explorer.model.couplings import Key, Reading
from ca_explorer.widgets.law import LawPanel
from ca_explorer.widgets.panel import offer

_KINDS = {"next value": "next", "value": "value", "sum": "sum", "configuration": "configuration"}
_LISTED = 100  # cases to each side of the selected one; a decomposition can have thousands


def _written(key: Key, longest: int | None = None) -> str:
    return "; ".join(code_text(n, longest) for n in key)


class CasesPanel(LawPanel):
    """The selected layer's switch. The case that is selected here is the one that the rule panel edits.

    >>> CasesPanel().close()
    """

    def build(self) -> Iterable[w.Widget]:
        self._reading = 0
        self.readings = self.menu(None, "reads", "Which of the readings to edit", self._choose_reading)
        tip = (
            "What is read: the value at the site, now or next, or the neighbourhood’s sum or configuration n′"
        )
        self.kind = self.menu("cases", "", tip, self._set_kind, _KINDS.items())
        self.left = self.field("cases", "l", "Neighbours read on the left", partial(self._set, "left"), 35)
        self.right = self.field("cases", "r", "Neighbours read on the right", partial(self._set, "right"), 35)
        self.lag = self.field(
            "cases", "lag", "How many steps back in time to read", partial(self._set, "lag"), 35
        )
        self.drop = self.button("arrows", "×", "Stop reading this", self._drop_reading)
        self.cases = self.control(
            None, w.Select(), "The cases: select one to edit its rule", self._choose_case
        )
        tip = "The number read in this case; with several readings, one for each, separated by semicolons"
        self.key = self.field("cases", "is", tip, self._set_key)
        self.add = self.button("cases", "+", "Add a case", self._add_case)
        self.remove = self.button("cases", "−", "Remove this case", self._remove_case)
        self.readings.add_class("ca-menu-100")
        self.cases.add_class("ca-cases")
        self.body = w.VBox(
            [
                self.row(self.readings, self.kind, self.left, self.right, self.lag, self.drop),
                self.row(self.cases, self.key, self.add, self.remove),
            ]
        )
        return [self.body]

    @property
    def reading(self) -> Reading:
        """The reading being edited."""
        return self.parts.readings[self._reading]

    def draw(self) -> None:
        node = self.state.node
        self.show(self.body, node.law is not None and bool(self.parts.readings))
        if node.law is None or not self.parts.readings:
            return
        parts, index = self.parts, self.index
        self._reading = min(self._reading, len(parts.readings) - 1)
        reading = self.reading
        offer(self.readings, [(f"{r.source}’s", i) for i, r in enumerate(parts.readings)], self._reading)
        self.readings.description = (
            f"reads {self._reading + 1} of {len(parts.readings)}:" if parts.readings[1:] else "reads"
        )
        self.kind.value = reading.kind
        for field, value in (self.left, reading.left), (self.right, reading.right), (self.lag, reading.lag):
            field.value = str(value)
            self.show(field, reading.kind != "next" if field is self.lag else reading.is_wide)
        listed = list(enumerate(parts.cases))[max(0, index - _LISTED) : index + _LISTED]
        options = [(f"where {_written(key, 12)}: {case.label}", i) for i, (key, case) in listed]
        offer(self.cases, [*options, (f"elsewhere: {parts.default.label}", len(parts.cases))], index)
        self.cases.rows = min(4, max(2, len(self.cases.options)))
        is_case = index < len(parts.cases)
        self.key.value = _written(parts.cases[index][0]) if is_case else ""
        self.enable(self.key, is_case)
        self.enable(self.remove, is_case)

    def _choose_reading(self, i: int) -> None:
        self._reading = i
        self.refresh(force=True)

    def _choose_case(self, i: int) -> None:
        self.state.case = i

    def _change(self, **changes: Any) -> str:
        experiment, reading = self.state.experiment, replace(self.reading, **changes)
        changed = switches.reading_otherwise(
            self.parts, self._reading, reading, experiment.model.nodes, experiment.lattice
        )
        return self.set_parts(*changed)

    def _set_kind(self, kind: str) -> str:
        radii = {} if self.reading.is_wide else {"left": 1, "right": 1}
        return self._change(kind=kind, lag=0 if kind == "next" else self.reading.lag, **radii)

    def _set(self, name: str, text: str) -> str:
        return self._change(**{name: read_code(text, "This")})

    def _drop_reading(self) -> str:
        parts = switches.without_reading(self.parts, self._reading)
        return self.set_parts(parts, switches.dropped(self.parts, parts))

    def _set_key(self, text: str) -> str:
        cases = list(self.parts.cases)
        cases[self.index] = tuple(read_code(n, "A case") for n in text.split(";")), self.case
        return self.set_parts(replace(self.parts, cases=tuple(cases)))

    def _add_case(self) -> None:
        self.set_parts(
            switches.with_case(self.parts, self.state.experiment.model.nodes, self.state.experiment.lattice)
        )
        self.state.case = len(self.parts.cases) - 1

    def _remove_case(self) -> str:
        cases = self.parts.cases
        return self.set_parts(replace(self.parts, cases=cases[: self.index] + cases[self.index + 1 :]))
