"""Cells on an ipycanvas, one canvas pixel each. CSS enlarges them, so they are sharp at any pixel density."""

from functools import cache

import ipywidgets as w
from ipycanvas import Canvas, hold_canvas

from ca_explorer.engine.digits import Array
from ca_explorer.pictures.palette import Chosen
from ca_explorer.pictures.pixels import png
from ca_explorer.widgets.panel import close_all


@cache
def _decoy() -> Canvas:
    return Canvas(width=1, height=1)


class Raster(Canvas):
    """A canvas that shows an array in exact colours, also after a page reload."""

    def __init__(self) -> None:
        super().__init__(width=1, height=1, _dom_classes=["ca-raster"])
        # put_image_data would send a JPEG. One Image is reused, because each new one would stay alive.
        self._picture = w.Image(format="png")
        self.on_client_ready(self._repaint)

    def show(self, cells: Array, colours: Chosen, scale: int) -> None:
        """Show a 2D array, `scale` screen pixels to a cell."""
        data, (height, width) = png(cells, colours), cells.shape
        self.layout.width, self.layout.height = f"{width * scale}px", f"{height * scale}px"
        if data != self._picture.value:
            self._picture.value = data
            with self.hold_sync():
                self.height, self.width = height, width
            self._repaint()

    def _repaint(self) -> None:
        if self._picture.value:
            decoy = _decoy()
            with hold_canvas():
                # ipycanvas names a canvas only when it differs from the last, and a reloaded page knows none.
                decoy.clear()
                self.draw_image(self._picture)

    def close(self) -> None:
        close_all(self._picture)
        super().close()
