"""The rule panel: kind, code, radii and icons of the rule being edited."""

import random
from collections.abc import Iterable
from functools import partial

import ipywidgets as w
import numpy as np

from ca_explorer.engine.codes import code_text, read_code, vector_of
from ca_explorer.engine.digits import Array
from ca_explorer.model import reshape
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
from ca_explorer.widgets.radius import RadiusPanel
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
_ICONS = 30


class RulePanel(LawPanel):
    """The selected layer's rule. A click on an icon changes that entry, and the code follows.

    >>> RulePanel().close()
    """

    def build(self) -> Iterable[w.Widget]:
        self._page, self._entries = 0, range(0)
        self.kind = self.menu("kind", "", "The kind of rule", self._set_kind, KINDS.items())
        tip = "The rule’s code, of any length: 110, 1,234 or 0x6e. Press Enter"
        self.code = self.field("code", "code" * ("kind" in self.state.hidden), tip, self._set_code, 100)
        self.previous = self.button("code", "‹", "The previous code", partial(self._count, -1))
        self.next = self.button("code", "›", "The next code", partial(self._count, 1))
        self.random = self.button("code", "Random", "A random code", self._randomise)
        self.icons = Tiles(_ICONS, lambda i: self.act(self._cycle, i, beside=self.code), "ca-icons")
        self.pages = self.control(
            None, w.IntSlider(description="entries", readout=False), "More icons", self._turn
        )
        self.where = w.HTML()
        self.radii = RadiusPanel(self.state)
        self.body = w.VBox(
            [
                self.row(self.kind, self.code, self.previous, self.next, self.random),
                self.icons,
                self.row(self.pages, self.where),
                self.radii,
            ]
        )
        return [self.body]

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
        rule = self.rule
        offer(self.kind, KINDS.items(), type(rule))
        if isinstance(rule, Wolfram | Totalistic):
            self.code.value = rule.rulestring if isinstance(rule, Life) else code_text(rule.code)
        elif isinstance(rule, Constant):
            self.code.value = str(rule.symbol)
        for control in self.code, self.previous, self.next, self.random:
            self.show(control, not isinstance(rule, Majority))
        self._draw_icons()

    def _draw_icons(self) -> None:
        rule, experiment = self.rule, self.state.experiment
        vector = self._vector[: 0 if isinstance(rule, Constant) else None]
        size = icon(rule, 0, 0, experiment.lattice)[1] if len(vector) else (1, 1)
        per_row = max(1, 336 // (size[0] + 2))
        per_page = min(_ICONS, per_row * (3 if len(vector) <= 3 * per_row else 2))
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

    def _set_vector(self, vector: Array) -> str:
        rule = self.rule
        return self.set_rule(
            Constant(vector[0], rule.p) if isinstance(rule, Constant) else reshape.with_vector(rule, vector)
        )

    def _set_kind(self, kind: type[Rule]) -> str:
        if type(self.original) is kind:
            return self.derive(self.original, "This is the rule that it had before.")
        return self.derive(*reshape.converted(self.original, kind, self.state.experiment.lattice))

    def _set_code(self, text: str) -> str:
        if isinstance(self.rule, Life):
            if (life := Life(text)).left != self.rule.left and not self.state.allows("radius"):
                raise ValueError(f"That rule has the radius {life.left}, and the radius is locked.")
            return self.set_rule(life)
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
