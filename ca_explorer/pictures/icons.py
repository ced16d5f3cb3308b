"""A rule's icons: for each entry of its vector, what is seen above what it gives."""

from ca_explorer.engine.program import Lattice
from ca_explorer.model.rules import OuterTotalistic, Rule, Wolfram
from ca_explorer.pictures.palette import Chosen, colour, ink

_CELL = 11


def _cells(rule: Rule, n: int, lattice: Lattice) -> list[tuple[int, int, int]]:
    """The (row, column, symbol) of what entry n sees, with the site at (0, 0)."""
    if not isinstance(rule, Wolfram):
        return [(0, 0, n % rule.p)] if isinstance(rule, OuterTotalistic) else []
    offsets = lattice.offsets(rule.left, rule.right)
    if len(offsets[0]) > 2:  # laid out in a row, the most significant first
        offsets = tuple((k - offsets.index((0,) * len(offsets[0])),) for k in range(len(offsets)))
    return [((0, *at)[-2], at[-1], n // rule.p**k % rule.p) for k, at in enumerate(offsets[::-1])][::-1]


def seen(rule: Rule, n: int, lattice: Lattice) -> str:
    """What entry n sees, in words."""
    if isinstance(rule, Wolfram):
        return (" " if rule.p > 10 else "").join(str(symbol) for *_, symbol in _cells(rule, n, lattice))
    return (
        f"{n % rule.p} amid a sum of {n // rule.p}" if isinstance(rule, OuterTotalistic) else f"the sum {n}"
    )


def icon(
    rule: Rule, n: int, result: int, lattice: Lattice, chosen: Chosen = ()
) -> tuple[str, tuple[int, int]]:
    """The SVG of entry n, and its (width, height)."""
    cells, parts = _cells(rule, n, lattice), []
    cells.append((max((row for row, _, _ in cells), default=0) + 1, 0, result))
    rows, columns = [row for row, _, _ in cells] + [0], [column for _, column, _ in cells]
    if not isinstance(rule, Wolfram):
        outer = isinstance(rule, OuterTotalistic)
        columns += [2] if outer else [-1, 1]
        text = f"Σ{n // rule.p if outer else n}"
        parts.append(
            f'<text x="{22 if outer else 5.5}" y="9" font-size="10" fill="currentColor">{text}</text>'
        )
    for i, (row, column, symbol) in enumerate(cells):
        x, y, fill = column * _CELL, row * _CELL + 2 * (i == len(cells) - 1), colour(symbol, chosen)
        parts.append(f'<rect x="{x}" y="{y}" width="{_CELL}" height="{_CELL}" fill="{fill}" stroke="#888"/>')
        if rule.p > 2:
            size = min(9, 18 // len(str(symbol)))
            parts.append(
                f'<text x="{x + 5.5}" y="{y + 8.5}" font-size="{size}" fill="{ink(fill)}">{symbol}</text>'
            )
    width, height = (max(columns) - min(columns) + 1) * _CELL + 5, (max(rows) - min(rows) + 1) * _CELL + 7
    box = f"{min(columns) * _CELL - 2.5} {min(rows) * _CELL - 2.5} {width} {height}"
    svg = f'<svg width="100%" height="100%" viewBox="{box}" text-anchor="middle">{"".join(parts)}</svg>'
    return svg, (min(width, 330), min(height, 120))
