"""Small pieces of HTML that several panels show."""

from functools import lru_cache
from html import escape

from ca_explorer.engine.digits import Array
from ca_explorer.model.nodes import Node
from ca_explorer.pictures.palette import Chosen, colour, ink
from ca_explorer.pictures.pixels import data_url, png, thinned

DIFFERENCE = ((0, "#ffffff"), (1, "#c1121f"))  # the colours of cells that agree and that differ


def chip(symbol: int, chosen: Chosen = ()) -> str:
    """A symbol on its colour."""
    fill = colour(symbol, chosen)
    return f'<span class="ca-chip" style="background:{fill};color:{ink(fill)}">{symbol}</span>'


def quiet(text: str) -> str:
    """Plain text in a small, muted line."""
    return f'<div class="ca-quiet">{escape(text)}</div>'


def title(node: Node) -> str:
    """A node's coordinates and name, as plain text."""
    at = "({},{}) ".format(*node.coordinates) if node.coordinates else ""
    return at + (node.name or "whole")


@lru_cache(maxsize=4)
def chips(symbols: tuple[int, ...], chosen: tuple[tuple[int, str], ...]) -> str:
    """A legend."""
    return " ".join(chip(symbol, chosen) for symbol in symbols)


def place(origin: int, index: tuple[int, ...]) -> str:
    """The time and site of a cell of a history that begins at time `origin`."""
    return f"t = {origin + index[0]}, site {index[1] if len(index) == 2 else index[1:]}"


def picture(cells: Array, chosen: Chosen, style: str, marked: bool = False) -> str:
    """A 2D array as an image with this CSS style."""
    source = data_url(png(thinned(cells, 600), chosen))
    return f'<img class="ca-picture{" ca-marked" * marked}" style="{style}" decoding="sync" alt="" src="{source}">'


def figure(cells: Array, chosen: Chosen, caption: str, width: int) -> str:
    """A 2D array under a plain caption, at the largest whole scale that fits `width` pixels, if one does."""
    rows, columns = thinned(cells, 600).shape
    scale = min(width // columns, max(1, 420 // rows))
    style = f"width:{columns * scale}px;image-rendering:pixelated" if scale else f"width:{width}px"
    return f'<div class="ca-figure" style="width:{width}px">{quiet(caption)}{picture(cells, chosen, style)}</div>'
