"""The gallery: thumbnails of the current experiment with other codes in the rule being edited."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import ipywidgets as w
import numpy as np

from ca_explorer import limits
from ca_explorer.analysis import variants
from ca_explorer.engine.digits import Array
from ca_explorer.engine.grid import Grid
from ca_explorer.model.carry import with_lattice
from ca_explorer.model.edits import Edited
from ca_explorer.model.experiment import Experiment
from ca_explorer.model.life import Life
from ca_explorer.model.nodes import leaves_of
from ca_explorer.model.rules import Rule, Wolfram
from ca_explorer.pictures.pixels import plane
from ca_explorer.widgets.markup import picture, quiet, title
from ca_explorer.widgets.panel import Panel, offer
from ca_explorer.widgets.tiles import Tiles

COUNT = 256
ROWS, COLUMNS = 64, 100  # of a thumbnail: cells at most, and pixels
_SIDES = {1: 400, 2: 64, 3: 16}  # of the lattice that is run, by its dimensions
_FRAMES = 24  # steps on a grid
_WEIGHT = 2**25  # symbols in all the runs and their tables
_CODE_BITS = 2**20  # in all the varied codes
_CHOICES = {"all 256 rules": False, "the 88 classes": True}


class GalleryPanel(Panel):
    """What other codes would do in the selected layer. A click on a thumbnail, or Enter, adopts its code.

    >>> from ca_explorer import examples
    >>> gallery = GalleryPanel(examples.confined(30))
    >>> gallery.thumbnails.buttons[110].click()
    >>> gallery.state.experiment == examples.confined(110)
    True
    >>> gallery.close()
    """

    watches = ("experiment", "selected", "case")

    def build(self) -> Iterable[w.Widget]:
        self._rules: list[Rule] = []
        self.current: int | None = None  # the thumbnail of the rule in use
        self._sample, self._drawn = 0, object()
        self.layers = self.menu("select", "vary layer", "The layer whose code is varied", self.state.select)
        tip = "Every elementary rule, or one of each set that mirroring or swapping 0 and 1 makes alike"
        self.classes = self.menu(None, "show", tip, lambda _: self.refresh(force=True), _CHOICES.items())
        with self.quietly():
            self.classes.value = False
        self.more = self.button(None, "Another sample", "Draw other codes at random", self._resample)
        self.previous = self.button("code", "Previous", "Adopt the thumbnail before", partial(self._step, -1))
        self.next = self.button("code", "Next", "Adopt the thumbnail after", partial(self._step, 1))
        self.caption = w.HTML()
        self.thumbnails = Tiles(COUNT, partial(self.act, self._adopt), "ca-gallery")
        self._frame = w.VBox([self.thumbnails], _dom_classes=["ca-gallery-frame"])
        return [
            self.row(self.layers, self.classes, self.more, self.previous, self.next),
            self.caption,
            self._frame,
        ]

    def draw(self) -> None:
        state, experiment = self.state, self.state.experiment
        nodes = experiment.model.nodes
        names = [(title(nodes[name]), name) for name in leaves_of(nodes) if nodes[name].coordinates]
        offer(self.layers, names, state.selected if state.node.law else None)
        if state.node.law is None:
            return self._empty("Choose an undivided layer to see what other codes would do in it.")
        rule = variants.rule_at(experiment.model, state.selected, state.case)
        try:
            family = variants.family(rule, experiment.lattice)
        except limits.TooLarge as error:
            return self._empty(f"The rules of this size are too large to browse. {error}")
        # Adopting a thumbnail changes nothing here, so the pictures stay.
        blank = experiment.replace(
            model=variants.with_rule(experiment.model, state.selected, family, state.case)
        )
        key = blank, state.selected, state.case, self.classes.value, self._sample
        if key != self._drawn:
            self._empty("")
            with self.busy():
                self._fill(blank, family)
            self._drawn = key
        self.current = self._rules.index(rule) if rule in self._rules else None
        allowed = state.allows("code") and (type(rule) is type(family) or state.allows("kind"))
        for i, button in enumerate(self.thumbnails.buttons):
            button.button_style, button.disabled = "primary" * (i == self.current), not allowed
        for control in self.previous, self.next:
            self.enable(control, allowed)
        return None

    def _empty(self, text: str) -> None:
        self._drawn, self.caption.value = None, quiet(text)
        for control in self._frame, self.classes, self.more, self.previous, self.next:
            self.show(control, False)

    def _fill(self, blank: Experiment, family: Rule) -> None:
        state, small = self.state, _small(blank)
        entries = variants.entries(family, small.lattice)
        count = max(
            2,
            min(
                COUNT,
                _WEIGHT // variants.weight(small),
                _CODE_BITS // (entries * (family.p - 1).bit_length()),
            ),
        )
        rules = variants.relatives(family, small.lattice, count, self._sample)
        complete = entries <= 8 and len(rules) == family.p**entries
        elementary = complete and family == Wolfram(0)
        if elementary and self.classes.value:
            rules = [rules[code] for code in variants.elementary_classes()]
        models = (variants.with_rule(small.model, state.selected, rule, state.case) for rule in rules)
        pictures = _cropped(
            np.stack([plane(x) for x in variants.histories([small.replace(model=m) for m in models])])
        )
        rows, columns = pictures.shape[1:]
        scale = min(COLUMNS // columns, COLUMNS // rows)
        labels = _labels(rules, entries * np.log10(family.p) <= 12, self._sample * count)
        tiles = [
            picture(cells, small.colours, f"width:{columns * scale}px") + quiet(label)
            for cells, label in zip(pictures, labels, strict=True)
        ]
        self._rules = rules
        self.thumbnails.show(
            tiles, [f"Adopt rule {label}" for label in labels], (COLUMNS + 6, rows * scale + 22)
        )
        self.caption.value = quiet(_caption(blank, small, family, len(rules), complete))
        for control in self._frame, self.previous, self.next:
            self.show(control, True)
        self.show(self.classes, elementary)
        self.show(self.more, not complete)

    def _adopt(self, i: int) -> str:
        state = self.state
        model = variants.with_rule(state.experiment.model, state.selected, self._rules[i], state.case)
        return state.edit(Edited(model, state.selected))

    def _step(self, by: int) -> str:
        now = self.current
        return self._adopt((min(by, 0) if now is None else now + by) % len(self._rules))

    def _resample(self) -> None:
        self._sample += 1
        self.refresh(force=True)


def _small(experiment: Experiment) -> Experiment:
    """The beginning of the experiment, on a smaller lattice if its own is large."""
    old = experiment.lattice
    if isinstance(old, Grid):
        shape = [min(n, _SIDES.get(len(old.shape), 4)) for n in old.shape]
        experiment = with_lattice(experiment, Grid(shape, old.neighbourhood, old.edges, old.outside))[0]
    return experiment.replace(steps=min(experiment.steps, ROWS - 1 if len(old.shape) == 1 else _FRAMES))


def _cropped(pictures: Array) -> Array:
    """The columns of the pictures (count, rows, columns) in which they differ most from each other."""
    width = min(COLUMNS, pictures.shape[2])
    differences = (pictures != pictures[0]).sum(axis=(0, 1))
    first = np.convolve(differences, np.ones(width, int), "valid").argmax()
    return pictures[:, :, first : first + width]


def _labels(rules: list[Any], short: bool, before: int) -> list[str]:
    if isinstance(rules[0], Life) and short:
        return [rule.rulestring for rule in rules]
    return [str(rule.code) if short else f"no. {before + i}" for i, rule in enumerate(rules, 1)]


def _caption(experiment: Experiment, small: Experiment, family: Rule, count: int, complete: bool) -> str:
    kind = {"Totalistic": "totalistic", "OuterTotalistic": "outer totalistic", "Life": "Life-like"}
    name = type(family).__name__
    which = f"{count} {kind.get(name, name)} rules{'' if complete else ' drawn at random'}"
    when = f"t = 0 to {small.steps}" if len(small.lattice.shape) == 1 else f"t = {small.steps}"
    sides = " × ".join(map(str, small.lattice.shape))
    where = "" if small.lattice == experiment.lattice else f", on a smaller lattice of {sides} sites"
    part = f", at the {COLUMNS} sites where they differ most" * (small.lattice.shape[-1] > COLUMNS)
    return f"{which}, each in the whole model: {when}{where}{part}."
