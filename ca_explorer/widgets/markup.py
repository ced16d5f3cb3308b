"""Small pieces of HTML that several panels show."""

from html import escape

from ca_explorer.model.nodes import Node
from ca_explorer.pictures.palette import Chosen, colour, ink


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
