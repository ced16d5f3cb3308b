"""The plot: a window onto the run that can be zoomed and panned, with its axes."""

from collections.abc import Callable, Iterable
from functools import partial

import ipywidgets as w

from ca_explorer.engine.digits import Array
from ca_explorer.model.experiment import Site
from ca_explorer.model.nodes import ROOT, Node
from ca_explorer.pictures.pixels import plane
from ca_explorer.pictures.view import MARGIN, View, frame_svg
from ca_explorer.widgets.panel import Panel, offer
from ca_explorer.widgets.raster import Raster

ROOM = (402, 400)  # rows and columns of pixels: the paper's 200 sites and 200 steps, at two each


class PlotPanel(Panel):
    """The run of the whole model or of one layer. A ring is sites against time; a grid is one frame."""

    watches = ("experiment", "run", "frame", "selected", "pinned", "playing")

    def build_plot(self) -> w.Widget:
        """The canvas with its axes and scroll bars. It also makes the controls of the view."""
        self.view, self._layer = View((0, 0), ROOM), ROOT
        self.canvas, self.axes = Raster(), w.HTML(_dom_classes=["ca-axes"])
        self.canvas.layout.margin = f"{MARGIN[1]}px 0 0 {MARGIN[0]}px"
        self.canvas.on_mouse_wheel(self._scroll)
        self.down = self._bar(
            "vertical", "Scroll up and down", lambda n: (self.down.max - n, self.view.corner[1])
        )
        self.across = self._bar("horizontal", "Scroll left and right", lambda n: (self.view.corner[0], n))
        self.layers = self.menu(None, "", "Show the whole model, or one layer alone", self.show_layer)
        self.layers.add_class("ca-menu-70")
        self.closer = self.button(
            "zoom", "+", "Zoom in, on the pinned cell if there is one", partial(self.zoom, True)
        )
        self.further = self.button("zoom", "−", "Zoom out", partial(self.zoom, False))
        self.fit = self.button("zoom", "Fit", "Fit the width", lambda: self.look(self.view.fitted()))
        slider = w.IntSlider(description="slice")
        self.depth = self.control(
            "zoom", slider, "Which plane of the grid to show", lambda _: self.look(self.view)
        )
        self._window = w.Box([self.canvas, self.axes], _dom_classes=["ca-window"])
        self._window.layout.width = f"{MARGIN[0] + ROOM[1] + 2}px"
        return w.VBox([w.HBox([self._window, self.down]), self.across], _dom_classes=["ca-plot"])

    def _bar(self, orientation: str, tip: str, corner: Callable[[int], tuple[int, int]]) -> w.IntSlider:
        bar = w.IntSlider(orientation=orientation, readout=False, _dom_classes=["ca-bar"])
        return self.control("zoom", bar, tip, lambda n: self.look(self.view.at(*corner(n))))

    @property
    def layer(self) -> Node:
        """The node whose values are shown."""
        model = self.state.experiment.model
        node = model.nodes.get(self._layer, model.root)
        return node if node.coordinates else model.root

    @property
    def cells(self) -> Array:
        """All of the flat picture, as values of the whole model."""
        return plane(self.state.history, self.state.frame, self.depth.value)

    def index(self, row: int, column: int) -> tuple[int, ...]:
        """Where a cell of the flat picture is in the history."""
        shape = self.state.history.shape
        if len(shape) == 2:
            return row, column
        return self.state.frame, *(min(self.depth.value, n - 1) for n in shape[1:-2]), row, column

    def flat(self, time: int, site: Site) -> tuple[int, int] | None:
        """Where a site at a row of the history is in the flat picture; on a grid, whichever frame shows."""
        if len(site) == 1:
            return (time, site[0]) if time >= 0 else None
        return (site[-2], site[-1]) if self.index(0, 0)[1:-2] == site[:-2] else None

    @property
    def pin(self) -> tuple[int, int] | None:
        """Where the pinned cell is in the flat picture."""
        pinned = self.state.pinned
        return self.flat(pinned[0], pinned[1:]) if pinned else None

    def draw_plot(self, read: Iterable[tuple[int, int]]) -> None:
        """Draw the cells in view and the axes, and outline the pinned cell and those that it `read`."""
        state, shape = self.state, self.state.history.shape
        if shape[-2:] != self.view.shape:
            fresh = View((shape[-2], shape[-1]), ROOM)
            kept = View(fresh.shape, ROOM, self.view.scale, self.view.stride).at(*self.view.corner)
            self.view = kept if shape[-1] == self.view.shape[1] else fresh.fitted()
        self.depth.max = max(shape[1:-2], default=1) - 1
        self.show(self.depth, len(shape) > 3)
        view, nodes = self.view, [node for node in state.experiment.model.nodes.values() if node.coordinates]
        offer(
            self.layers,
            [(node.name if node.parent is not None else "whole", node.name) for node in nodes],
            self.layer.name,
        )
        self.canvas.show(self.layer.values(view.crop(self.cells)), state.experiment.colours, view.scale)
        ring, pinned = len(shape) == 2, self.pin
        names = ("time", "site") if ring else ("row", "column")
        self.axes.value = frame_svg(view, names, state.run.origin if ring else 0, read, pinned)
        self._window.layout.height = f"{max(60, view.pixel(view.corner[0] + view.size[0], 0)[1]) + 3}px"
        for bar, slack, value in (
            (self.down, view.slack[0], view.slack[0] - view.corner[0]),
            (self.across, view.slack[1], view.corner[1]),
        ):
            with bar.hold_sync():
                bar.max = slack
                bar.value = value
            self.show(bar, slack > 0)

    def look(self, view: View) -> str:
        """Show another part of the run."""
        self.view = view
        self.refresh(force=True)
        return f"One cell in {view.stride} × {view.stride} is shown." if view.stride > 1 else ""

    def zoom(self, closer: bool) -> str:
        """Zoom one notch."""
        return self.look(self.view.zoomed(closer, self.pin))

    def show_layer(self, name: str) -> None:
        """Show one node's values."""
        self._layer = name
        self.refresh(force=True)

    def _scroll(self, dx: float, dy: float) -> None:
        (top, left), k = self.view.corner, self.view.stride / self.view.scale
        view = self.view.at(round(top + dy * k), round(left + dx * k))
        if view != self.view and self.state.allows("zoom"):
            self.act(self.look, view)
