"""The rule panel: kind, code, radii and icons of the rule being edited."""

import random
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import ipywidgets as w
import numpy as np

from ca_explorer.engine.codes import code_text, read_code, vector_of
from ca_explorer.engine.digits import Array
from ca_explorer.model import reshape
from ca_explorer.model.couplings import Applied, rule_of
from ca_explorer.model.life import Life
from ca_explorer.model.rules import (
    Cayley,
    Constant,
    Majority,
    Minority,
    OuterTotalistic,
    Rule,
    Totalistic,
    Wolfram,
)
from ca_explorer.model.starts import Random
from ca_explorer.pictures.icons import icon, seen
from ca_explorer.widgets.law import LawPanel
from ca_explorer.widgets.markup import quiet
from ca_explorer.widgets.panel import offer
from ca_explorer.widgets.tiles import Tiles

KINDS = {
    "Wolfram code": Wolfram,
    "Totalistic": Totalistic,
    "Outer totalistic": OuterTotalistic,
    "Life-like": Life,
    "Majority": Majority,
    "Minority": Minority,
    "Cayley table": Cayley,
    "Constant": Constant,
}
_ICONS = 16


class RulePanel(LawPanel):
    """The selected layer's rule. A click on an icon changes that entry, and the code follows.

    >>> RulePanel().close()
    """

    def build(self) -> Iterable[w.Widget]:
        self._page, self._entries = 0, range(0)
        self.kind = self.menu("kind", "", "The kind of rule", self._set_kind, KINDS.items())
        tip = "The rule’s code, of any length: 110, 1,234 or 0x6e. Press Enter"
        self.code = self.field("code", "", tip, self._set_code, 100)
        self.previous = self.button("code", "‹", "The previous code", partial(self._count, -1))
        self.next = self.button("code", "›", "The next code", partial(self._count, 1))
        self.random = self.button("code", "Random", "A random code", self._randomise)
        self.icons = Tiles(_ICONS, lambda i: self.act(self._cycle, i, beside=self.code), "ca-icons")
        self.pages = self.control(
            None, w.IntSlider(description="entries", readout=False), "More icons", self._turn
        )
        self.where = w.HTML()
        self.radius = self._slider("radius ξ", "How far the rule looks to each side", "left", "right")
        self.left = self._slider("left", "Neighbours on the left", "left")
        self.right = self._slider("right", "Neighbours on the right", "right")
        self.uneven = self.control(
            "radius", w.Checkbox(description="unequal", indent=False), "Set left and right apart", self._part
        )
        self.body = w.VBox(
            [
                self.row(self.kind, self.code, self.previous, self.next, self.random),
                self.icons,
                self.row(self.pages, self.where),
                self.row(self.radius, self.uneven, self.left, self.right),
            ]
        )
        return [self.body]

    def _slider(self, label: str, tip: str, *sides: str) -> w.IntSlider:
        slider = w.IntSlider(description=label, _dom_classes=[f"ca-slider-{len(sides)}"])
        return self.control(
            "radius", slider, tip, lambda n: self._reach(slider, dict.fromkeys(sides, int(n)))
        )

    @property
    def rule(self) -> Rule:
        """The rule being edited."""
        return rule_of(self.case)

    @property
    def _vector(self) -> Array:
        """The digits of the code; a constant has just one, and a vote none."""
        if isinstance(self.rule, Constant):
            return np.array([self.rule.symbol])
        vector = reshape.vector(self.rule, self.state.experiment.lattice)
        return np.empty(0, int) if vector is None else vector

    def draw(self) -> None:
        self.show(self.body, self.state.node.law is not None)
        if self.state.node.law is None:
            return
        rule, lattice = self.rule, self.state.experiment.lattice
        offer(self.kind, KINDS.items(), type(rule))
        if isinstance(rule, Wolfram | Totalistic):
            self.code.value = rule.rulestring if isinstance(rule, Life) else code_text(rule.code)
        elif isinstance(rule, Constant):
            self.code.value = str(rule.symbol)
        for control in self.code, self.previous, self.next, self.random:
            self.show(control, not isinstance(rule, Majority))
        self._draw_icons()
        sliding = not isinstance(rule, Constant | Cayley)
        optional = lattice.is_line and isinstance(rule, Majority)
        self.uneven.value = optional and (self.uneven.value or rule.left != rule.right)
        both = (
            rule.left != rule.right
            or self.uneven.value
            or (lattice.is_line and not isinstance(rule, Majority | Life))
        )
        self.show(self.uneven, sliding and optional and "kind" not in self.state.locked)
        for slider, radius in (self.radius, rule.left), (self.left, rule.left), (self.right, rule.right):
            with slider.hold_sync():
                slider.max = max(radius, 7 if isinstance(rule, Wolfram) else max(10, min(lattice.shape) // 3))
                slider.value = radius
            self.show(slider, sliding and both == (slider is not self.radius))

    def _draw_icons(self) -> None:
        rule, experiment = self.rule, self.state.experiment
        vector = self._vector[: 0 if isinstance(rule, Constant) else None]
        size = icon(rule, 0, 0, experiment.lattice)[1] if len(vector) else (1, 1)
        per_page = min(_ICONS, 2 * max(1, 336 // (size[0] + 2)))
        self.pages.max = max(0, len(vector) - 1) // per_page
        self.pages.value = self._page = min(self._page, self.pages.max)
        # Wolfram's order, the highest entry first, is also that of the digits of the code.
        self._entries = range(len(vector))[::-1][self._page * per_page :][:per_page]
        icons = [
            icon(rule, n, int(vector[n]), experiment.lattice, experiment.colours)[0] for n in self._entries
        ]
        tips = [
            f"Entry {n}: {seen(rule, n, experiment.lattice)} gives {vector[n]}. Click to change"
            for n in self._entries
        ]
        self.icons.show(icons, tips, size, self.state.allows("code"))
        self.show(self.icons, "code" not in self.state.hidden)
        for widget in self.pages, self.where:
            self.show(widget, self.pages.max > 0 and "code" not in self.state.hidden)
        self.where.value = (
            quiet(f"{self._entries[0]:,} to {self._entries[-1]:,} of {len(vector):,}") if icons else ""
        )

    def _set(self, rule: Rule, note: str = "", gesture: object = None) -> str:
        return self.set_case(
            replace(self.case, rule=rule) if isinstance(self.case, Applied) else rule, note, gesture
        )

    def _set_vector(self, vector: Array) -> str:
        rule = self.rule
        return self._set(
            Constant(vector[0], rule.p) if isinstance(rule, Constant) else reshape.with_vector(rule, vector)
        )

    def _set_kind(self, kind: type[Rule]) -> str:
        return self._set(*reshape.converted(self.rule, kind, self.state.experiment.lattice))

    def _set_code(self, text: str) -> str:
        if isinstance(self.rule, Life):
            return self._set(Life(text))
        return self._set_vector(vector_of(read_code(text), self.rule.p, len(self._vector)))

    def _count(self, by: int) -> str:
        """Add 1 or −1 to the code, which goes round at its ends."""
        vector, p = self._vector.astype(np.int64), self.rule.p
        stops = np.flatnonzero(vector != (p - 1 if by > 0 else 0))
        vector[: stops[0] + 1 if len(stops) else None] += by
        return self._set_vector(vector % p)

    def _randomise(self) -> str:
        return self._set_vector(Random().state(self.rule.p, self._vector.shape, random.random()))

    def _cycle(self, i: int) -> str:
        vector = self._vector.astype(np.int64)
        vector[self._entries[i]] += 1
        return self._set_vector(vector % self.rule.p)

    def _turn(self, page: int) -> None:
        self._page = page
        self.refresh(force=True)

    def _part(self, uneven: bool) -> str:
        note = "" if uneven else self._reach(None, {"right": self.rule.left})
        self.refresh(force=True)
        return note

    def _reach(self, slider: w.IntSlider | None, sides: dict[str, int]) -> str:
        rule = self.rule
        left, right = sides.get("left", rule.left), sides.get("right", rule.right)
        return self._set(*reshape.reshaped(rule, rule.p, left, right, self.state.experiment.lattice), slider)
