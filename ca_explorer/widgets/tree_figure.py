"""The diagram as a bqplot figure whose nodes and arrows can be clicked."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import bqplot as bq
import numpy as np

from ca_explorer.engine.digits import Array
from ca_explorer.model.diagram import Arrow
from ca_explorer.pictures.diagram import ARROW_COLOUR, FONT_SIZES, RADIUS, Layout

_INK, _PAPER = "var(--jp-ui-font-color0)", "var(--jp-layout-color1)"


def _place(mark: Any, points: Sequence[Any] | Array, **traits: Any) -> None:
    """Put a mark at points (…, 2), if it is not there: bqplot would send equal arrays again."""
    array = np.array(points, float) if len(points) else np.empty((0, 2))
    with mark.hold_sync():
        for name, value in {"x": array[..., 0], "y": array[..., 1], **traits}.items():
            if not np.array_equal(getattr(mark, name), value):
                setattr(mark, name, value)
        mark.visible = len(points) > 0


class TreeFigure(bq.Figure):
    """A `Layout` on the screen. bqplot's Graph cannot mix arrows and edges, so this is plain marks."""

    def __init__(self, on_node: Callable[[str], None], on_arrow: Callable[[Arrow], None]) -> None:
        scales = {
            axis: bq.LinearScale(min=0, max=1, allow_padding=False, reverse=axis == "y") for axis in "xy"
        }

        def lines(colour: str, **options: Any) -> Any:
            return bq.Lines(scales=scales, colors=[colour], **{"stroke_width": 1.6, **options})

        def discs(radius: float, **options: Any) -> Any:
            return bq.Scatter(scales=scales, default_size=round(math.pi * radius**2), **options)

        self._edges = lines(_INK, stroke_width=1.2)
        self._shafts = {False: lines(ARROW_COLOUR), True: lines(ARROW_COLOUR, line_style="dashed")}
        self._heads = lines(ARROW_COLOUR, stroke_width=1, close_path=True, fill="inside")
        self._halo = discs(RADIUS + 5, opacities=[0.35], colors=["var(--jp-brand-color1)"])
        self._dots = discs(RADIUS, stroke=_INK, stroke_width=1.5)
        self._handles = discs(7, colors=[ARROW_COLOUR])
        self._crosses = bq.Label(scales=scales, colors=["white"], default_size=13, align="middle")
        self._labels = {
            style: bq.Label(
                scales=scales,
                default_size=size,
                font_weight="normal",
                align="middle" if style == "caption" else "start",
                colors=["var(--jp-ui-font-color2)" if style == "caption" else _INK],
            )
            for style, size in FONT_SIZES.items()
        }
        marks = [self._edges, *self._shafts.values(), self._heads, self._halo, self._dots, self._handles]
        super().__init__(
            marks=[*marks, self._crosses, *self._labels.values()],
            fig_margin=dict.fromkeys(("top", "bottom", "left", "right"), 0),
            padding_y=0,
            background_style={"fill": "transparent"},
            _dom_classes=["ca-tree"],
        )
        self._axes = scales
        self._dots.on_element_click(
            lambda _, event: on_node(self._drawn.dots[event["data"]["index"]].node.name)
        )
        self._handles.on_element_click(
            lambda _, event: on_arrow(self._drawn.curves[event["data"]["index"]].arrow)
        )

    def show(self, drawing: Layout, selected: str | None, erasing: bool) -> None:
        """Draw a layout, with a halo on one node, and handles on the arrows while `erasing`."""
        self._drawn = drawing
        self._axes["x"].max, self._axes["y"].max = drawing.width, drawing.height
        self.layout.width, self.layout.height = f"{drawing.width}px", f"{drawing.height}px"
        _place(self._edges, drawing.edges)
        for idle, mark in self._shafts.items():
            _place(mark, [curve.shaft for curve in drawing.curves if curve.arrow.idle == idle])
        _place(
            self._heads,
            [curve.head for curve in drawing.curves],
            fill_colors=[ARROW_COLOUR] * len(drawing.curves),
        )
        _place(self._halo, [(dot.x, dot.y) for dot in drawing.dots if dot.node.name == selected])
        fills = [_PAPER if dot.hollow else _INK for dot in drawing.dots]
        _place(self._dots, [(dot.x, dot.y) for dot in drawing.dots], colors=fills)
        middles = [curve.shaft[len(curve.shaft) // 2] for curve in drawing.curves if erasing]
        _place(self._handles, middles)
        _place(self._crosses, middles, text=["×"] * len(middles))
        for style, mark in self._labels.items():
            texts = [text for text in drawing.texts if text.style == style]
            _place(mark, [(text.x, text.y) for text in texts], text=[text.text for text in texts])
