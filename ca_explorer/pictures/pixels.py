"""Arrays of symbols as images, with exact colours."""

import base64
import io

import numpy as np
from PIL import Image

from ca_explorer.engine.digits import Array
from ca_explorer.pictures.palette import Chosen, rgb


def image(cells: Array, chosen: Chosen = (), scale: int = 1) -> Image.Image:
    """The image of a 2D array, `scale` pixels to a cell; indexed wherever 256 colours are enough."""
    if (top := int(cells.max())) < 256:
        used, indices = np.arange(top + 1), cells
    else:
        used, indices = np.unique(cells, return_inverse=True)
    colours = rgb(used, chosen)
    if len(used) > 256:
        picture = Image.fromarray(colours[indices])
    else:
        picture = Image.fromarray(np.ascontiguousarray(indices, np.uint8))
        picture.putpalette(colours.tobytes())
    return picture.resize((picture.width * scale, picture.height * scale), Image.Resampling.NEAREST)


def png(cells: Array, chosen: Chosen = (), scale: int = 1) -> bytes:
    """The `image` as a PNG, compressed lightly so that it is quick."""
    buffer = io.BytesIO()
    image(cells, chosen, scale).save(buffer, "PNG", compress_level=1)
    return buffer.getvalue()


def data_url(data: bytes, mime: str = "image/png") -> str:
    """A URL that holds `data` itself."""
    return f"data:{mime};base64,{base64.b64encode(data).decode()}"


def plane(history: Array, time: int = -1, depth: int | None = None) -> Array:
    """What a flat picture shows of a run: sites against time, one frame of a grid, or a slice of that."""
    if history.ndim == 2:
        return history
    frame: Array = history[time]
    while frame.ndim > 2:
        frame = frame[len(frame) // 2 if depth is None else min(depth, len(frame) - 1)]
    return frame


def thinned(cells: Array, longest: int) -> Array:
    """Every k-th row and column, so that no side exceeds `longest`; k is odd, to keep oscillations in view."""
    k = -(-max(cells.shape) // longest) | 1
    return cells[::k, ::k]
