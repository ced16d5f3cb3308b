"""The measures tab: one measure of the run against time, linked to the plot."""

from collections.abc import Iterable

import ipywidgets as w
import numpy as np

from ca_explorer.analysis import measures
from ca_explorer.engine.digits import Array
from ca_explorer.engine.graph import Graph
from ca_explorer.model.nodes import Node
from ca_explorer.pictures.palette import colour
from ca_explorer.widgets.chart import TimeChart
from ca_explorer.widgets.markup import chip, quiet, title
from ca_explorer.widgets.panel import Panel, offer

# Each measure's unit, and what it means.
MEASURES = {
    "Share of each symbol": (
        "share of sites",
        "How much of the lattice each symbol covers: the height of its band.",
    ),
    "Block entropy": (
        "bits per site",
        "How varied the blocks of neighbouring sites are: 0 if all are alike.",
    ),
    "Activity": ("share of sites", "How many sites changed in the step that led to each time."),
    "Domain size": ("sites", "The mean size of a domain: a connected patch of one symbol."),
    "Mutual information": ("bits", "How much one layer’s value at a site tells of the other’s there."),
}
SHARES, ENTROPY, ACTIVITY, DOMAINS, INFORMATION = MEASURES
_CURVES, _TIMES, _CELLS = 8, 501, 2**19  # the most that are drawn, and measured at once


class MeasuresPanel(Panel):
    """Measures of the run on the screen. The red line is the plot's time, and a click in the chart moves it.

    >>> from ca_explorer import Wolfram
    >>> panel = MeasuresPanel(Wolfram(51))
    >>> panel.cycle.value
    'Transient <b>0</b>, period <b>2</b>.'
    >>> panel.close()
    """

    watches = ("experiment", "run", "frame", "pinned")

    def build(self) -> Iterable[w.Widget]:
        def redraw(_: object) -> None:
            self.refresh(force=True)

        self._drawn: object = None
        self._symbols: list[int] = []
        self.measure = self.menu(None, "measure", "What to measure", redraw)
        self.first = self.menu(None, "of", "The layer to measure", redraw)
        self.second = self.menu(None, "and", "The other layer", redraw)
        self.length = self.menu(None, "block length", "The sites along each side of a block", redraw)
        slider = w.IntSlider(description="time", readout=False)
        self.time = self.control(None, slider, "The time to read off; the plot follows", self._seek)
        self.chart = TimeChart(lambda time: self.act(self._seek, time - self.state.run.origin))
        self.meaning, self.reading, self.cycle = w.HTML(), w.HTML(_dom_classes=["ca-reading"]), w.HTML()
        controls = self.row(self.measure, self.first, self.second, self.length, self.time)
        return [controls, self.meaning, self.chart, self.reading, self.cycle]

    def draw(self) -> None:
        state = self.state
        self._offer()
        key = state.run, *(menu.value for menu in (self.measure, self.first, self.second, self.length))
        if key != self._drawn:
            self._plot()
            self._drawn = key
        last = len(state.history) - 1
        row = state.frame if state.history.ndim > 2 else state.pinned[0] if state.pinned else last
        with self.time.hold_sync():
            self.time.max = last
            self.time.value = row
        if not self._lacks_a_layer:
            self.chart.point_at(state.run.origin + row)
            self.reading.value = f"At t = {state.run.origin + row}: {self._read(row)}"

    @property
    def _node(self) -> Node:
        return self.state.experiment.model.nodes[self.first.value]

    @property
    def _lacks_a_layer(self) -> bool:
        return self.measure.value == INFORMATION and len(self.second.options) < 2

    def _offer(self) -> None:
        """Fit the menus to the model, keeping what was chosen where it still exists."""
        model, lattice = self.state.experiment.model, self.state.experiment.lattice
        offer(self.measure, MEASURES, self.measure.value or SHARES)
        pair = self.measure.value == INFORMATION
        nodes = [(title(node), name) for name, node in model.nodes.items() if node.coordinates]
        layers = nodes[1:] or nodes
        for menu, options, default in (self.first, layers if pair else nodes, 0), (self.second, layers, -1):
            known = menu.value in dict(options).values()
            offer(menu, options, menu.value if known else options[default][1])
        most = (
            1 if isinstance(lattice, Graph) else min(*lattice.shape, {1: 8, 2: 4}.get(len(lattice.shape), 2))
        )
        offer(self.length, range(1, most + 1), min(self.length.value or 3, most))
        self.show(self.second, pair)
        self.show(self.length, self.measure.value == ENTROPY)

    def _plot(self) -> None:
        run, experiment = self.state.run, self.state.experiment
        self.cycle.value = self._cycle()
        for widget in self.chart, self.reading:
            self.show(widget, not self._lacks_a_layer)
        if self._lacks_a_layer:
            self.meaning.value = quiet("Mutual information needs two layers. Add one, or split this one.")
            return
        # An odd stride still shows an oscillation of period 2.
        stride = max(len(run.history) // _TIMES + 1, run.history.size // _CELLS) | 1
        rows = np.arange(0, len(run.history), stride)
        unit, meaning = MEASURES[self.measure.value]
        meaning += f" One time in {stride} is drawn." * (stride > 1)
        colours = []
        if self.measure.value == SHARES:
            found, counts = np.unique(self._node.values(run.history[rows]), return_counts=True)
            self._symbols = sorted(found[np.argsort(-counts, kind="stable")[:_CURVES]].tolist())
            colours = [colour(symbol, experiment.colours) for symbol in self._symbols]
            meaning += f" These are the {_CURVES} commonest." * (len(found) > _CURVES)
        self.meaning.value = quiet(meaning)
        self.chart.plot(run.origin + rows, self._curves(rows), unit, colours)

    def _curves(self, rows: Array) -> Array:
        """The chosen measure (curves, rows) at some rows of the history."""
        history, experiment, chosen = self.state.history, self.state.experiment, self.measure.value
        y = self._node.values(history[rows])
        if chosen == SHARES:
            return np.array([measures.shares(y == symbol, 2)[:, 1] for symbol in self._symbols])
        if chosen == ENTROPY:
            curve = measures.block_entropy(y, self.length.value, experiment.lattice)
        elif chosen == ACTIVITY:
            pairs = np.stack([self._node.values(history[rows - 1]), y], axis=1).reshape(-1, *y.shape[1:])
            curve = np.where(rows > 0, measures.activity(pairs)[::2], np.nan)
        elif chosen == DOMAINS:
            curve = measures.mean_domain_size(y, experiment.lattice)
        else:
            curve = measures.mutual_information(
                history[rows], experiment.model, self.first.value, self.second.value
            )
        return curve[None]

    def _read(self, row: int) -> str:
        """The measure at one row, in words."""
        values, experiment = self._curves(np.array([row]))[:, 0], self.state.experiment
        if self.measure.value == SHARES:
            pairs = zip(self._symbols, values, strict=True)
            return " &ensp;".join(
                f"{chip(symbol, experiment.colours)}&nbsp;{share:.1%}" for symbol, share in pairs
            )
        if self.measure.value == ACTIVITY:
            return (
                f"<b>{values[0]:.1%}</b> of the sites changed." if row else "this is the first state shown."
            )
        if self.measure.value == DOMAINS:
            sizes = measures.domain_sizes(self._node.values(self.state.history[[row]]), experiment.lattice)
            listed = ", ".join(map(str, sizes[:12])) + ", …" * (len(sizes) > 12)
            return f"<b>{values[0]:.1f}</b> sites. Domains: {len(sizes):,}; their sizes: {listed}"
        return f"<b>{values[0]:.3f}</b> {MEASURES[self.measure.value][0]}."

    def _cycle(self) -> str:
        """The transient and the period of the whole model."""
        run = self.state.run
        found = measures.transient_and_period(run.history, self.state.experiment.model.order)
        if found is None:
            last = run.origin + len(run.history) - 1
            return f"No period yet: the whole does not repeat between t = {run.origin} and {last}."
        bound = "at most " if run.origin and not found[0] else ""  # the cycle may have begun off the screen
        return f"Transient <b>{bound}{run.origin + found[0]}</b>, period <b>{found[1]}</b>."

    def _seek(self, row: int) -> None:
        state = self.state
        row = min(max(row, 0), len(state.history) - 1)  # the run may have moved on since the click
        if state.history.ndim > 2:
            state.frame = row
        else:
            state.pinned = row, state.pinned[1] if state.pinned else state.history.shape[1] // 2
