"""The radii of the rule being edited."""

from collections.abc import Iterable
from functools import partial

import ipywidgets as w

from ca_explorer.engine.codes import read_code
from ca_explorer.model.life import Life
from ca_explorer.model.reshape import reshaped
from ca_explorer.model.rules import Cayley, Constant, Majority
from ca_explorer.widgets.law import LawPanel

_SLIDERS = {
    "radius ξ": ("How far the rule looks to each side", ("left", "right")),
    "left": ("Neighbours on the left", ("left",)),
    "right": ("Neighbours on the right", ("right",)),
}


class RadiusPanel(LawPanel):
    """One slider for a symmetric rule's radius, or one for each side. Sliding back restores the rule.

    >>> RadiusPanel().close()
    """

    def build(self) -> Iterable[w.Widget]:
        self.sliders, self.numbers = {}, {}
        for label, (tip, sides) in _SLIDERS.items():
            slider = w.IntSlider(description=label, readout=False, _dom_classes=[f"ca-slider-{len(sides)}"])
            self.sliders[label] = self.control("radius", slider, tip, partial(self._reach, sides))
            # A slider's own readout would cut a typed number to its range without a word.
            self.numbers[label] = self.field(
                "radius", "", f"Type: {tip.lower()}", partial(self._type, sides), 35
            )
        box = w.Checkbox(description="unequal", indent=False)
        self.uneven = self.control("radius", box, "Set left and right apart", self._part)
        pairs = zip(self.sliders.values(), self.numbers.values(), strict=True)
        self.body = self.row(*(control for pair in pairs for control in pair), self.uneven)
        return [self.body]

    def draw(self) -> None:
        sliding = self.state.node.law is not None and not isinstance(self.rule, Constant | Cayley)
        self.show(self.body, sliding)
        if not sliding:
            return
        rule, lattice = self.rule, self.state.experiment.lattice
        optional = lattice.is_line and isinstance(rule, Majority)
        self.uneven.value = optional and (self.uneven.value or rule.left != rule.right)
        self.show(self.uneven, optional and self.state.allows("kind"))
        sided = lattice.is_line and not isinstance(rule, Majority | Life)
        both = sided or self.uneven.value or rule.left != rule.right
        for label, (_, sides) in _SLIDERS.items():
            slider, radius = self.sliders[label], getattr(rule, sides[0])
            with slider.hold_sync():
                slider.max = max(
                    radius, max(10, min(lattice.shape) // 3) if isinstance(rule, Majority) else 7
                )
                slider.value = radius
            self.numbers[label].value = str(radius)
            for control in slider, self.numbers[label]:
                self.show(control, both == (len(sides) == 1))

    def _part(self, uneven: bool) -> str:
        note = "" if uneven else self._reach(("right",), self.rule.left)
        self.refresh(force=True)
        return note

    def _type(self, sides: tuple[str, ...], text: str) -> str:
        return self._reach(sides, read_code(text, "The radius"))

    def _reach(self, sides: tuple[str, ...], radius: int) -> str:
        left, right = (radius if side in sides else getattr(self.rule, side) for side in ("left", "right"))
        rule, note = reshaped(self.original, self.rule.p, left, right, self.state.experiment.lattice)
        return self.derive(rule, note, gesture=sides)
