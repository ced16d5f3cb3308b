"""The spacetime panel: the plot with its legend and its layers, and what the pointer does on it."""

import time
from collections.abc import Iterable
from functools import partial
from html import escape

import ipywidgets as w
import numpy as np

from ca_explorer import limits
from ca_explorer.engine.codes import read_code
from ca_explorer.model.nodes import Node
from ca_explorer.model.paint import stroke
from ca_explorer.pictures.palette import colour
from ca_explorer.pictures.pixels import thinned
from ca_explorer.pictures.view import MARGIN
from ca_explorer.widgets import markup
from ca_explorer.widgets.explanation import reasons
from ca_explorer.widgets.panel import offer
from ca_explorer.widgets.plot import ROOM, PlotPanel
from ca_explorer.widgets.tiles import Tiles

_TOOLS = {"Explain": "", "Paint": "paint", "Pan": "zoom"}  # and the control that each needs
_HINTS = {
    "Explain": "Click a cell to pin it and see what it read.",
    "Paint": "Click or drag to paint the start with the symbol.",
    "Pan": "Drag to move the picture.",
}
_KEYS = {"ArrowUp": (-1, 0), "ArrowDown": (1, 0), "ArrowLeft": (0, -1), "ArrowRight": (0, 1)}
_THUMBNAIL, _LEGEND = 80, 1024
_LAYERS_WAIT = 0.25  # seconds


class SpacetimePanel(PlotPanel):
    """The run, redrawn on every change, with each layer beside the whole.

    On the plot, the arrow keys move the pinned cell, Enter paints it, and Escape lets it go.

    >>> SpacetimePanel().close()
    """

    def build(self) -> Iterable[w.Widget]:
        plot = self.build_plot()
        self._symbol, self._stroke, self._layers_beat = 1, object(), object()
        self._held: tuple[int, int] | None = None  # the cell where the pointer last was, while pressed
        self._pointed: tuple[int, int] | None = None
        self.canvas.on_mouse_down(self._press)
        self.canvas.on_mouse_move(self._move)
        self.canvas.on_mouse_up(self._release)
        self.canvas.on_mouse_out(self._leave)
        self.canvas.on_touch_start(lambda touches: self._press(*touches[0]))
        self.canvas.on_touch_move(lambda touches: self._move(*touches[0]))
        self.canvas.on_touch_end(lambda _: self._release())
        self.canvas.on_key_down(lambda key, shift, *_: self.act(self._key, key, shift))
        self.thumbnails = Tiles(12, partial(self.act, self._enlarge), "ca-thumbnails")
        self._exit = self.button(None, "", "End of the plot", lambda: None)
        self._exit.add_class("ca-exit")
        self.legend, self.status = w.HTML(_dom_classes=["ca-legend"]), w.HTML(_dom_classes=["ca-status"])
        self.tool = self.menu(None, "", "What a click on the plot does", lambda _: self.refresh(force=True))
        self.symbol = self.field(None, "symbol", "The symbol to paint with, or to recolour", self._choose, 35)
        self.colour = self.control(
            "colours", w.ColorPicker(concise=True), "The colour of that symbol", self._recolour
        )
        return [
            self.row(
                self.tool,
                self.symbol,
                self.colour,
                self.layers,
                self.further,
                self.closer,
                self.fit,
                self.depth,
            ),
            w.HBox([plot, self._exit, self.thumbnails], _dom_classes=["ca-beside"]),
            self.legend,
            self.status,
        ]

    def draw(self) -> None:
        state, colours = self.state, self.state.experiment.colours
        read = [r.read for r in reasons(state) if state.node.contains(r.layer)]
        row = state.pinned[0] if state.pinned else 0
        self.draw_plot(filter(None, (self.flat(row - back, site) for cells in read for back, site in cells)))
        offer(
            self.tool,
            [tool for tool, control in _TOOLS.items() if state.allows(control)],
            self.tool.value or "Explain",
        )
        self._symbol = min(self._symbol, self.layer.p - 1)
        self.symbol.value, self.colour.value = str(self._symbol), colour(self._symbol, colours)
        self.show(self.symbol, not {"paint", "colours"} <= state.hidden)
        self._describe()
        # While playing, the browser's time goes to the plot.
        beat = state.experiment, state.selected, time.monotonic() // _LAYERS_WAIT
        if not state.playing or beat != self._layers_beat:
            self._layers_beat = beat
            self._draw_layers()

    def _draw_layers(self) -> None:
        """The legend, and each layer's small picture."""
        state, colours, cells = self.state, self.state.experiment.colours, self.view.crop(self.cells)
        listed = (
            range(self.layer.p)
            if self.layer.p <= _LEGEND
            else np.unique(self.layer.values(cells))[:_LEGEND].tolist()
        )
        self.legend.value = markup.chips(tuple(listed), colours)
        # The layers of a short, wide run would be slivers beside it, so they go under it at full width.
        flat = 5 * len(cells) <= cells.shape[1]
        width = ROOM[1] if flat else _THUMBNAIL
        self.thumbnails.layout.margin = f"4px 0 0 {MARGIN[0] - 2}px" if flat else None
        self.thumbnails.layout.flex = "0 0 404px" if flat else None
        small = thinned(cells, width)
        scale = width // max(small.shape)
        height, style = len(small) * scale, f"width:{small.shape[1] * scale}px"
        tiles = [
            markup.picture(node.values(small), colours, style, state.node is node)
            + markup.quiet(markup.title(node))
            for node in self._ends
        ]
        tips = [
            f"Show {'the whole' if node is self.layer else markup.title(node)} large" for node in self._ends
        ]
        self.thumbnails.show(tiles, tips, (width + 4, height + 18))

    @property
    def _ends(self) -> list[Node]:
        """The nodes at the foot of the diagram, unless that is the whole."""
        nodes = list(self.state.experiment.model.nodes.values())[1:]
        return [node for node in nodes if node.coordinates and (node.law or node.folded)]

    def _describe(self) -> None:
        """Say what is under the pointer."""
        text = markup.quiet(_HINTS[self.tool.value])
        if self._pointed and np.less(self._pointed, self.view.shape).all():
            index, colours = self.index(*self._pointed), self.state.experiment.colours
            x = int(self.state.history[index])
            digits = ", ".join(f"{escape(node.name)} {x // node.place % node.p}" for node in self._ends)
            text = f"{markup.place(self.state.run.origin, index)}: {markup.chip(x, colours)}"
            text += f" = {digits}" if digits else ""
        self.status.value = text

    def _enlarge(self, i: int) -> None:
        node = self._ends[i]
        self.show_layer("" if node is self.layer else node.name)
        if self.state.allows("select"):
            self.state.select(node.name)

    def _choose(self, text: str) -> None:
        self._symbol = limits.whole(read_code(text, "The symbol"), "The symbol", 0, self.layer.p - 1)
        self.refresh(force=True)

    def _recolour(self, value: str) -> str:
        experiment = self.state.experiment
        return self.state.edit(
            experiment.replace(colours={**dict(experiment.colours), self._symbol: value}), self.colour
        )

    def _press(self, x: float, y: float) -> None:
        self._held = cell = self.view.cell(x, y)
        self._stroke = object()
        if self.tool.value == "Paint":
            self.act(self._paint, [cell])
        elif self.tool.value == "Explain":
            self.act(self._pin, None if self.index(*cell) == self.state.pinned else cell)

    def _move(self, x: float, y: float) -> None:
        cell, held = self.view.cell(x, y), self._held
        if cell == self._pointed:
            return
        self._pointed = cell
        if held and self.tool.value == "Paint":
            self._held = cell
            self.act(self._paint, stroke(held, cell))
        elif held and self.tool.value == "Pan":
            self.act(self.look, self.view.at(*np.add(self.view.corner, held) - cell))
        self._describe()

    def _release(self, *_: float) -> None:
        self._held = None

    def _leave(self, *_: float) -> None:
        self._held = self._pointed = None
        self._describe()

    def _pin(self, cell: tuple[int, int] | None) -> None:
        self.state.pinned = self.index(*cell) if cell else None

    def _paint(self, cells: list[tuple[int, int]]) -> str:
        sites = {self.index(*cell)[1:] for cell in cells}
        return self.state.paint(self.layer, sites, self._symbol, self._stroke)

    def _key(self, key: str, shift: bool) -> str | None:
        cell = self.pin or self.view.corner
        if key == "Tab":  # the canvas swallows it, which would trap the keyboard
            self._pass_focus(shift)
        elif key == "Escape":
            self._pin(None)
        elif key in _KEYS:
            row, column = np.clip(np.add(cell, _KEYS[key]), 0, np.subtract(self.view.shape, 1)).tolist()
            self.view = self.view.showing(row, column)
            self._pin((row, column))
        elif key == "Enter" and self.state.allows("paint"):
            return self._paint([cell])
        return None

    def _pass_focus(self, backwards: bool) -> None:
        """Move the keyboard's focus from the canvas to the control before or after it."""
        before = self.fit if self.state.allows("zoom") else self.layers
        (before if backwards else self._exit).focus()
